"""Steps 1 and 2: how long a call lies at its berth, and when it can berth."""

import math

from planner.model.problem import WEEK_H
from planner.pricing.gate.queue import cargo_ready
from planner.pricing.jit.compiled import inlined_kernel
from planner.pricing.quay.closures import first_gap
from planner.pricing.quay.handling import handling_hours
from planner.pricing.state import State, touch_call, touch_order
from planner.pricing.tables import NONE, ROUNDING, Tables

_handling_hours, _first_gap = inlined_kernel(handling_hours), inlined_kernel(first_gap)


@inlined_kernel
def assign(tables: Tables, state: State, index: int, berth: int, zone: int) -> None:
    """Give a call its berth and zone, and so its handling time (equation 2)."""
    choice, call = state.calls[index], tables.calls[index]
    choice.berth = berth
    choice.zone = zone
    ratio = 1.0 if zone == NONE else tables.ratio[berth, zone]
    choice.handling = _handling_hours(tables.mooring_h, tables.work[index, berth], ratio)
    choice.release = call.kept_release if choice.keeps else call.release
    touch_call(state, index)
    touch_order(state, berth)


@inlined_kernel
def berthing_time(tables: Tables, berth: int, earliest: float, handling: float) -> float:
    """The first moment from `earliest` at which a whole stay fits between the berth's closures."""
    quay = tables.berths[berth]
    if quay.closures == 0 or handling > quay.longest_gap + ROUNDING:
        return earliest  # A stay that never fits is a breach, not an endless wait.
    weeks = WEEK_H * math.floor(earliest / WEEK_H) if tables.repeating else 0
    return _first_gap(tables.closures[berth, : quay.closures], earliest, handling, weeks)


@inlined_kernel
def run_order(tables: Tables, state: State, berth: int, gated: bool) -> float:
    """Time a berth's calls into `state.times`, and give their vessel hours (equations 3, 4).

    Without the gate this is step 2, and with it step 5.
    """
    quay, order = state.berths[berth], state.order[berth]
    calls, choices, times = tables.calls, state.calls, state.times
    has_closures = tables.berths[berth].closures > 0
    free = -math.inf
    hours = 0.0
    for place in range(quay.count):
        index = order[place]
        choice, call = choices[index], calls[index]
        start = choice.release
        if gated and call.load > 0:
            times[index].ready = cargo_ready(tables, state, index)
            start = max(start, times[index].ready)
        start = max(start, free)
        if has_closures:
            start = berthing_time(tables, berth, start, choice.handling)
        times[index].starts = start
        times[index].departs = free = start + choice.handling
        hours += call.priority * (free - call.eta)

    place = 0
    free = free - WEEK_H if tables.repeating else -math.inf
    while place < quay.count and free > times[order[place]].starts:
        index = order[place]
        start = berthing_time(tables, berth, free, choices[index].handling)
        hours += calls[index].priority * (start - times[index].starts)
        times[index].starts = start
        times[index].departs = free = start + choices[index].handling
        place += 1
    if not gated:
        quay.spills = place == quay.count
    return hours
