"""Room in the yard (equations 14 to 16), kept up to date as a search changes a plan."""

from planner.pricing.hour_numbers import slot_of
from planner.pricing.jit.compiled import inlined_kernel, kernel, summing_kernel
from planner.pricing.state import State, touch_call
from planner.pricing.tables import NONE, Tables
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
    if zone == choice.held_zone:
        if begins == choice.held_from and ends == choice.held_to:
            return
        _book(tables, state, zone, begins, choice.held_from, load)
        _book(tables, state, zone, choice.held_to, ends, load)
    else:
        _book(tables, state, choice.held_zone, choice.held_to, choice.held_from, load)
        _book(tables, state, zone, begins, ends, load)
    choice.held_zone, choice.held_from, choice.held_to = zone, begins, ends
    touch_call(state, index)


@summing_kernel
def _book(tables: Tables, state: State, zone: int, begins: int, ends: int, load: float) -> None:
    """Take room from `begins` to `ends`, or give it back if they are the other way round."""
    if zone == NONE or begins == ends:
        return
    if ends < begins:
        begins, ends, load = ends, begins, -load
    at, size = slot_of(tables, begins), len(tables.slots)
    hours = ends - begins if tables.repeating else slot_of(tables, ends) - at
    more = 0.0
    while hours > 0:
        free = state.free[zone, at : min(at + hours, size)]
        weeks = hours // size if at == 0 and hours > size else 1
        for step in range(len(free)):
            before = free[step]
            after = before - weeks * load
            free[step] = after
            more += (before if before < 0 else 0.0) - (after if after < 0 else 0.0)
        hours -= weeks * len(free)
        at = 0
    state.totals[0].overflow += more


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


@kernel
def least_room(tables: Tables, state: State, zone: int, begins: int, ends: int) -> float:
    last = len(tables.slots) - 1
    least: float = state.free[zone, min(slot_of(tables, begins), last)]
    for hour in range(begins + 1, min(ends, begins + last + 1)):
        least = min(least, state.free[zone, min(slot_of(tables, hour), last)])
    return least
