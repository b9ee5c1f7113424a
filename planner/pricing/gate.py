"""Steps 3 and 4, and the first half of step 5: arrivals, the queue, and when cargo is ready."""

import math

import numpy as np

from planner.model.problem import WEEK_H
from planner.pricing.compiled import kernel
from planner.pricing.state import State, copy_floats, touch_departures
from planner.pricing.tables import NONE, Floats, Tables

# Two queues that come this close have the same future, for every purpose.
SETTLED = 1e-9


@kernel
def ordinal(tables: Tables, hour: int) -> int:
    """The number of open hours on the axis before `hour`."""
    count: int = tables.ordinals[
        min(max(hour, tables.first_hour), tables.last_hour) - tables.first_hour
    ]
    return count


@kernel
def slot_of(tables: Tables, hour: int) -> int:
    if tables.repeating:
        return hour % WEEK_H
    return min(max(hour, tables.first_hour), tables.last_hour) - tables.first_hour


@kernel
def send_trucks(tables: Tables, state: State, index: int) -> None:
    """Make a call's arrivals those of its present window (equations 8, 9)."""
    choice, trucks = state.calls[index], tables.calls[index].trucks
    choice.close_slot = slot_of(tables, choice.closes - 1) + 1
    first, last = ordinal(tables, choice.opens), ordinal(tables, choice.closes)
    if trucks > 0 and (first != choice.sent_from or last != choice.sent_to):
        _spread(tables, state, choice.sent_from, choice.sent_to, -trucks)
        _spread(tables, state, first, last, trucks)
        choice.sent_from, choice.sent_to = first, last


@kernel
def _spread(tables: Tables, state: State, first: int, last: int, trucks: float) -> None:
    changes, size = state.changes[0], len(state.arrivals) - 1
    hours = min(last - first, tables.longest_pattern)
    share = hours * (hours - 1) // 2
    at = first % size
    while hours > 0:
        run = min(hours, size - at)
        arrivals, shares = state.arrivals[at : at + run], tables.shares[share : share + run]
        for step in range(run):
            arrivals[step] += trucks * shares[step]
        changes.arrivals_from = min(changes.arrivals_from, at)
        changes.arrivals_to = max(changes.arrivals_to, at + run)
        hours -= run
        share += run
        at = 0


@kernel
def _run_lap(
    tables: Tables, state: State, queue: Floats, guide: Floats, first: int, last: int, line: float
) -> int:
    """Run the queue (equation 7) from slot `first`, until past `last` it meets `guide`.

    Gives the first place in `queue` that was not written.
    """
    slots, curves, pieces, arrivals = tables.slots, tables.curves, tables.pieces, state.arrivals
    for at in range(max(first, 0), len(slots)):
        if at > last and abs(line - guide[at]) < SETTLED:
            return at
        queue[at] = line
        slot = slots[at]
        line += arrivals[np.uint64(slot.arrivals)]
        if slot.curve == NONE:
            line = max(0.0, line - slot.capacity)
            continue
        curve = curves[np.uint64(slot.curve)]
        position = line * curve.pieces_per_truck
        whole = int(position)
        if whole < curve.count:
            piece, part = pieces[np.uint64(curve.first + whole)], position - whole
            line = (piece[0] + piece[1] * part) + part * part * (piece[2] + piece[3] * part)
        else:
            line += curve.tail_scale / (line + curve.tail_offset) - slot.capacity
    queue[len(slots)] = line
    return len(slots) + 1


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
    now, before = queue[first:end], kept[first:end]
    more = -0.5 * (queue[0] - kept[0] + queue[-1] - kept[-1])
    for at in range(len(now)):
        more += now[at] - before[at]
    totals.truck_wait_hours += more

    for index in range(len(state.calls)):
        choice = state.calls[index]
        line, old_line = queue[np.uint64(choice.close_slot)], kept[np.uint64(choice.close_slot)]
        if max(line, old_line) >= 1 and abs(line - old_line) > SETTLED:
            touch_departures(state, choice.berth)


@kernel
def cargo_ready(tables: Tables, state: State, index: int) -> float:
    """When the gate, at capacity, has served the queue that stood at the window's close."""
    choice, slots = state.calls[index], tables.slots
    ready: float = float(choice.closes)
    at = choice.close_slot
    line = state.queue[-1, at]
    if line < 1 or tables.calls[index].trucks == 0:
        return ready
    if line > tables.slots_capacity and tables.repeating:
        weeks = math.ceil(line / tables.slots_capacity) - 1
        ready += WEEK_H * weeks
        line -= weeks * tables.slots_capacity
    while at < len(slots) or tables.repeating:
        at = 0 if at == len(slots) else at
        capacity: float = slots[at].capacity
        if capacity > 0 and line <= capacity + SETTLED:
            ready += line / capacity
            break
        line -= capacity
        ready += 1
        at += 1
    return ready
