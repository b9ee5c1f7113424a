"""The ships of all the random weeks, each with its planned place, turn and cranes."""

from typing import NamedTuple

import numpy as np

from planner.model.fields import SECOND_H
from planner.model.plan import Plan
from planner.model.problem import WEEK_H, Problem
from planner.pricing.axis import covers
from planner.pricing.choices import choices_of
from planner.pricing.jit.compiled import entry, kernel
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.quay.obstacles import gather
from planner.pricing.quay.stays import time_stay
from planner.pricing.quay.table import all_by_stays
from planner.pricing.state import State
from planner.pricing.tables import BERTHED, NONE, Floats, Records, Tables
from planner.pricing.tabulate import tabulate
from planner.pricing.whole_plan import price
from planner.studies.stress.draws import Ships
from planner.studies.stress.outcome import LateShips
from planner.studies.stress.reordering import AsPlanned, reorder


class Stays(NamedTuple):
    """By week and call."""

    departures: Floats
    held_by_gate: Floats
    """1 where the ship could have begun sooner but for its trucks."""


class Sailing:
    """One plan's decisions, priced once, for any number of random weeks."""

    def __init__(self, tables: Tables, choices: Records, not_before: Floats) -> None:
        """`not_before` is by call, and holds back even a ship that comes early."""
        self._tables, calls = all_by_stays(tables), tables.calls
        self._state = price(self._tables, choices).state
        self.cargo_ready = np.where(calls["load"] > 0, self._state.times["ready"], -np.inf)
        """By call: when the plan has its last truck through the gate."""
        # An early ship cannot bring its announced cut-off forward. A plan that breaks the cut-off
        # rule berths her less than the lead after it.
        closes, berthings = choices["closes"], choices["planned"]
        led = np.maximum(closes, np.minimum(closes + tables.cutoff_lead_h, berthings))
        self._releases = np.maximum(not_before, np.where(calls["load"] > 0, led, -np.inf))
        holds_her_turn = (calls["phase"] >= BERTHED) | (calls["pinned_place"] != NONE)
        self._planned = AsPlanned(
            self._state.order.copy(),
            self._state.calls["handling"].copy(),
            np.where(holds_her_turn, np.inf, berthings + SECOND_H),
        )

    def sail(self, ships: Ships, through: Floats, late_ships: LateShips = "hold") -> Stays:
        """`through` is when each call's last truck has passed the gate."""
        calls, mooring_h = self._tables.calls, self._tables.mooring_h
        recorded = calls["recorded"] > 0
        work = (self._planned.handling - mooring_h) * np.where(recorded, 1, ships.work_factors)
        able = np.maximum(ships.arrivals, self._releases)
        able = np.where(recorded, calls["recorded_starts"], able)
        stays = Stays(np.zeros_like(able), np.zeros_like(able))
        weeks = Weeks(
            able, np.where(recorded, able, np.maximum(able, through)), mooring_h + work, *stays
        )
        self._state.order[:] = self._planned.order
        weeks = Weeks._make(map(np.ascontiguousarray, weeks))
        sail_weeks(self._tables, self._state, weeks, self._planned, late_ships == "reorder")
        return stays


def sailing_of(problem: Problem, plan: Plan, tables: Tables | None = None) -> Sailing:
    """Plans can share the problem's `tables`, which are slow to make."""
    by_key, choices = {call.key: call for call in plan.calls}, choices_of(problem, plan)
    calls = [by_key[key] for key in problem.keys]
    choices["planned"] = [problem.hour(call.planned_berthing) for call in calls]
    not_before = [problem.hour(call.not_before) if call.not_before else -np.inf for call in calls]
    # The windows of a file's own plan may lie beyond the hours that a search would use.
    loads = choices[[call.load_teu > 0 for call in problem.calls]]
    if tables is None or not covers(tables, loads["opens"], loads["closes"]):
        tables = tabulate(problem, choices)
    return Sailing(tables, choices, np.array(not_before))


class Weeks(NamedTuple):
    """By week and call. `able` is when it could start, and `ready` when its cargo is in too."""

    able: Floats
    ready: Floats
    handling: Floats
    departures: Floats
    held_by_gate: Floats


@entry
def sail_weeks(
    all_tables: Tables, whole: State, weeks: Weeks, planned: AsPlanned, reorders: bool
) -> None:
    """In a repeating week each berth is first left as the random week before would leave it."""
    tables, state = by_pointer(all_tables), by_pointer(whole)
    for week in range(len(weeks.able)):
        for berth in range(len(tables.berths)):
            if tables.repeating:
                before = (week or len(weeks.able)) - 1
                if reorders:
                    reorder(tables, state, planned, weeks.able[before], berth)
                _sail(tables, state, weeks, before, berth, False)
            if reorders:
                reorder(tables, state, planned, weeks.able[week], berth)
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
