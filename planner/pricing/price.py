"""Pricing: the five steps, applied to whatever has been touched since the last plan kept.

A search changes some decisions, calls `time_berths` (steps 1 and 2), sets the windows, calls
`finish` (steps 3 to 5 and the rules), and then `keep` or `undo`. Pricing a whole plan is the same
thing, starting from an empty one.
"""

import math
from typing import NamedTuple

from planner.pricing import rules
from planner.pricing.gate.arrivals import send_trucks
from planner.pricing.gate.queue import cargo_ready, note_harmless_line, run_queue
from planner.pricing.jit.compiled import inlined_kernel, kernel, kernel_apart
from planner.pricing.quay.stays import last_run, long_wait
from planner.pricing.quay.timing import run_order
from planner.pricing.state import REORDERED, State, loads, touch_call, touch_departures
from planner.pricing.tables import Tables
from planner.pricing.yard.room import hold, whole_hour_after

# The least that any breach counts for, so that none is too slight for a search to mend.
LEAST_BREACH = 0.25


class Score(NamedTuple):
    breach: float
    """0 for a feasible plan. Roughly hours: an average load too many for an hour counts 1."""
    objective: float
    vessel_hours: float
    truck_wait_hours: float
    planned_hours: float
    """Vessel hours and long waits, before the gate has its say."""
    excess: float = 0.0
    """Between equals, less is better. With the berths alone it is distance, and else parts
    and then cranes."""
    gate_cost: float = 0.0
    """What the gate's queue adds to the objective, for ships and for trucks."""


@kernel
def time_berths(tables: Tables, state: State) -> None:
    """Step 2 for the reordered berths. Many trials end here, so the calls are not yet told."""
    for berth in state.touched_berths[: state.changes[0].berths]:
        if state.berth_touched[berth] == REORDERED:
            hours = run_order(tables, state, berth, False)
            state.totals[0].planned_hours += hours - state.berths[berth].planned_hours
            state.berths[berth].planned_hours = hours


@kernel
def note_planned_times(tables: Tables, state: State) -> None:
    for berth in state.touched_berths[: state.changes[0].berths]:
        if state.berth_touched[berth] == REORDERED:
            first, end = 0, state.berths[berth].count
            if tables.berths[berth].by_stays:
                run = last_run(tables, False)
                first, end = (
                    state.changed_places[berth, run, 0],
                    min(end, state.changed_places[berth, run, 1]),
                )
                _read_stays(state, berth, run, first, end)
            for place in range(first, end):
                index = state.order[berth, place]
                choice, times = state.calls[index], state.times[index]
                if choice.planned != times.starts or choice.planned_departure != times.departs:
                    choice.planned, choice.planned_departure = times.starts, times.departs
                    touch_call(state, index)


@kernel_apart
def _read_stays(state: State, berth: int, run: int, first: int, end: int) -> None:
    for place in range(first, end):
        stay = state.stays[berth, run, place]
        state.times[stay.call].starts, state.times[stay.call].departs = stay.starts, stay.departs


@kernel
def finish(tables: Tables, state: State) -> None:
    if tables.has_cargo:
        for index in state.touched_calls[: state.changes[0].calls]:
            choice = state.calls[index]
            if loads(tables, index):
                send_trucks(tables, state, index)
                choice.window_breach = rules.window_breach(tables, state, index)
                choice.move_cost = rules.move_cost(tables, state, index)
                touch_departures(state, choice.berth)
        run_queue(tables, state)
    for berth in state.touched_berths[: state.changes[0].berths]:
        _depart(tables, state, berth)


@kernel
def _depart(tables: Tables, state: State, berth: int) -> None:
    """Step 5 along one berth, and the rules that depend on it."""
    quay, totals = state.berths[berth], state.totals[0]
    if tables.has_cargo:
        for index in state.order[berth, : quay.count]:
            if loads(tables, index):
                state.times[index].ready = cargo_ready(tables, state, index)
    by_stays = tables.berths[berth].by_stays
    gated = bool(tables.has_cargo or (by_stays and (tables.repeating or tables.has_records)))
    hours = run_order(tables, state, berth, gated)
    breach = rules.overfull_week(tables, state, berth) if tables.repeating else 0.0
    move_cost = waits = excess = 0.0
    if by_stays:
        run = last_run(tables, gated)
        _read_stays(state, berth, run, 0, quay.count)
        for place in range(quay.count):
            stay = state.stays[berth, run, place]
            breach += rules.wrong_position(tables, state, stay.call, stay.blocked)
            breach += rules.missed_tide(tables, stay.call, stay.departs)
    for place in range(quay.count):
        index = state.order[berth, place]
        choice = state.calls[index]
        departure = state.times[index].departs
        breach += rules.wrong_berth(tables, state, index) + rules.wrong_place(tables, index, place)
        breach += rules.late_departure(tables, index, departure)
        if loads(tables, index):
            leaves = whole_hour_after(departure)
            if state.call_touched[index] or leaves != choice.held_to:
                hold(tables, state, index, choice.zone, choice.opens, leaves)
            note_harmless_line(tables, state, index, quay.spills)
            breach += choice.window_breach + rules.long_stay(tables, state, index)
            move_cost += choice.move_cost
    if by_stays or tables.by_parts or tables.has_pinned_times or tables.patience_h < math.inf:
        for index in state.order[berth, : quay.count]:
            breach += rules.late_berthing(tables, index, state.calls[index].planned)
            waits += long_wait(tables, index, state.times[index].departs)
            excess += state.calls[index].excess
    if breach > 0:
        breach += LEAST_BREACH
    hours -= waits
    totals.vessel_hours += hours - quay.vessel_hours
    totals.long_wait += waits - quay.long_wait
    totals.excess += excess - quay.excess
    quay.long_wait, quay.excess = waits, excess
    totals.breach += breach - quay.breach
    totals.move_cost += move_cost - quay.move_cost
    quay.vessel_hours, quay.breach, quay.move_cost = hours, breach, move_cost


@inlined_kernel
def score(tables: Tables, state: State) -> Score:
    totals = state.totals[0]
    # The running sum may keep some rounding dust after its last breach has gone.
    breach = totals.breach if totals.breach > LEAST_BREACH / 2 else 0.0
    if totals.overflow > 0:
        breach += LEAST_BREACH + totals.overflow / tables.mean_load
    waiting = totals.truck_wait_hours
    hours = totals.vessel_hours + tables.truck_hour_weight * waiting + totals.long_wait
    planned, objective = totals.planned_hours, hours + totals.move_cost
    return Score(
        breach, objective, totals.vessel_hours, waiting, planned, totals.excess, hours - planned
    )
