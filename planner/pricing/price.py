"""Pricing: the five steps, applied to whatever has been touched since the last plan kept.

A search changes some decisions, calls `time_berths` (steps 1 and 2), sets the windows, calls
`finish` (steps 3 to 5 and the rules), and then `keep` or `undo`. Pricing a whole plan is the same
thing, starting from an empty one.
"""

from typing import NamedTuple

from planner.pricing import rules
from planner.pricing.gate.arrivals import send_trucks
from planner.pricing.gate.queue import cargo_ready, note_harmless_line, run_queue
from planner.pricing.jit.compiled import entry, inlined_kernel, kernel
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.quay.assign import assign
from planner.pricing.quay.stays import last_run, long_wait, settle_stays
from planner.pricing.quay.timing import run_order
from planner.pricing.state import (
    EMPTY_RANGE,
    REORDERED,
    UNTOUCHED,
    State,
    copy_floats,
    copy_records,
    loads,
    touch_call,
    touch_departures,
)
from planner.pricing.tables import NONE, Floats, Records, Tables
from planner.pricing.yard.room import hold, whole_hour_after

# The columns that `price_plan` fills, for each call.
RULES = (
    "wrong_berth",
    "wrong_place",
    "late_departure",
    "overfull_week",
    "wrong_close",
    "few_open_hours",
    "too_many_trucks",
    "long_window",
    "long_stay",
    "late_berthing",
    "missed_tide",
)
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
    """Between equals, less is better. With the berths alone it is distance, and else cranes."""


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


@kernel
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
            excess += state.calls[stay.call].excess
    for place in range(quay.count):
        index = state.order[berth, place]
        choice = state.calls[index]
        departure = state.times[index].departs
        breach += rules.wrong_berth(tables, state, index) + rules.wrong_place(tables, index, place)
        breach += rules.late_departure(tables, index, departure)
        breach += rules.late_berthing(tables, index, choice.planned)
        waits += long_wait(tables, index, departure)
        if loads(tables, index):
            leaves = whole_hour_after(departure)
            if state.call_touched[index] or leaves != choice.held_to:
                hold(tables, state, index, choice.zone, choice.opens, leaves)
            note_harmless_line(tables, state, index, quay.spills)
            breach += choice.window_breach + rules.long_stay(tables, state, index)
            move_cost += choice.move_cost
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
    objective = totals.vessel_hours + tables.truck_hour_weight * waiting + totals.move_cost
    objective += totals.long_wait
    return Score(
        breach, objective, totals.vessel_hours, waiting, totals.planned_hours, totals.excess
    )


@kernel
def keep(state: State) -> None:
    _settle(state, True)


@kernel
def undo(tables: Tables, state: State) -> None:
    for index in state.touched_calls[: state.changes[0].calls]:
        choice, kept = state.calls[index], state.kept_calls[index]
        if (
            choice.held_zone != kept.held_zone
            or choice.held_from != kept.held_from
            or choice.held_to != kept.held_to
        ):
            hold(tables, state, index, kept.held_zone, kept.held_from, kept.held_to)
    _settle(state, False)


@inlined_kernel
def _settle(state: State, keeping: bool) -> None:
    """Make the trial and the kept plan alike in everything touched."""
    changes = state.changes[0]
    source, target = (state.calls, state.kept_calls) if keeping else (state.kept_calls, state.calls)
    for touched in range(changes.calls):
        index = state.touched_calls[touched]
        target[index] = source[index]
        state.call_touched[index] = 0
    berths = (state.berths, state.kept_berths) if keeping else (state.kept_berths, state.berths)
    order = (state.order, state.kept_order) if keeping else (state.kept_order, state.order)
    for touched in range(changes.berths):
        berth = state.touched_berths[touched]
        berths[1][berth] = berths[0][berth]
        if state.berth_touched[berth] == REORDERED:
            for place in range(berths[0][berth].count):
                order[1][berth, place] = order[0][berth, place]
        if state.stays.shape[2]:
            settle_stays(state, berth, keeping)
        state.berth_touched[berth] = UNTOUCHED
    totals = (state.totals, state.kept_totals) if keeping else (state.kept_totals, state.totals)
    totals[1][0] = totals[0][0]
    if changes.arrivals_to > 0:
        first, end = changes.arrivals_from, changes.arrivals_to
        _copy(state.arrivals[first:end], state.kept_arrivals[first:end], keeping)
        first, end = changes.queue_from, changes.queue_to
        for lap in range(len(state.queue)):
            _copy(state.queue[lap, first:end], state.kept_queue[lap, first:end], keeping)
    changes.calls = changes.berths = changes.arrivals_to = changes.queue_to = changes.seeking = 0
    changes.arrivals_from = EMPTY_RANGE


