"""The ships of all the random weeks at once, each at its planned berth and in its planned turn."""

from typing import NamedTuple

import numpy as np

from planner.model.plan import Plan, PlannedCall
from planner.model.problem import WEEK_H, Problem
from planner.pricing.jit.compiled import entry
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.quay.handling import Handling
from planner.pricing.quay.timing import berthing_time
from planner.pricing.tables import Floats, Tables
from planner.pricing.tabulate import tabulate
from planner.studies.stress.draws import Ships


class Stays(NamedTuple):
    """By week and call."""

    departures: Floats
    held_by_gate: Floats
    """1 where the ship could have begun sooner but for its trucks."""


def sail(problem: Problem, plan: Plan, ships: Ships, through: Floats) -> Stays:
    """`through` is when each call's last truck has passed the gate.

    In a repeating week each berth is first left as the random week before would leave it.
    """
    stays = Stays(np.zeros_like(through), np.zeros_like(through))
    indexes = {key: index for index, key in enumerate(problem.keys)}
    tables, planned = tabulate(problem), Handling(problem)
    mooring_h = problem.terminal.rules.mooring_h
    for number, berth in enumerate(problem.terminal.berths):
        turns = [(indexes[call.key], call) for call in plan.calls if call.berth == berth.name]
        free = np.full(len(through), -np.inf)
        for _ in range(2 if problem.repeating else 1):
            for index, call in turns:
                work = planned.hours(problem.calls[index], berth.name, call.zone) - mooring_h
                handling = mooring_h + work * ships.work_factors[:, index]
                able = np.maximum(ships.arrivals[:, index], _release(problem, call)).clip(free)
                start, unhindered = able.clip(through[:, index]), able
                for starts in (start, unhindered):
                    clear_of_closures(tables, number, starts, handling)
                stays.held_by_gate[:, index] = start > unhindered
                stays.departures[:, index] = free = start + handling
            free = np.roll(free, 1) - WEEK_H
    return stays


def _release(problem: Problem, call: PlannedCall) -> float:
    """An early ship cannot bring its announced cut-off forward."""
    limits = [-np.inf, *([problem.hour(call.not_before)] if call.not_before else [])]
    if call.window_closes:
        closes = problem.hour(call.window_closes)
        led = closes + problem.terminal.rules.cutoff_lead_h
        # A plan that breaks the cut-off rule berths the call sooner than that.
        limits += [closes, min(led, problem.hour(call.planned_berthing))]
    return max(limits)


@entry
def clear_of_closures(all_tables: Tables, berth: int, starts: Floats, handling: Floats) -> None:
    """Delay each week's start, in place, until the whole stay fits between the closures."""
    tables = by_pointer(all_tables)
    for week in range(len(starts)):
        starts[week] = berthing_time(tables, berth, starts[week], handling[week])
