"""Dividing a load among the nearest zones that have room."""

import math

import numpy as np

from planner.pricing.hour_numbers import slot_of
from planner.pricing.jit.compiled import finite_kernel, kernel, kernel_apart
from planner.pricing.quay.assign import rank_zones, ranked_zone
from planner.pricing.state import State
from planner.pricing.tables import NONE, Floats, Tables
from planner.pricing.yard.parts import fill_curve, hold_parts, release
from planner.pricing.yard.room import least_room

# No planner makes a smaller part of a load.
LEAST_PART = 0.05
_UNKNOWN = -1.0


@kernel_apart
def divide(tables: Tables, state: State, index: int, leaves: int, first: int) -> None:
    """Give a call new parts for its present window, and hold them. It must then be assigned again.

    It fills the zone `first`, unless that is NONE, and then the nearest. What fits nowhere goes to
    the largest part.
    """
    choice, teu = state.calls[index], tables.calls[index].load
    release(tables, state, index)
    filling = fill_curve(tables, state, choice.opens, choice.closes)
    for step in range(filling):
        state.filled[step] = 1 / max(state.filled[step], 1e-12)
    hours = (choice.opens, filling, max(leaves, choice.opens + 1))
    for zone in range(len(tables.room)):
        state.zone_room[zone] = _UNKNOWN
    rank_zones(tables, state, index, choice.berth)
    least = float(min(math.ceil(LEAST_PART * teu), teu))
    # Small parts may use up all that a load is allowed, so each round asks for larger ones.
    left, wanted = teu, least
    for _ in range(12):
        left = _take_parts(tables, state, index, hours, first, least, wanted)
        if left == 0 or choice.parts < tables.max_parts:
            break
        wanted = math.inf
        for part in state.parts[index, : choice.parts]:
            wanted = min(wanted, state.zone_room[part.zone] + 1)
        if _zones_with(state, len(tables.room), wanted) < tables.max_parts:
            break
    parts = state.parts[index]
    if choice.parts == 0:
        parts[0].zone, parts[0].teu, choice.parts = _roomiest(tables, state, choice.berth), 0.0, 1
    largest = 0
    for number in range(1, choice.parts):
        largest = number if parts[number].teu > parts[largest].teu else largest
    parts[largest].teu += left
    choice.zone, choice.unfilled = parts[largest].zone, 0
    hold_parts(tables, state, index, choice.opens, max(leaves, choice.opens))


@kernel
def _take_parts(
    tables: Tables,
    state: State,
    index: int,
    hours: tuple[int, int, int],
    first: int,
    least: float,
    wanted: float,
) -> float:
    """From zones with room for `wanted`, or for all that is left. Gives what is then left."""
    choice, left = state.calls[index], tables.calls[index].load
    choice.parts, fallback = 0, NONE
    for rank in range(-1 if first != NONE else 0, len(tables.room)):
        zone = first if rank < 0 else ranked_zone(tables, state, choice.berth, rank)
        if zone == first and rank >= 0:
            continue
        if state.zone_room[zone] == _UNKNOWN:
            state.zone_room[zone] = _room_for(tables, state, zone, hours)
        room = state.zone_room[zone]
        teu = left if room >= left else min(np.floor(room), np.floor(left - least))
        if teu < left and (teu < least or room < wanted):
            continue
        if teu < left and choice.parts == tables.max_parts - 1:
            fallback = zone if fallback == NONE or room > state.zone_room[fallback] else fallback
            continue
        part = state.parts[index, choice.parts]
        part.zone, part.teu = zone, teu
        choice.parts += 1
        left -= teu
        if left == 0:
            return 0.0
    if fallback != NONE:
        part = state.parts[index, choice.parts]
        part.zone, part.teu = fallback, np.floor(state.zone_room[fallback])
        choice.parts += 1
        left -= part.teu
    return float(left)


@kernel
def _zones_with(state: State, zones: int, wanted: float) -> int:
    count = 0
    for room in state.zone_room[:zones]:
        count += room >= wanted
    return count


@kernel
def _roomiest(tables: Tables, state: State, berth: int) -> int:
    best = ranked_zone(tables, state, berth, 0)
    for rank in range(1, len(tables.room)):
        zone = ranked_zone(tables, state, berth, rank)
        best = zone if state.zone_room[zone] > state.zone_room[best] else best
    return best


@kernel
def _room_for(tables: Tables, state: State, zone: int, hours: tuple[int, int, int]) -> float:
    """The largest part that fits. `state.filled` has 1 over the shares that are there."""
    opens, filling, leaves = hours
    size, room, done = len(tables.slots), math.inf, 0
    while done < filling:
        at = slot_of(tables, opens + done)
        run = min(filling - done, size - at)
        room = min(
            room, _least_product(state.free[zone, at : at + run], state.filled[done : done + run])
        )
        done += run
    room = min(room, least_room(tables, state, zone, opens + filling, leaves))
    # A load that is there for over a week meets itself.
    if tables.repeating and leaves - opens > size:
        room /= 1 + (1 / state.filled[min(leaves - opens - size, filling) - 1] if filling else 1)
    return max(room, 0.0)


@finite_kernel
def _least_product(free: Floats, factors: Floats) -> float:
    least = 1e300
    for step in range(len(free)):
        product = free[step] * factors[step]
        least = product if product < least else least
    return least


@kernel
def overflows(tables: Tables, state: State, index: int) -> bool:
    """Whether one of its zones is overfull while it is there."""
    choice = state.calls[index]
    for part in state.parts[index, : choice.parts]:
        if least_room(tables, state, part.zone, choice.held_from, choice.held_to) < 0:
            return True
    return False
