"""What a planner does when a ship is late: let others go first, if that saves vessel hours.

The planner knows when each ship will come, but not how its work or its trucks will go.
"""

import math
from typing import NamedTuple

from planner.pricing.jit.compiled import kernel
from planner.pricing.quay.obstacles import gather
from planner.pricing.quay.stays import time_stay
from planner.pricing.state import State
from planner.pricing.tables import Floats, Ints, Tables

# A late ship gives way to at most this many, and to two more for each ship that fits at once.
REACH = 4
# Of an hour past a `latest_departure`, in vessel hours.
OVERDUE_PRICE = 1000.0
# Less is not worth a change of order.
LEAST_GAIN_H = 0.01


class AsPlanned(NamedTuple):
    order: Ints
    """By berth and place."""
    handling: Floats
    late_from: Floats
    """By call: she is late if she cannot start by then. Infinite: her turn is held."""


@kernel
def reorder(tables: Tables, state: State, planned: AsPlanned, able: Floats, berth: int) -> None:
    """Set the berth's order. It stays the planned one unless the new one is better as a whole."""
    order, count = state.order[berth], state.berths[berth].count
    reach = REACH + (2 * tables.places if tables.berths[berth].length > 0 else 0)
    _restore(state, planned, berth)
    held = _hours(tables, state, able, berth, 0, count)
    place = 0
    while place < count:
        late = able[order[place]] > planned.late_from[order[place]]
        if not (late and _gives_way(tables, state, planned, able, berth, place, reach)):
            _hours(tables, state, able, berth, place, place + 1)
            place += 1
    if _hours(tables, state, able, berth, 0, count) > held - LEAST_GAIN_H:
        _restore(state, planned, berth)


@kernel
def _restore(state: State, planned: AsPlanned, berth: int) -> None:
    for place in range(state.berths[berth].count):
        index = planned.order[berth, place]
        state.order[berth, place] = index
        state.calls[index].handling = planned.handling[index]


@kernel
def _gives_way(
    tables: Tables,
    state: State,
    planned: AsPlanned,
    able: Floats,
    berth: int,
    place: int,
    reach: int,
) -> bool:
    """Move the ship at `place` back to where she and the next ships lose least."""
    order, end = state.order[berth], min(place + 2 * reach, state.berths[berth].count)
    least, best, at = _hours(tables, state, able, berth, place, end), place, place
    while at < min(place + reach, end - 1) and planned.late_from[order[at + 1]] < math.inf:
        order[at], order[at + 1] = order[at + 1], order[at]
        at += 1
        hours = _hours(tables, state, able, berth, place, end)
        if hours < least - LEAST_GAIN_H:
            least, best = hours, at
    while at > best:
        order[at], order[at - 1] = order[at - 1], order[at]
        at -= 1
    return best > place


@kernel
def _hours(tables: Tables, state: State, able: Floats, berth: int, first: int, end: int) -> float:
    """Time these places after those before them. Gives their vessel hours."""
    # Run 0 holds the week before, if the week repeats.
    stays, hours = state.stays[berth, 1], 0.0
    for place in range(first, end):
        index = state.order[berth, place]
        near = gather(tables, state, stays, place, 0.0, able[index], 0)
        time_stay(tables, state, stays, place, index, near, able[index], False)
        call, departs = tables.calls[index], stays[place].departs
        hours += call.priority * (departs - able[index])
        hours += OVERDUE_PRICE * max(0.0, departs - call.latest_departure)
    return hours
