"""The fixed plan: what terminals do today."""

import math

import numpy as np

from planner.pricing.hour_numbers import ordinal
from planner.pricing.jit.compiled import entry, kernel
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.price import note_planned_times, store, time_berths
from planner.pricing.quay.timing import assign, berthing_time
from planner.pricing.state import CHOICE, State, loads, new_state
from planner.pricing.tables import NO_PROMISE, NONE, ROUNDING, Floats, Ints, Records, Tables
from planner.pricing.whole_plan import price
from planner.pricing.yard.room import hold, least_room
from planner.search.order import honour_places
from planner.search.ranking import Candidate
from planner.search.windows import latest_close, latest_opening, open_hour, planned_leaving


def plan_fixed(tables: Tables, window_h: int) -> Candidate:
    calls = tables.calls
    state, choices = new_state(tables), np.zeros(len(calls), CHOICE)
    state.calls["held_zone"] = NONE
    state.calls["keeps"] = calls["promise"] != NO_PROMISE
    arrivals = np.where(state.calls["keeps"], calls["kept_release"], calls["release"])
    free_from = np.full(len(tables.berths), -math.inf)
    first_come(tables, state, np.argsort(arrivals, kind="stable"), free_from, window_h, choices)
    return Candidate(choices, price(tables, choices).score)


@entry
def first_come(
    all_tables: Tables,
    whole: State,
    arrivals: Ints,
    free_from: Floats,
    window_h: int,
    choices: Records,
) -> None:
    tables, state = by_pointer(all_tables), by_pointer(whole)
    for index in arrivals:
        choice = state.calls[index]
        berth = _soonest_berth(tables, state, index, free_from)
        zone = NONE
        if loads(tables, index):
            zone = _roomiest_zone(tables, state, index, berth, free_from, window_h)
        _try(tables, state, index, berth, zone, free_from)
        if loads(tables, index):
            _open_window(tables, state, index, window_h)
            hold(tables, state, index, zone, choice.opens, planned_leaving(state, index))
        state.order[berth, state.berths[berth].count] = index
        state.berths[berth].count += 1
        free_from[berth] = choice.planned_departure

    # Pinned places, and the end of a repeating week, can still move a berthing.
    for berth in range(len(tables.berths)):
        honour_places(tables, state, berth)
    time_berths(tables, state)
    note_planned_times(state)
    for index in arrivals:
        if loads(tables, index):
            _open_window(tables, state, index, window_h)
    store(state, choices)


@kernel
def _try(
    tables: Tables, state: State, index: int, berth: int, zone: int, free_from: Floats
) -> float:
    """Put the call last at this berth, and give its departure."""
    assign(tables, state, index, berth, zone)
    choice = state.calls[index]
    earliest = max(choice.release, free_from[berth])
    choice.planned = berthing_time(tables, berth, earliest, choice.handling)
    choice.planned_departure = choice.planned + choice.handling
    return float(choice.planned_departure)


@kernel
def _soonest_berth(tables: Tables, state: State, index: int, free_from: Floats) -> int:
    """A call that no berth takes goes to the soonest of them all, to be shown as a breach."""
    best, least = 0, (True, True, math.inf)
    for berth in range(len(tables.berths)):
        leaves = _try(tables, state, index, berth, NONE, free_from)
        too_long = state.calls[index].handling > tables.berths[berth].longest_gap + ROUNDING
        rank = (not tables.usable[index, berth], too_long, leaves + ROUNDING)
        if rank < least:
            best, least = berth, (rank[0], too_long, leaves)
    return best


@kernel
def _roomiest_zone(
    tables: Tables, state: State, index: int, berth: int, free_from: Floats, window_h: int
) -> int:
    """The nearest zone with room, else the one that overflows least."""
    call, choice = tables.calls[index], state.calls[index]
    best: int = call.pinned_zone if call.pinned_zone != NONE else call.promised_zone
    if call.pinned_zone != NONE or (choice.keeps and best != NONE):
        return best
    most = -math.inf
    for zone in tables.zones_by_distance[berth]:
        _try(tables, state, index, berth, zone, free_from)
        _open_window(tables, state, index, window_h)
        room = least_room(tables, state, zone, choice.opens, planned_leaving(state, index))
        if room > most:
            best, most = zone, room
        if room >= call.load:
            break
    return best


@kernel
def _open_window(tables: Tables, state: State, index: int, window_h: int) -> None:
    choice, call = state.calls[index], tables.calls[index]
    if choice.keeps:
        choice.opens, choice.closes = call.promised_opens, call.promised_closes
        return
    choice.closes = latest_close(tables, state, index)
    opens = min(choice.closes - window_h, latest_opening(tables, index, choice.closes))
    first_open = open_hour(tables, ordinal(tables, max(opens, call.opens_from)))
    choice.opens = min(first_open, choice.closes)
