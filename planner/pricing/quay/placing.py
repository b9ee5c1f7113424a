"""The position at a quay from which a call is done soonest, given the calls before it."""

import math

from planner.model.berth import SAME_M
from planner.pricing.jit.compiled import kernel
from planner.pricing.quay.assign import allowed_position, handling_at
from planner.pricing.quay.obstacles import cranes_free, first_start, place_free, waits_to_come_in
from planner.pricing.state import State
from planner.pricing.tables import NONE, ROUNDING, Tables


@kernel
def soonest_position(
    tables: Tables, state: State, index: int, count: int, earliest: float, start: float
) -> float:
    """It stays, to `start` then, unless it can be done sooner. Among equals, the nearest.

    A sooner start avoids every hull that is still there at this one. Those are few, so each round
    looks only beside them. But a closure may be passed only by starting much sooner.
    """
    choice = state.calls[index]
    best = (choice.position, start, start + choice.handling)
    if tables.berths[choice.berth].closures:
        return _look(tables, state, index, (count, count), earliest, best)[0]
    if choice.cranes:
        spare = tables.berths[choice.berth].cranes - choice.cranes
        earliest = cranes_free(state, count, spare, earliest, choice.handling)
    while best[1] > earliest:
        late = _bring_forward(state, count, best[1] - ROUNDING)
        found = _look(tables, state, index, (late, count), earliest, best)
        if found[1] > best[1] - ROUNDING:
            break
        best = found
    if best[0] != choice.position:
        late = _bring_forward(state, count, best[1] + ROUNDING)
        best = _look(tables, state, index, (late, count), earliest, best)
    return float(best[0])


@kernel
def _bring_forward(state: State, count: int, moment: float) -> int:
    """List first the neighbours that are in their place beyond `moment`. Gives how many."""
    others, late = state.neighbours, 0
    spare = len(others) - 1
    for number in range(count):
        if others[number].free > moment:
            if number > late:
                others[spare] = others[late]
                others[late] = others[number]
                others[number] = others[spare]
            late += 1
    return late


@kernel
def _look(
    tables: Tables,
    state: State,
    index: int,
    counts: tuple[int, int],
    earliest: float,
    best: tuple[float, float, float],
) -> tuple[float, float, float]:
    """A better position, start and end than `best`, if there is one.

    It tries those that touch a closure, the end of a stretch, or one of the first neighbours.
    `counts` says how many those are, and how many there are in all.
    """
    choice, length, (late, count) = state.calls[index], tables.calls[index].length, counts
    berth, now = choice.berth, choice.position
    at = index * len(tables.berths) + berth
    first, stretches = (
        tables.stretch_ends[at],
        tables.stretch_ends[at + 1] - tables.stretch_ends[at],
    )
    tide, closures = waits_to_come_in(tables, index), tables.berths[berth].closures
    plain = not (closures or choice.cranes or tide)
    lowest, highest = tables.stretches[first, 0], tables.stretches[first + stretches - 1, 1]
    for side in range(2 * (late + stretches + closures)):
        number, above = side // 2, side % 2
        if number < late:
            other = state.neighbours[number]
            position = other.high if above else other.low - length
        elif number < late + stretches:
            position = tables.stretches[first + number - late, above]
        else:
            closed = tables.closures[berth, number - late - stretches]
            position = closed[3] if above else closed[2] - length
            elsewhen = not tables.repeating and (closed[1] < earliest or closed[0] > best[2])
            if elsewhen or math.isinf(position):
                continue
        if stretches > 1:
            position = allowed_position(tables, index, berth, position)
        elif not lowest - SAME_M <= position <= highest + SAME_M:
            continue
        metres = (position, position + length)
        if not closures and place_free(state, late, metres[0], metres[1], -math.inf) > -math.inf:
            continue
        start, handling = place_free(state, count, metres[0], metres[1], earliest), choice.handling
        if choice.zone != NONE:
            handling = handling_at(tables, state, index, position)
        if start + handling > best[2] + ROUNDING:
            continue
        if not plain:
            start, blocked = first_start(tables, state, index, count, metres, start, handling, tide)
            start = math.inf if blocked else start
        nearer = abs(position - now) < abs(best[0] - now)
        if start + handling < best[2] + (ROUNDING if nearer else -ROUNDING):
            best = (position, start, start + handling)
    return best
