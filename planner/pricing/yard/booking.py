"""Taking and giving back room in one zone."""

from planner.pricing.hour_numbers import slot_of
from planner.pricing.jit.compiled import summing_kernel
from planner.pricing.state import State
from planner.pricing.tables import NONE, Tables


@summing_kernel
def book(tables: Tables, state: State, zone: int, begins: int, ends: int, load: float) -> None:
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
