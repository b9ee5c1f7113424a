"""The paper's heuristics: A orders a berth's calls, and B finds their zones."""

import math

from planner.pricing.jit.compiled import kernel
from planner.pricing.price import note_planned_times, time_berths
from planner.pricing.quay.assign import assign, rank_zones, ranked_zone
from planner.pricing.quay.timing import run_order
from planner.pricing.state import State, loads
from planner.pricing.tables import NONE, PINNED, ROUNDING, Tables
from planner.pricing.yard.dividing import divide, overflows
from planner.pricing.yard.parts import take_given
from planner.pricing.yard.room import hold, least_room
from planner.search.dividing import can_rezone
from planner.search.order import shift_place
from planner.search.windows import planned_leaving, set_window

DIVIDING_ROUNDS = 12


@kernel
def heuristic_a(tables: Tables, state: State, berth: int) -> None:
    """Figure 8: swap neighbours while that shortens the wait, stepping back after each gain."""
    hours = run_order(tables, state, berth, False)
    place = 1
    while place < state.berths[berth].count:
        shift_place(state, berth, place, place - 1)
        swapped = run_order(tables, state, berth, False)
        if swapped < hours - ROUNDING:
            hours = swapped
            place = place - 1 if place > 1 else 2
        else:
            shift_place(state, berth, place - 1, place)
            place += 1


@kernel
def heuristic_b(tables: Tables, state: State) -> None:
    """Figure 9: nearest zones first, then move loads out of overfull zones, one at a time.

    It leaves each window at its shortest. If a load has nowhere to go, the yard stays overfull.
    """
    for index in range(len(state.calls)):
        call, berth = tables.calls[index], state.calls[index].berth
        if call.load > 0:
            rank_zones(tables, state, index, berth)
            assign(tables, state, index, berth, ranked_zone(tables, state, berth, 0))
            if call.pinned_zone != NONE:
                take_given(tables, state, index, PINNED)
                assign(tables, state, index, berth, state.calls[index].zone)
    if tables.by_parts:
        _divide_overflowing(tables, state)
        return
    # A move lengthens a stay, which can overfill another zone, so this could go round for ever.
    for _ in range(4 * len(state.calls)):
        hold_least(tables, state)
        if state.totals[0].overflow == 0 or not _relieve_a_zone(tables, state):
            return
    hold_least(tables, state)


@kernel
def _divide_overflowing(tables: Tables, state: State) -> None:
    """Where the yard goes by parts, the loads in an overfull zone are divided again, last first."""
    for _ in range(DIVIDING_ROUNDS):
        hold_least(tables, state)
        if state.totals[0].overflow == 0:
            return
        for index in range(len(state.calls) - 1, -1, -1):
            choice = state.calls[index]
            if can_rezone(tables, index) and overflows(tables, state, index):
                divide(tables, state, index, choice.held_to, NONE)
                assign(tables, state, index, choice.berth, choice.zone)
    hold_least(tables, state)


@kernel
def hold_least(tables: Tables, state: State) -> None:
    time_berths(tables, state)
    note_planned_times(tables, state)
    for index in range(len(state.calls)):
        choice = state.calls[index]
        if loads(tables, index):
            leaves = planned_leaving(state, index)
            set_window(tables, state, index, tables.last_hour, tables.last_hour, leaves)
            hold(tables, state, index, choice.zone, choice.opens, leaves)


@kernel
def _relieve_a_zone(tables: Tables, state: State) -> bool:
    for zone in range(len(state.free)):
        free, peak = state.free[zone], 0
        for slot in range(len(free)):
            if free[slot] < free[peak]:
                peak = slot
        if free[peak] < 0:
            index = _load_to_move(tables, state, zone, peak)
            target = NONE if index == NONE else _tightest_zone(tables, state, index)
            if target != NONE:
                assign(tables, state, index, state.calls[index].berth, target)
            return target != NONE
    return False


@kernel
def _load_to_move(tables: Tables, state: State, zone: int, slot: int) -> int:
    """The smallest load that covers the excess in this slot, else the largest."""
    excess, chosen, chosen_load = -state.free[zone, slot], NONE, 0.0
    for index in range(len(state.calls)):
        choice, call = state.calls[index], tables.calls[index]
        if choice.zone != zone or call.pinned_zone != NONE or not call.held_teu:
            continue
        since = slot + tables.first_hour - choice.held_from
        since = since % len(tables.slots) if tables.repeating else since
        if not 0 <= since < choice.held_to - choice.held_from:
            continue
        if excess <= call.load < chosen_load or chosen_load < min(excess, call.load):
            chosen, chosen_load = index, call.load
    return chosen


@kernel
def _tightest_zone(tables: Tables, state: State, index: int) -> int:
    """Of the zones that have room for the whole stay, the one with least. Nearest among equals."""
    choice, chosen, least = state.calls[index], NONE, math.inf
    rank_zones(tables, state, index, choice.berth)
    for rank in range(len(tables.room)):
        zone = ranked_zone(tables, state, choice.berth, rank)
        if zone != choice.zone:
            room = least_room(tables, state, zone, choice.held_from, choice.held_to)
            if tables.calls[index].load <= room < least:
                chosen, least = zone, room
    return chosen
