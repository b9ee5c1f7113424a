"""The position at a quay from which a call is done soonest, given the calls before it."""

import math

from planner.model.berth import SAME_M
from planner.pricing.jit.compiled import kernel
from planner.pricing.quay.assign import allowed_position, handling_at
from planner.pricing.quay.obstacles import first_start, place_free, waits_to_come_in
from planner.pricing.state import State
from planner.pricing.tables import NONE, ROUNDING, Tables


@kernel
def soonest_position(
    tables: Tables, state: State, index: int, count: int, earliest: float, done: float
) -> float:
    """It stays unless it can be `done` sooner. Among equals, the nearest to where it is.

    Some best position touches another hull, a closure or the end of a stretch that it may use.
    """
    choice, length = state.calls[index], tables.calls[index].length
    berth, now = choice.berth, choice.position
    at = index * len(tables.berths) + berth
    first, stretches = (
        tables.stretch_ends[at],
        tables.stretch_ends[at + 1] - tables.stretch_ends[at],
    )
    tide, closures = waits_to_come_in(tables, index), tables.berths[berth].closures
    plain = not (closures or choice.cranes or tables.calls[index].tidal)
    lowest, highest = tables.stretches[first, 0], tables.stretches[first + stretches - 1, 1]
    best = now
    for side in range(2 * (count + stretches + closures)):
        number, above = side // 2, side % 2
        if number < count:
            other = state.neighbours[number]
            position = other.high if above else other.low - length
        elif number < count + stretches:
            position = tables.stretches[first + number - count, above]
        else:
            closed = tables.closures[berth, number - count - stretches]
            if not tables.repeating and (closed[1] < earliest or closed[0] > done):
                continue
            position = closed[3] if above else closed[2] - length
            if math.isinf(position):
                continue
        if stretches > 1:
            position = allowed_position(tables, index, berth, position)
        elif not lowest - SAME_M <= position <= highest + SAME_M:
            continue
        start = place_free(state, count, position, position + length, earliest)
        handling = choice.handling
        if choice.zone != NONE and start < done:
            handling = handling_at(tables, state, index, position)
        if start + handling > done + ROUNDING:
            continue
        if not plain:
            metres = (position, position + length)
            start, blocked = first_start(tables, state, index, count, metres, start, handling, tide)
            start = math.inf if blocked else start
        nearer = abs(position - now) < abs(best - now)
        if start + handling < done + (ROUNDING if nearer else -ROUNDING):
            best, done = position, start + handling
    return float(best)