@kernel
def _copy(trial: Floats, kept: Floats, keeping: bool) -> None:
    copy_floats(trial if keeping else kept, kept if keeping else trial)


@kernel
def load(tables: Tables, state: State, choices: Records) -> None:
    """Start afresh with these decisions, everything touched and nothing priced."""
    keep(state)
    for zone in range(len(tables.room)):
        copy_floats(tables.room[zone], state.free[zone])
    for lap in range(len(state.queue)):
        for at in range(state.queue.shape[1]):
            state.queue[lap, at] = state.kept_queue[lap, at] = 0.0
    totals, changes = state.totals[0], state.changes[0]
    totals.planned_hours = totals.vessel_hours = totals.truck_wait_hours = 0.0
    totals.overflow = totals.breach = totals.move_cost = totals.long_wait = totals.excess = 0.0
    for at in range(len(state.arrivals)):
        state.arrivals[at] = state.kept_arrivals[at] = tables.booked_arrivals[at]
        if state.arrivals[at] > 0:
            changes.arrivals_from, changes.arrivals_to = min(changes.arrivals_from, at), at + 1
    for berth in range(len(state.berths)):
        quay = state.berths[berth]
        quay.planned_hours = quay.vessel_hours = quay.breach = quay.move_cost = 0.0
        quay.long_wait = quay.excess = 0.0
        quay.count = 0
        touch_departures(state, berth)
    copy_records(choices, state.calls)
    for index in range(len(choices)):
        choice = state.calls[index]
        choice.held_zone = NONE
        choice.held_from = choice.held_to = choice.sent_from = choice.sent_to = 0
        choice.close_slot = 0
        choice.harmless_line, choice.excess = 1.0, 0.0
        assign(tables, state, index, choice.berth, choice.zone)
        state.order[choice.berth, choice.place] = index
        state.berths[choice.berth].count += 1
    time_berths(tables, state)
    note_planned_times(tables, state)


@kernel
def store(state: State, choices: Records) -> None:
    """Write the present decisions in the form that `load` takes."""
    for berth in range(len(state.berths)):
        for place in range(state.berths[berth].count):
            index = state.order[berth, place]
            choices[index] = state.calls[index]
            choices[index].place = place


@entry
def price_plan(all_tables: Tables, whole: State, choices: Records, breaches: Floats) -> Score:
    """Price these decisions into the state, and measure each call against each of RULES."""
    tables, state = by_pointer(all_tables), by_pointer(whole)
    load(tables, state, choices)
    finish(tables, state)
    keep(state)
    for index in range(len(choices)):
        choice, row = state.calls[index], breaches[index]
        row[0] = rules.wrong_berth(tables, state, index)
        if tables.berths[choice.berth].by_stays:
            stay = state.stays[choice.berth, last_run(tables, False), choice.place]
            row[0] += rules.wrong_position(tables, state, index, stay.blocked)
            row[10] = rules.missed_tide(tables, index, state.times[index].departs)
        row[9] = rules.late_berthing(tables, index, choice.planned)
        row[1] = rules.wrong_place(tables, index, choice.place)
        row[2] = rules.late_departure(tables, index, state.times[index].departs)
        if tables.repeating and choice.place == state.berths[choice.berth].count - 1:
            row[3] = rules.overfull_week(tables, state, choice.berth)
        if loads(tables, index) and not tables.calls[index].window_past:
            row[4] = rules.wrong_close(tables, state, index)
            row[5] = rules.few_open_hours(tables, state, index)
            row[6] = rules.too_many_trucks(tables, state, index)
            row[7] = rules.long_window(tables, state, index)
            row[8] = rules.long_stay(tables, state, index)
    return score(tables, state)
