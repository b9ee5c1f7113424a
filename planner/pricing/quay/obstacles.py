"""When one call can start, given what is before it: hulls, closures, cranes and the tide.

`gather` lists the stays that may be in its way. The other kernels take how many there are.
"""

import math

from planner.model.berth import overlap
from planner.model.problem import WEEK_H
from planner.pricing.jit.compiled import inlined_kernel, kernel
from planner.pricing.quay.tides import next_passable
from planner.pricing.state import State
from planner.pricing.tables import BERTHED, ROUNDING, Records, Tables

_overlap, _next_passable = inlined_kernel(overlap), kernel(next_passable)


@inlined_kernel
def gather(
    tables: Tables,
    state: State,
    stays: Records,
    places: int,
    shift: float,
    since: float,
    count: int,
) -> int:
    """Add those of the first `places` stays that, `shift` hours later, last beyond `since`."""
    gone = since - shift - tables.changeover_h
    while places > 0 and stays[places - 1].reach > gone:
        places -= 1
        stay = stays[places]
        if stay.departs > gone:
            other = state.neighbours[count]
            other.low, other.high = stay.low - tables.clearance_m, stay.high + tables.clearance_m
            other.starts, other.worked = stay.starts + shift, stay.worked + shift
            other.free, other.cranes = stay.departs + shift + tables.changeover_h, stay.cranes
            count += 1
    return count


@kernel
def gather_booked(tables: Tables, state: State, berth: int, since: float, count: int) -> int:
    """Add other weeks' cranes. Their hulls are closures."""
    for number in range(tables.berths[berth].booked_cranes):
        booked = tables.booked_cranes[berth, number]
        if booked[1] > since:
            other = state.neighbours[count]
            other.starts, other.worked, other.cranes = booked[0], booked[1], int(booked[2])
            other.low = other.high = 0.0
            other.free = -math.inf
            count += 1
    return count


@inlined_kernel
def hull(tables: Tables, index: int, berth: int, position: float) -> tuple[float, float]:
    """At a named berth every two hulls clash."""
    if tables.berths[berth].length == 0:
        return 0.0, 1.0
    return position, position + tables.calls[index].length


@inlined_kernel
def place_free(state: State, count: int, low: float, high: float, start: float) -> float:
    for number in range(count):
        other = state.neighbours[number]
        start = max(start, other.free if _overlap(low, high, other.low, other.high) else start)
    return start


@kernel
def cranes_free(state: State, count: int, spare: int, start: float, handling: float) -> float:
    """The first start from which others use at most `spare` cranes for all of `handling`."""
    others = state.neighbours
    busy = 0
    for number in range(count):
        busy += others[number].cranes if others[number].worked > start + ROUNDING else 0
    # Cranes in use rise only at a start, so only those moments need a look.
    look = -1 if busy > spare else count
    while look < count:
        moment = start if look < 0 else others[look].starts
        look += 1
        if look > 0 and not start < moment < start + handling - ROUNDING:
            continue
        busy, relief = 0, math.inf
        for number in range(count):
            other = others[number]
            if other.cranes and other.starts <= moment + ROUNDING < other.worked:
                busy, relief = busy + other.cranes, min(relief, other.worked)
        if busy > spare:
            start, look = relief, -1
    return start


@inlined_kernel
def with_the_tide(tables: Tables, index: int, moment: float) -> float:
    call = tables.calls[index]
    if not call.tidal:
        return moment
    return _next_passable(tables.tides[call.first_tide : call.end_tide], moment)


@kernel
def _past_closures(
    tables: Tables,
    index: int,
    berth: int,
    metres: tuple[float, float],
    earliest: float,
    handling: float,
) -> float:
    """As `first_gap`, for some metres and a stay that lasts until the tide. Infinite: never."""
    weeks = WEEK_H * math.floor(earliest / WEEK_H) if tables.repeating else 0
    start, departs = earliest, with_the_tide(tables, index, earliest + handling)
    for number in range(tables.berths[berth].closures):
        closed = tables.closures[berth, number]
        if departs <= weeks + closed[0] + ROUNDING:
            break
        if weeks + closed[1] > start and _overlap(metres[0], metres[1], closed[2], closed[3]):
            start = weeks + closed[1]
            departs = with_the_tide(tables, index, start + handling)
    return math.inf if tables.repeating and start > earliest + WEEK_H else start


@kernel
def first_start(
    tables: Tables,
    state: State,
    index: int,
    count: int,
    metres: tuple[float, float],
    start: float,
    handling: float,
    tide: bool,
) -> tuple[float, bool]:
    """From a `start` at which its place is free, and whether it never fits between the closures.

    Such a stay is a breach, and not an endless wait.
    """
    choice = state.calls[index]
    quay, blocked = tables.berths[choice.berth], False
    while True:
        if choice.cranes:
            start = cranes_free(state, count, quay.cranes - choice.cranes, start, handling)
        later = with_the_tide(tables, index, start) if tide else start
        if quay.closures and not blocked:
            clear = _past_closures(tables, index, choice.berth, metres, later, handling)
            blocked = clear == math.inf
            later = later if blocked else clear
        if later == start:
            return start, blocked
        start = later


@inlined_kernel
def waits_to_come_in(tables: Tables, index: int) -> bool:
    return bool(tables.calls[index].tidal and tables.calls[index].phase < BERTHED)
