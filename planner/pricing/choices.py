"""A plan's decisions as the records that are priced."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from planner.model.parts import shares_of
from planner.model.plan import Decision, Plan, window_of
from planner.model.problem import Problem
from planner.pricing.state import DECISION
from planner.pricing.tables import NONE, Records
from planner.pricing.yard.stock import in_grains


def turns(problem: Problem, made: Sequence[Decision], listed: Sequence[int]) -> list[int]:
    """Each call's place at its berth: by `order`, or if a call there has none, by time and metres.

    Those that tie go as they are `listed`.
    """
    unordered = {one.berth for one in made if one.order is None}

    def rank(index: int) -> tuple[float, float, int]:
        one = made[index]
        if one.berth in unordered:
            return problem.hour(one.planned_berthing), one.position_m or 0, listed[index]
        return one.order or 0, 0, listed[index]

    places, counts = [0] * len(made), Counter[str]()
    for index in sorted(range(len(made)), key=rank):
        places[index] = counts[made[index].berth]
        counts[made[index].berth] += 1
    return places


def set_parts(choice: Any, parts: Mapping[int, float]) -> None:
    """TEU by zone number, into one call's record."""
    choice["zone"], choice["parts"] = max(parts, key=parts.__getitem__), len(parts)
    choice["part_zones"][: len(parts)] = list(parts)
    choice["part_teu"][: len(parts)] = list(parts.values())


def as_choices(problem: Problem, made: Sequence[Decision], listed: Sequence[int]) -> Records:
    """One decision for each call."""
    terminal = problem.terminal
    berths = [berth.name for berth in terminal.berths]
    zones = [zone.name for zone in terminal.zones]
    choices = np.zeros(len(made), DECISION)
    choices["zone"], choices["place"] = NONE, turns(problem, made, listed)
    for decision, choice, call in zip(made, choices, problem.calls, strict=True):
        choice["berth"] = number = berths.index(decision.berth)
        if terminal.berths[number].is_quay:
            choice["position"] = decision.position_m or 0
            choice["cranes"] = min(decision.cranes or 0, terminal.berths[number].cranes or 0)
        if decision.zone and (window := window_of(decision)):
            set_parts(
                choice,
                {
                    zones.index(name): in_grains(share * call.load_teu)
                    for name, share in shares_of(decision).items()
                },
            )
            choice["opens"], choice["closes"] = problem.whole_hours(window)
            choice["keeps"] = "window" in decision.pinned
    return choices


def choices_of(problem: Problem, plan: Plan) -> Records:
    """The plan must have the problem's calls."""
    listed = {call.key: number for number, call in enumerate(plan.calls)}
    numbers = [listed[key] for key in problem.keys]
    return as_choices(problem, [plan.calls[number] for number in numbers], numbers)
