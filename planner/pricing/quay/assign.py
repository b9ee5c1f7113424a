"""Giving a call its place, cranes and zone, and so its handling time (step 1)."""

import math

from planner.model.limits import MAX_CRANES
from planner.pricing.jit.compiled import inlined_kernel, kernel, kernel_apart
from planner.pricing.quay.handling import handling_hours, metres_along, with_fewer_cranes
from planner.pricing.state import State, touch_call, touch_order
from planner.pricing.tables import NONE, Tables
from planner.pricing.yard.parts import whole_load

_handling_hours = inlined_kernel(handling_hours)
_with_fewer_cranes, _metres_along = inlined_kernel(with_fewer_cranes), inlined_kernel(metres_along)


@inlined_kernel
def assign(tables: Tables, state: State, index: int, berth: int, zone: int) -> None:
    """At a quay it keeps its position and its cranes: `enter` and the moves set those."""
    choice, call = state.calls[index], tables.calls[index]
    if tables.by_parts and zone != choice.zone:
        whole_load(tables, state, index, zone)
    choice.berth = berth
    choice.zone = zone
    if tables.berths[berth].by_stays or tables.by_parts:
        move_to(tables, state, index, choice.position)
    else:
        ratio = 1.0 if zone == NONE else tables.ratio[berth, zone]
        work = tables.work[index, berth]
        choice.handling = _handling_hours(tables.mooring_h, work, ratio, tables.distance_effect)
    choice.release = call.kept_release if choice.keeps else call.release
    touch_call(state, index)
    touch_order(state, berth)


@kernel_apart
def move_to(tables: Tables, state: State, index: int, position: float) -> None:
    choice = state.calls[index]
    choice.position = position
    choice.handling = handling_at(tables, state, index, position)
    choice.excess = float(choice.cranes + (MAX_CRANES + 1) * max(0, choice.parts - 1))
    if (
        not tables.has_cargo
        and tables.calls[index].load > 0
        and tables.berths[choice.berth].length > 0
    ):
        # With the berths alone, a load would rather be near some zone.
        least = math.inf
        for zone in range(len(tables.room)):
            least = min(least, zone_ratio(tables, index, choice.berth, zone, position))
        choice.excess = tables.calls[index].load * (least - 1)
    touch_call(state, index)


@inlined_kernel
def zone_ratio(tables: Tables, index: int, berth: int, zone: int, position: float) -> float:
    quay = tables.berths[berth]
    ratio: float = tables.ratio[berth, zone]
    if quay.length > 0:
        high = position + tables.calls[index].length
        ratio += _metres_along(tables.opposite[berth, zone], position, high) / quay.nearest_m
    return ratio


@kernel
def handling_at(tables: Tables, state: State, index: int, position: float) -> float:
    choice = state.calls[index]
    if tables.calls[index].set_stay >= 0:
        return float(tables.calls[index].set_stay)
    work, most = tables.work[index, choice.berth], tables.most_cranes[index, choice.berth]
    if 0 < choice.cranes < most:
        work = _with_fewer_cranes(
            work, tables.crane_powers[most], tables.crane_powers[choice.cranes]
        )
    ratio = 1.0
    if choice.parts > 1:
        ratio = 0.0
        for part in state.parts[index, : choice.parts]:
            ratio += part.teu * zone_ratio(tables, index, choice.berth, part.zone, position)
        ratio = max(1.0, ratio / tables.calls[index].load)
    elif choice.zone != NONE:
        ratio = zone_ratio(tables, index, choice.berth, choice.zone, position)
    return _handling_hours(tables.mooring_h, work, ratio, tables.distance_effect)


@kernel_apart
def enter(tables: Tables, state: State, index: int, berth: int, position: float) -> None:
    """Make ready to `assign` a call to another berth: near `position`, with its most cranes."""
    choice, pinned = state.calls[index], tables.calls[index].pinned_cranes
    most = tables.most_cranes[index, berth]
    choice.cranes = min(pinned, most) if pinned else most
    choice.position = choice.excess = 0.0
    if tables.berths[berth].length > 0:
        choice.position = usable_position(tables, index, berth, position)


@inlined_kernel
def usable_position(tables: Tables, index: int, berth: int, position: float) -> float:
    """The nearest that a planner may choose."""
    call = tables.calls[index]
    if call.position_pinned:
        return float(call.pinned_position)
    return allowed_position(tables, index, berth, position)


@kernel
def allowed_position(tables: Tables, index: int, berth: int, position: float) -> float:
    """The nearest that the rules allow."""
    at, nearest = index * len(tables.berths) + berth, math.inf
    for stretch in range(tables.stretch_ends[at], tables.stretch_ends[at + 1]):
        there = min(max(position, tables.stretches[stretch, 0]), tables.stretches[stretch, 1])
        if abs(there - position) < abs(nearest - position):
            nearest = there
    return nearest


@inlined_kernel
def rank_zones(tables: Tables, state: State, index: int, berth: int) -> None:
    """Make `ranked_zone` answer for this call, at its position."""
    if tables.berths[berth].length > 0:
        _sort_zones(tables, state, index, berth)


@inlined_kernel
def ranked_zone(tables: Tables, state: State, berth: int, rank: int) -> int:
    """The nearest has rank 0."""
    if tables.berths[berth].length > 0:
        return int(state.zone_ranks[rank])
    return int(tables.zones_by_distance[berth, rank])


@kernel_apart
def _sort_zones(tables: Tables, state: State, index: int, berth: int) -> None:
    usual, zones, ratios = tables.zones_by_distance[berth], state.zone_ranks, state.zone_ratios
    for count in range(len(usual)):
        at = count
        ratio = zone_ratio(tables, index, berth, usual[count], state.calls[index].position)
        while at > 0 and ratios[at - 1] > ratio:
            zones[at], ratios[at] = zones[at - 1], ratios[at - 1]
            at -= 1
        zones[at], ratios[at] = usual[count], ratio
