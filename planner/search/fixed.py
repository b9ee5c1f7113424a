"""The fixed plan: what terminals do today."""

import math

import numpy as np

from planner.pricing.hour_numbers import listed_hour
from planner.pricing.jit.compiled import entry, kernel
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.loading import store
from planner.pricing.price import note_planned_times, time_berths
from planner.pricing.quay.assign import assign, enter, rank_zones, ranked_zone
from planner.pricing.quay.obstacles import gather
from planner.pricing.quay.stays import time_stay
from planner.pricing.quay.table import all_by_stays
from planner.pricing.state import DECISION, State, loads, new_state
from planner.pricing.tables import (
    LATER,
    NO_PROMISE,
    NONE,
    PINNED,
    PROMISED,
    ROUNDING,
    SOONER,
    Ints,
    Records,
    Tables,
)
from planner.pricing.whole_plan import price
from planner.pricing.yard.dividing import divide
from planner.pricing.yard.parts import take_given
from planner.pricing.yard.room import hold, least_room
from planner.search.order import honour_places
from planner.search.ranking import Candidate
from planner.search.windows import (
    earliest_opening,
    latest_close,
    latest_opening,
    next_opening,
    planned_leaving,
)


def plan_fixed(tables: Tables, window_h: int) -> Candidate:
    calls = tables.calls
    in_turn = all_by_stays(tables)
    state, choices = new_state(in_turn), np.zeros(len(calls), DECISION)
    state.calls["held_zone"] = state.calls["zone"] = NONE
    state.calls["keeps"] = calls["promise"] != NO_PROMISE
    arrivals = np.where(state.calls["keeps"], calls["kept_release"], calls["release"])
    first_come(in_turn, state, np.argsort(arrivals, kind="stable"), window_h, choices)
    return Candidate(choices, price(tables, choices).score)


@entry
def first_come(
    all_tables: Tables,
    whole: State,
    arrivals: Ints,
    window_h: int,
    choices: Records,
) -> None:
    tables, state = by_pointer(all_tables), by_pointer(whole)
    for index in arrivals:
        choice = state.calls[index]
        berth = _soonest_berth(tables, state, index)
        zone = NONE
        if loads(tables, index):
            zone = _roomiest_zone(tables, state, index, berth, window_h)
        _try(tables, state, index, berth, zone, False)
        if loads(tables, index):
            _open_window(tables, state, index, window_h)
            hold(tables, state, index, zone, choice.opens, planned_leaving(state, index))
        state.order[berth, state.berths[berth].count] = index
        state.berths[berth].count += 1

    # Pinned places, and the end of a repeating week, can still move a berthing.
    for berth in range(len(tables.berths)):
        honour_places(tables, state, berth)
    time_berths(tables, state)
    note_planned_times(tables, state)
    for index in arrivals:
        if loads(tables, index):
            _open_window(tables, state, index, window_h)
    store(state, choices)


@kernel
def _try(tables: Tables, state: State, index: int, berth: int, zone: int, seeks: bool) -> float:
    """Put the call last at this berth, and give its departure. Infinite: it never fits."""
    assign(tables, state, index, berth, zone)
    choice, stays, place = state.calls[index], state.stays[berth, 0], state.berths[berth].count
    near = gather(tables, state, stays, place, 0.0, choice.release, 0)
    time_stay(tables, state, stays, place, index, near, choice.release, seeks)
    choice.planned, choice.planned_departure = stays[place].starts, stays[place].departs
    return math.inf if stays[place].blocked else float(choice.planned_departure)


@kernel
def _soonest_berth(tables: Tables, state: State, index: int) -> int:
    """With the position and the most cranes that finish it soonest, which the call is given.

    A call that no berth takes goes to the soonest of them all, to be shown as a breach.
    """
    choice, least = state.calls[index], (True, True, math.inf)
    best, position, cranes = 0, 0.0, 0
    for berth in range(len(tables.berths)):
        enter(tables, state, index, berth, 0.0)
        fewest = choice.cranes if tables.calls[index].pinned_cranes else min(choice.cranes, 1)
        for count in range(choice.cranes, fewest - 1, -1):
            enter(tables, state, index, berth, 0.0)
            choice.cranes = count
            too_long = _try(tables, state, index, berth, NONE, True) == math.inf
            rank = (not tables.usable[index, berth], too_long, choice.planned_departure + ROUNDING)
            if rank < least:
                least = (rank[0], too_long, choice.planned_departure)
                best, position, cranes = berth, choice.position, count
    choice.position, choice.cranes = position, cranes
    return best


@kernel
def _roomiest_zone(tables: Tables, state: State, index: int, berth: int, window_h: int) -> int:
    """The nearest zone with room, else the one that overflows least."""
    call, choice = tables.calls[index], state.calls[index]
    if call.pinned_zone != NONE or (choice.keeps and call.promised_zone != NONE):
        take_given(tables, state, index, PINNED if call.pinned_zone != NONE else PROMISED)
        return int(choice.zone)
    if tables.by_parts:
        # Farther zones lengthen the stay, and may move it. So once more, with those times.
        for _ in range(3):
            _try(tables, state, index, berth, choice.zone, False)
            _open_window(tables, state, index, window_h)
            divide(tables, state, index, planned_leaving(state, index), NONE)
        return int(choice.zone)
    best, most = NONE, -math.inf
    rank_zones(tables, state, index, berth)
    for rank in range(len(tables.room)):
        zone = ranked_zone(tables, state, berth, rank)
        _try(tables, state, index, berth, zone, False)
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
    opens = choice.closes - window_h
    if tables.lists_openings:
        sooner = listed_hour(tables, tables.openings, opens, SOONER)
        later = listed_hour(tables, tables.openings, opens, LATER)
        may = sooner >= earliest_opening(
            tables, index, choice.closes, planned_leaving(state, index)
        )
        opens = sooner if may and opens - sooner <= later - opens else later
    opens = min(opens, latest_opening(tables, index, choice.closes))
    choice.opens = min(next_opening(tables, max(opens, call.opens_from)), choice.closes)
