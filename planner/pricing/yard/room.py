"""Room in the yard (equations 14 to 16), kept up to date as a search changes a plan."""

from planner.pricing.hour_numbers import slot_of
from planner.pricing.jit.compiled import finite_kernel, inlined_kernel, kernel
from planner.pricing.state import State, touch_call
from planner.pricing.tables import Tables
from planner.pricing.yard.booking import book
from planner.pricing.yard.parts import hold_parts
from planner.pricing.yard.stock import leaving_hour

_leaving_hour = inlined_kernel(leaving_hour)


@inlined_kernel
def whole_hour_after(departure: float) -> int:
    return int(_leaving_hour(departure))


@kernel
def hold(tables: Tables, state: State, index: int, zone: int, begins: int, ends: int) -> None:
    """Hold a call's load in `zone` for these hours, in place of whatever it held."""
    choice, load = state.calls[index], tables.calls[index].held_teu
    ends = max(begins, ends)
    if tables.by_parts:
        hold_parts(tables, state, index, begins, ends)
        return
    if zone == choice.held_zone:
        if begins == choice.held_from and ends == choice.held_to:
            return
        book(tables, state, zone, begins, choice.held_from, load)
        book(tables, state, zone, choice.held_to, ends, load)
    else:
        book(tables, state, choice.held_zone, choice.held_to, choice.held_from, load)
        book(tables, state, zone, begins, ends, load)
    choice.held_zone, choice.held_from, choice.held_to = zone, begins, ends
    touch_call(state, index)


@kernel
def room_since(tables: Tables, state: State, zone: int, load: float, hour: int, limit: int) -> int:
    """The earliest hour, back to `limit`, from which the zone can take `load` up to `hour`."""
    free = state.free[zone]
    at = slot_of(tables, hour)
    while hour > limit:
        at = at - 1 if at else len(free) - 1
        if free[at] < load:
            break
        hour -= 1
    return hour


@finite_kernel
def least_room(tables: Tables, state: State, zone: int, begins: int, ends: int) -> float:
    size = len(tables.slots)
    at, least = min(slot_of(tables, begins), size - 1), 1e300
    hours = min(max(ends - begins, 1), size if tables.repeating else size - at)
    while hours > 0:
        free = state.free[zone, at : min(at + hours, size)]
        for step in range(len(free)):
            least = free[step] if free[step] < least else least
        hours -= len(free)
        at = 0
    return least
