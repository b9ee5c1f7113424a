"""Step 4 and the first half of step 5: the queue, and when cargo is ready."""

import math

from planner.model.problem import WEEK_H
from planner.pricing.gate.queue_curve import in_fixed_point, in_trucks, on_piece
from planner.pricing.jit.compiled import inlined_kernel, kernel, summing_kernel
from planner.pricing.state import State, copy_floats, touch_departures
from planner.pricing.tables import Floats, Tables

# Two queues that come this close have the same future, for every purpose.
SETTLED = 1e-9


@kernel
def _run_lap(
    tables: Tables, state: State, queue: Floats, guide: Floats, first: int, last: int, line: float
) -> int:
    """Run the queue (equation 7) from slot `first`, until past `last` it meets `guide`.

    Gives the first place in `queue` that was not written.
    """
    slots, arrivals, at = tables.slots, state.arrivals, first
    while at < len(slots):
        fixed = in_fixed_point(line)
        while at < len(slots):
            if at > last and abs(line - guide[at]) < SETTLED:
                return at
            queue[at] = line
            slot = slots[at]
            trucks = fixed + in_fixed_point(arrivals[slot.arrivals])
            piece = slot.first_piece + (trucks >> slot.piece_bits)
            at += 1
            if piece >= slot.end_piece:
                line = _off_the_curve(tables, at - 1, line + arrivals[slot.arrivals])
                break
            fixed = on_piece(tables.pieces, piece, slot.piece_bits, trucks)
            line = in_trucks(fixed)
    queue[len(slots)] = line
    return len(slots) + 1


@inlined_kernel
def _off_the_curve(tables: Tables, at: int, trucks: float) -> float:
    """The queue that `trucks` leave in a fluid hour, or on the curve's tail."""
    slot = tables.slots[at]
    if slot.end_piece == 0:
        return float(max(0.0, trucks - slot.capacity))
    return float(trucks - slot.capacity + slot.tail_scale / (trucks + slot.tail_offset))


@kernel
def run_queue(tables: Tables, state: State) -> None:
    """Bring the queue and truck waiting up to date, and touch the berths that will feel it."""
    changes, totals = state.changes[0], state.totals[0]
    if changes.arrivals_to == 0:
        return
    first = tables.open_hours[changes.arrivals_from] - tables.first_hour
    last = tables.open_hours[changes.arrivals_to - 1] - tables.first_hour
    lap, queue, kept = state.queue[0], state.queue[-1], state.kept_queue[-1]
    end = _run_lap(tables, state, lap, lap, first, last, lap[first])
    if tables.repeating:
        first = 0
        met = _run_lap(tables, state, queue, lap, first, first - 1, lap[-1])
        copy_floats(lap[met:], queue[met:])
        end = len(queue)
    changes.queue_from, changes.queue_to = first, end

    # Each hour counts the mean of its two ends, so the very first and last count by half.
    totals.truck_wait_hours += _rise(kept[first:end], queue[first:end])
    totals.truck_wait_hours -= 0.5 * (queue[0] - kept[0] + queue[-1] - kept[-1])

    for index in range(len(state.calls)):
        choice = state.calls[index]
        line, old_line = queue[choice.close_slot], kept[choice.close_slot]
        if max(line, old_line) >= choice.harmless_line and abs(line - old_line) > SETTLED:
            touch_departures(state, choice.berth)


@summing_kernel
def _rise(before: Floats, after: Floats) -> float:
    rise = 0.0
    for at in range(len(before)):
        rise += after[at] - before[at]
    return rise


@inlined_kernel
def note_harmless_line(tables: Tables, state: State, index: int, spills: bool) -> None:
    """A queue at the close that is served by the planned berthing cannot delay anyone.

    Unless the berth `spills` its whole week into the next: then the first lap matters too.
    """
    choice = state.calls[index]
    spare_h = 0.0 if spills else min(choice.planned - choice.closes, 1.0)
    at = choice.close_slot if choice.close_slot < len(tables.slots) else 0
    choice.harmless_line = max(1.0, spare_h * tables.slots[at].capacity)


@inlined_kernel
def cargo_ready(tables: Tables, state: State, index: int) -> float:
    """When the gate, at capacity, has served the queue that stood at the window's close."""
    choice, slots = state.calls[index], tables.slots
    ready: float = float(choice.closes)
    at = choice.close_slot
    line = state.queue[len(state.queue) - 1, at]
    if line < 1 or tables.calls[index].trucks == 0:
        return ready
    if at < len(slots) and line <= slots[at].steady_capacity:
        return ready + float(line / slots[at].capacity)
    return ready + _hours_to_serve(tables, at, line)


@kernel
def _hours_to_serve(tables: Tables, at: int, line: float) -> float:
    hours, slots = 0.0, tables.slots
    if line > tables.slots_capacity and tables.repeating:
        weeks = math.ceil(line / tables.slots_capacity) - 1
        hours += WEEK_H * weeks
        line -= weeks * tables.slots_capacity
    while at < len(slots) or tables.repeating:
        at = 0 if at == len(slots) else at
        capacity: float = slots[at].capacity
        if capacity > 0 and line <= capacity + SETTLED:
            hours += line / capacity
            break
        line -= capacity
        hours += 1
        at += 1
    return hours
