"""The ships of all the random weeks, each with its planned place, turn and cranes."""

from typing import NamedTuple

import numpy as np

from planner.model.plan import Plan, PlannedCall
from planner.model.problem import WEEK_H, Problem
from planner.pricing.choices import choices_of
from planner.pricing.jit.compiled import entry, kernel
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.quay.obstacles import gather
from planner.pricing.quay.stays import time_stay
from planner.pricing.quay.table import all_by_stays
from planner.pricing.state import State
from planner.pricing.tables import Floats, Tables
from planner.pricing.tabulate import tabulate
from planner.pricing.whole_plan import price
from planner.studies.stress.draws import Ships


class Stays(NamedTuple):
    """By week and call."""

    departures: Floats
    held_by_gate: Floats
    """1 where the ship could have begun sooner but for its trucks."""


def sail(problem: Problem, plan: Plan, ships: Ships, through: Floats) -> Stays:
    """`through` is when each call's last truck has passed the gate."""
    tables, choices = all_by_stays(tabulate(problem)), choices_of(problem, plan)
    state, by_key = price(tables, choices).state, {call.key: call for call in plan.calls}
    mooring_h, recorded = problem.terminal.rules.mooring_h, tables.calls["recorded"] > 0
    work = (state.calls["handling"] - mooring_h) * np.where(recorded, 1, ships.work_factors)
    able = np.maximum(ships.arrivals, [_release(problem, by_key[key]) for key in problem.keys])
    able = np.where(recorded, tables.calls["recorded_starts"], able)
    stays = Stays(np.zeros_like(through), np.zeros_like(through))
    weeks = Weeks(
        able, np.where(recorded, able, np.maximum(able, through)), mooring_h + work, *stays
    )
    sail_weeks(tables, state, Weeks._make(map(np.ascontiguousarray, weeks)))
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


class Weeks(NamedTuple):
    """By week and call. `able` is when it could start, and `ready` when its cargo is in too."""

    able: Floats
    ready: Floats
    handling: Floats
    departures: Floats
    held_by_gate: Floats


@entry
def sail_weeks(all_tables: Tables, whole: State, weeks: Weeks) -> None:
    """In a repeating week each berth is first left as the random week before would leave it."""
    tables, state = by_pointer(all_tables), by_pointer(whole)
    for week in range(len(weeks.able)):
        for berth in range(len(tables.berths)):
            if tables.repeating:
                _sail(tables, state, weeks, (week or len(weeks.able)) - 1, berth, False)
            _sail(tables, state, weeks, week, berth, True)


@kernel
def _sail(tables: Tables, state: State, weeks: Weeks, week: int, berth: int, counts: bool) -> None:
    stays, last_week = state.stays[berth, int(counts)], state.stays[berth, 0]
    count = state.berths[berth].count
    for place in range(count):
        index = state.order[berth, place]
        state.calls[index].handling = weeks.handling[week, index]
        able, ready = weeks.able[week, index], weeks.ready[week, index]
        near = gather(tables, state, stays, place, 0.0, able, 0)
        if counts and tables.repeating:
            near = gather(tables, state, last_week, count, -float(WEEK_H), able, near)
        time_stay(tables, state, stays, place, index, near, able, False)
        held = stays[place].starts < ready
        if held:
            time_stay(tables, state, stays, place, index, near, ready, False)
        if counts:
            weeks.departures[week, index], weeks.held_by_gate[week, index] = (
                stays[place].departs,
                held,
            )
