"""A plan's decisions as the records that are priced."""

from collections.abc import Sequence

import numpy as np

from planner.model.plan import Decision
from planner.model.problem import Problem
from planner.pricing.state import CHOICE
from planner.pricing.tables import NONE, Records


def as_choices(problem: Problem, made: Sequence[Decision], listed: Sequence[int]) -> Records:
    """One decision for each call. Those that berth together go in the order `listed`."""
    berths = [berth.name for berth in problem.terminal.berths]
    zones = [zone.name for zone in problem.terminal.zones]
    choices = np.zeros(len(made), CHOICE)
    choices["zone"] = NONE
    counts = [0] * len(berths)
    times = [problem.hour(decision.planned_berthing) for decision in made]
    for index in np.lexsort((listed, times)).tolist():
        decision, choice = made[index], choices[index]
        choice["berth"] = berth = berths.index(decision.berth)
        choice["place"] = counts[berth]
        counts[berth] += 1
        if decision.zone and decision.window_opens and decision.window_closes:
            choice["zone"] = zones.index(decision.zone)
            window = (decision.window_opens, decision.window_closes)
            choice["opens"], choice["closes"] = problem.whole_hours(window)
            choice["keeps"] = "window" in decision.pinned
    return choices


def windows_in(problem: Problem, choices: Records) -> list[tuple[int, int]]:
    loading = [call.load_teu > 0 for call in problem.calls]
    return list(choices[loading][["opens", "closes"]].tolist())
