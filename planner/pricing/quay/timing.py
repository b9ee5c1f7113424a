"""Steps 2 and 5: when each call of a berth starts and leaves (equations 3, 4).

stays.py times any berth. Where ships only take turns at a named one, this short cut gives the same
times several times sooner.
"""

import math

from planner.model.problem import WEEK_H
from planner.pricing.jit.compiled import inlined_kernel
from planner.pricing.quay.closures import first_gap
from planner.pricing.quay.stays import long_wait, run_stays
from planner.pricing.state import State
from planner.pricing.tables import ROUNDING, Tables

_first_gap = inlined_kernel(first_gap)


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
    """Time a berth's calls, and give their vessel hours with the cost of their long waits.

    Without the gate this is step 2. With it, it is step 5, and takes `ready` from `state.times`.
    """
    if tables.berths[berth].by_stays:
        return run_stays(tables, state, berth, gated)
    hours = _take_turns(tables, state, berth, gated)
    if tables.patience_h < math.inf:
        for index in state.order[berth, : state.berths[berth].count]:
            hours += long_wait(tables, index, state.times[index].departs)
    return hours


@inlined_kernel
def _take_turns(tables: Tables, state: State, berth: int, gated: bool) -> float:
    """The times go to `state.times`."""
    quay, order = state.berths[berth], state.order[berth]
    calls, choices, times = tables.calls, state.calls, state.times
    has_closures = tables.berths[berth].closures > 0
    free, changeover_h = -math.inf, tables.changeover_h
    hours = 0.0
    for place in range(quay.count):
        index = order[place]
        choice, call = choices[index], calls[index]
        start = choice.release
        if gated and call.load > 0:
            start = max(start, times[index].ready)
        start = max(start, free)
        if has_closures:
            start = berthing_time(tables, berth, start, choice.handling)
        times[index].starts = start
        times[index].departs = departs = start + choice.handling
        hours += call.priority * (departs - call.eta)
        free = start + (choice.handling + changeover_h)

    place = 0
    free = free - WEEK_H if tables.repeating else -math.inf
    while place < quay.count and free > times[order[place]].starts:
        index = order[place]
        start = berthing_time(tables, berth, free, choices[index].handling)
        hours += calls[index].priority * (start - times[index].starts)
        times[index].starts = start
        times[index].departs = start + choices[index].handling
        free = start + (choices[index].handling + changeover_h)
        place += 1
    if not gated:
        quay.spills = place == quay.count
    return hours
