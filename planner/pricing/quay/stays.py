"""Steps 2 and 5 at a quay, or wherever the tide matters: a run along the order, stay by stay.

Each run keeps its stays. The next time, a stay is timed again only if its call has changed, or if
a changed stay lasts until its earliest start. So a move costs what it disturbs, however long the
order is. A dated plan has a run for step 2 and one for step 5. A repeating week has two for each,
and a last one to see that nothing changes.
"""

import math

from planner.model.problem import WEEK_H
from planner.pricing.jit.compiled import inlined_kernel, kernel, kernel_apart
from planner.pricing.quay.assign import move_to
from planner.pricing.quay.obstacles import (
    first_start,
    gather,
    gather_booked,
    hull,
    place_free,
    waits_to_come_in,
    with_the_tide,
)
from planner.pricing.quay.placing import soonest_position
from planner.pricing.state import State, loads
from planner.pricing.tables import NONE, ROUNDING, Records, Tables


@inlined_kernel
def last_run(tables: Tables, gated: bool) -> int:
    """The run that has the times of step 5 if `gated`, and else those of step 2."""
    if tables.repeating:
        return 3 if gated else 1
    return 1 if gated else 0


@kernel_apart
def run_stays(tables: Tables, state: State, berth: int, gated: bool) -> float:
    run = last_run(tables, gated)
    if tables.repeating and _run(tables, state, berth, run - 1, gated, False) == math.inf:
        return math.inf
    return _run(tables, state, berth, run, gated, tables.repeating)


@kernel_apart
def unsettled_hours(tables: Tables, state: State, berth: int) -> float:
    """How far one more week would move the starts of step 5."""
    run = last_run(tables, True)
    _run(tables, state, berth, run + 1, True, True)
    hours = 0.0
    for place in range(state.berths[berth].count):
        hours += abs(
            state.stays[berth, run + 1, place].starts - state.stays[berth, run, place].starts
        )
    return hours if hours > 1e3 * ROUNDING else 0.0


@kernel
def _run(tables: Tables, state: State, berth: int, run: int, gated: bool, carry: bool) -> float:
    """Gives the berth's cost. With `carry`, the run before this one is last week's.

    A trial that has lost more than its `most_rise` is given up, and must be undone.
    """
    order, count = state.order[berth], state.berths[berth].count
    stays, last_week = state.stays[berth, run], state.stays[berth, run - carry]
    changed, changeover_h = state.changed_places[berth, run], tables.changeover_h
    carried = -math.inf
    if carry and count:
        carried = last_week[count - 1].reach - WEEK_H + changeover_h
    disturbed, reach, cost = carried, -math.inf, 0.0
    first, end = changed[0] if changed[1] else count, changed[1]
    changes = state.changes[0]
    seeking, rise = bool(run == 0 and changes.seeking), 0.0
    most_rise = changes.most_rise if seeking else math.inf
    # A call that comes or goes shifts all the later ones in the order, but few of them in time.
    stirred = _stirred_until(state) if seeking and changes.berths > 1 else math.inf
    for place in range(count):
        index, stay = order[place], stays[place]
        same = stay.call == index and not state.call_touched[index]
        earliest = stay.earliest
        if gated or not same:
            earliest = _earliest(tables, state, index, gated)
        if same and earliest == stay.earliest and earliest >= disturbed and not stay.carried:
            reach = max(reach, stay.departs)
            if stay.reach != reach:
                stay.reach, first, end = reach, min(first, place), max(end, place + 1)
            cost += stay.cost
            continue
        was = (stay.low, stay.high, stay.starts, stay.worked, stay.departs, stay.cranes, stay.call)
        near = gather(tables, state, stays, place, 0.0, earliest, 0)
        stay.carried = earliest < carried
        if stay.carried:
            near = gather(tables, state, last_week, count, -float(WEEK_H), earliest, near)
        seeks = seeking and index != changes.mover and earliest < stirred + changeover_h
        time_stay(tables, state, stays, place, index, near, earliest, seeks)
        if was != (stay.low, stay.high, stay.starts, stay.worked, stay.departs, stay.cranes, index):
            disturbed = max(disturbed, max(was[4], stay.departs) + changeover_h)
        reach, cost = stay.reach, cost + stay.cost
        first, end = min(first, place), max(end, place + 1)
        planned_departure = state.calls[index].planned_departure
        if stay.departs != planned_departure or state.call_touched[index]:
            stirred = max(stirred, stay.departs, planned_departure)
        rise += tables.calls[index].priority * (stay.departs - planned_departure)
        if rise > most_rise:
            cost = math.inf
            break
    # What lies beyond the order must not pass for a timed stay when the order grows again.
    place = count
    while place < len(stays) and stays[place].call != NONE:
        stays[place].call, end = NONE, max(end, place + 1)
        place += 1
    changed[0], changed[1] = min(first, count), end
    return cost


