"""Steps 1 and 2: how long a call lies at its berth, and when it can berth."""

import math

from planner.model.problem import WEEK_H
from planner.pricing.compiled import inlined_kernel
from planner.pricing.gate import cargo_ready
from planner.pricing.state import State, touch_call, touch_order
from planner.pricing.tables import NONE, ROUNDING, Tables


@inlined_kernel
def assign(tables: Tables, state: State, index: int, berth: int, zone: int) -> None:
    """Give a call its berth and zone, and so its handling time (equation 2)."""
    choice, call = state.calls[index], tables.calls[index]
    choice.berth = berth
    choice.zone = zone
    ratio = 1.0 if zone == NONE else tables.ratio[berth, zone]
    choice.handling = tables.mooring_h + ratio * tables.work[index, berth]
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
    start = earliest
    for closure in range(quay.closures):
        if start + handling <= weeks + tables.closures[berth, closure, 0] + ROUNDING:
            break
        start = max(start, weeks + tables.closures[berth, closure, 1])
    return start


@inlined_kernel
def run_order(tables: Tables, state: State, berth: int, gated: bool) -> float:
    """Time a berth's calls into `times.starts`, and give their vessel hours (equations 3, 4).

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
        free = start + choice.handling
        hours += call.priority * (free - call.eta)

    place = 0
    free = free - WEEK_H if tables.repeating else -math.inf
    while place < quay.count and free > times[order[place]].starts:
        index = order[place]
        start = berthing_time(tables, berth, free, choices[index].handling)
        hours += calls[index].priority * (start - times[index].starts)
        times[index].starts = start
        free = start + choices[index].handling
        place += 1
    if not gated:
        quay.spills = place == quay.count
    return hours
