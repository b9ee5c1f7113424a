"""Changing the order of calls along the berths."""

from planner.pricing.jit.compiled import inlined_kernel, kernel
from planner.pricing.state import State, touch_order
from planner.pricing.tables import NONE, Tables


@inlined_kernel
def place_of(state: State, index: int) -> int:
    order = state.order[state.calls[index].berth]
    place = 0
    while order[place] != index:
        place += 1
    return place


@kernel
def place_at(state: State, berth: int, hour: float) -> int:
    """How many of the berth's calls were planned to be half done by `hour`."""
    place = 0
    while place < state.berths[berth].count:
        kept = state.kept_calls[state.order[berth, place]]
        if kept.planned + kept.handling / 2 >= hour:
            break
        place += 1
    return place


@kernel
def shift_place(state: State, berth: int, place: int, target: int) -> None:
    order = state.order[berth]
    index = order[place]
    step = 1 if target > place else -1
    while place != target:
        order[place] = order[place + step]
        place += step
    order[target] = index
    touch_order(state, berth)


@inlined_kernel
def resize(state: State, berth: int, place: int, more: int) -> None:
    """Move the calls from `place` on by `more` places, to make room or to close a gap."""
    order, quay = state.order[berth], state.berths[berth]
    if more > 0:
        for at in range(quay.count - 1, place - 1, -1):
            order[at + more] = order[at]
    elif more < 0:
        for at in range(place, quay.count):
            order[at + more] = order[at]
    quay.count += more
    touch_order(state, berth)


@kernel
def honour_places(tables: Tables, state: State, berth: int) -> None:
    """Put calls whose order is pinned where they belong, as far as the berth has calls."""
    count = state.berths[berth].count
    for place in range(count):
        filler = NONE
        for at in range(place, count):
            pinned = tables.calls[state.order[berth, at]].pinned_place
            if pinned == place or (pinned == NONE and filler == NONE):
                filler = at
        if filler > place:
            shift_place(state, berth, filler, place)