@kernel
def _stirred_until(state: State) -> float:
    """When the last of the touched calls was to leave."""
    hour = -math.inf
    for index in state.touched_calls[: state.changes[0].calls]:
        hour = max(hour, state.calls[index].planned_departure)
    return hour


@inlined_kernel
def _earliest(tables: Tables, state: State, index: int, gated: bool) -> float:
    choice, call = state.calls[index], tables.calls[index]
    if not gated:
        return float(choice.release)
    if call.recorded:
        return float(call.recorded_starts)
    floor: float = choice.planned if tables.berths[choice.berth].length > 0 else choice.release
    return max(floor, state.times[index].ready) if loads(tables, index) else floor


@kernel_apart
def time_stay(
    tables: Tables,
    state: State,
    stays: Records,
    place: int,
    index: int,
    near: int,
    earliest: float,
    seeks: bool,
) -> None:
    """Write the call's stay at `place`. `near` stays have been gathered."""
    choice, call, stay = state.calls[index], tables.calls[index], stays[place]
    berth, tide = choice.berth, waits_to_come_in(tables, index)
    quay = tables.berths[berth]
    if quay.booked_cranes:
        near = gather_booked(tables, state, berth, earliest, near)
    seeks = seeks and quay.length > 0 and not call.position_pinned
    while True:
        metres = hull(tables, index, berth, choice.position)
        clear, blocked = earliest, False
        if not call.recorded:
            clear = place_free(state, near, metres[0], metres[1], earliest)
            seeks = seeks and (clear > earliest or quay.closures > 0)
            if choice.cranes or quay.closures:
                clear, blocked = first_start(
                    tables, state, index, near, metres, clear, choice.handling, False
                )
        start = clear
        if tide:
            start, blocked = first_start(
                tables, state, index, near, metres, clear, choice.handling, True
            )
        if not (seeks and (clear > earliest or blocked)):
            break
        start_here, seeks = math.inf if blocked else start, False
        position = soonest_position(tables, state, index, near, earliest, start_here)
        if position == choice.position:
            break
        move_to(tables, state, index, position)
    stay.call, stay.cranes, stay.blocked = index, choice.cranes, blocked
    stay.low, stay.high = metres
    stay.earliest, stay.clear, stay.starts = earliest, clear, start
    stay.worked = start + choice.handling
    stay.departs = with_the_tide(tables, index, stay.worked)
    stay.reach = max(stays[place - 1].reach, stay.departs) if place else stay.departs
    stay.cost = call.priority * (stay.departs - call.eta) + long_wait(tables, index, stay.departs)


@inlined_kernel
def long_wait(tables: Tables, index: int, departure: float) -> float:
    """What a delay beyond `patience_h` adds to the objective."""
    call = tables.calls[index]
    over: float = departure - call.eta - call.quickest - tables.patience_h
    return float(call.priority * over * over / tables.patience_h) if over > 0 else 0.0


@kernel_apart
def settle_stays(state: State, berth: int, keeping: bool) -> None:
    """Make the trial's stays and the kept ones alike."""
    source, target = (state.stays, state.kept_stays) if keeping else (state.kept_stays, state.stays)
    for run in range(state.stays.shape[1]):
        changed = state.changed_places[berth, run]
        for place in range(changed[0], changed[1]):
            target[berth, run, place] = source[berth, run, place]
        changed[0] = changed[1] = 0
