"""Local search: the moves that change zones and windows."""

import math

from planner.pricing.hour_numbers import listed_hour, ordinal
from planner.pricing.jit.compiled import kernel
from planner.pricing.quay.assign import assign, rank_zones, ranked_zone
from planner.pricing.state import State, loads, touch_call
from planner.pricing.tables import LATER, NONE, PRICED_PROMISE, PROMISED, SOONER, Tables
from planner.pricing.yard.parts import take_given
from planner.search.chance import Dice, below, nudge, uniform
from planner.search.dividing import can_rezone, share_zone
from planner.search.windows import AS_SOON_AS_THERE_IS_ROOM, open_hour

# How far apart in ETA order two calls may be to be changed together, for each place there is.
NEIGHBOURS_PER_BERTH = 3


@kernel
def near_zone(tables: Tables, state: State, dice: Dice, index: int, berth: int) -> int:
    """Usually one of the nearest, and the farther the rarer."""
    rank_zones(tables, state, index, berth)
    rank = below(dice, tables.berths[berth].nearest + 1)
    while rank > 0 and uniform(dice) < 0.45:
        rank += 1
    return ranked_zone(tables, state, berth, rank % len(tables.room))


@kernel
def zone_after_move(
    tables: Tables, state: State, dice: Dice, index: int, berth: int, movers: int
) -> int:
    """The zone for a call that is going to `berth`, as one of several `movers`."""
    choice = state.calls[index]
    zone: int = choice.zone
    draw = uniform(dice) * movers
    if draw < 0.12 or tables.calls[index].pinned_zone != NONE:
        return zone
    if draw < 0.24 or tables.berths[berth].length + tables.berths[choice.berth].length > 0:
        return near_zone(tables, state, dice, index, berth)
    if choice.keeps and draw < 0.6:
        return zone
    # The zone that is to the new berth what the old was to the old, so that loads which fitted
    # together still do.
    rank = 0
    while tables.zones_by_distance[choice.berth, rank] != zone:
        rank += 1
    alike: int = tables.zones_by_distance[berth, rank if draw > 0.5 else 0]
    return alike


@kernel
def rezone(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    """The call takes another zone. Sometimes a neighbour there takes its old one."""
    if not can_rezone(tables, index):
        return False
    choice = state.calls[index]
    old, zone = choice.zone, near_zone(tables, state, dice, index, choice.berth)
    if tables.max_parts > 1:
        share_zone(tables, state, dice, index, zone)
        return True
    if zone == old:
        return False
    if uniform(dice) < 0.4:
        other = _neighbour(tables, state, dice, index, zone)
        if other != NONE and can_rezone(tables, other):
            assign(tables, state, other, state.calls[other].berth, old)
    assign(tables, state, index, choice.berth, zone)
    if uniform(dice) < 0.5:
        spread_out(tables, state, dice, index)
    return True


@kernel
def spread_out(tables: Tables, state: State, dice: Dice, index: int) -> None:
    """The call's window takes all the room it can, and so may the next ones in its old zone.

    A farther zone is only worth its handling for the longer windows that it allows. Left to find
    those an hour at a time, the search would have given up the zone first.
    """
    if tables.by_parts or not loads(tables, index):
        return
    state.calls[index].opens = AS_SOON_AS_THERE_IS_ROOM
    other, wanted = index, below(dice, 4)
    for _ in range(min(2 * NEIGHBOURS_PER_BERTH * tables.places, len(state.calls) - 1)):
        other = other + 1 if other + 1 < len(state.calls) else 0
        if wanted > 0 and state.calls[other].zone == state.kept_calls[index].zone:
            state.calls[other].opens = AS_SOON_AS_THERE_IS_ROOM
            touch_call(state, other)
            wanted -= 1


@kernel
def _neighbour(tables: Tables, state: State, dice: Dice, index: int, zone: int) -> int:
    """Another call of about the same time: in `zone`, or anywhere if that is NONE."""
    count = len(state.calls)
    reach = min(NEIGHBOURS_PER_BERTH * tables.places, count)
    other, step = index + below(dice, 2 * reach + 1) - reach, 2 * below(dice, 2) - 1
    other %= count
    for _ in range(min(2 * reach, count)):
        if other != index and (zone == NONE or state.calls[other].zone == zone):
            return other
        other += step
        other = 0 if other == count else count - 1 if other < 0 else other
    return NONE


@kernel
def _shift_opening(tables: Tables, state: State, index: int, open_hours: int) -> bool:
    choice = state.calls[index]
    if not loads(tables, index) or choice.keeps:
        return False
    choice.opens = open_hour(tables, ordinal(tables, choice.opens) + open_hours)
    if tables.lists_openings:
        choice.opens = listed_hour(
            tables, tables.openings, choice.opens, LATER if open_hours > 0 else SOONER
        )
    touch_call(state, index)
    return True


@kernel
def _step(tables: Tables, state: State, dice: Dice, index: int) -> int:
    """Open hours to move an opening by: in proportion to its window, and now and then any."""
    choice = state.calls[index]
    reach = tables.max_stay_h if uniform(dice) < 0.07 else 3 + (choice.closes - choice.opens) // 5
    return nudge(dice, reach)


@kernel
def reopen(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    if not _shift_opening(tables, state, index, _step(tables, state, dice, index)):
        return False
    if tables.max_parts > 1 and can_rezone(tables, index) and uniform(dice) < 0.3:
        share_zone(tables, state, dice, index, state.calls[index].zone)
    return True


@kernel
def reopen_two(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    """One window opens sooner and another later: often two that compete for one zone."""
    zone = state.calls[index].zone if uniform(dice) < 0.3 else NONE
    other = _neighbour(tables, state, dice, index, zone)
    if other == NONE:
        return False
    if tables.calls[other].trucks > tables.calls[index].trucks:
        index, other = other, index
    # The smaller call goes as much farther as keeps the mean time of all arrivals.
    step = _step(tables, state, dice, index)
    times = min(6.0, (tables.calls[index].trucks + 1) / (tables.calls[other].trucks + 1))
    back = -math.floor(step * times + uniform(dice))
    return _shift_opening(tables, state, index, step) and _shift_opening(tables, state, other, back)


@kernel
def reclose(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    """The window closes elsewhere within the slack. Sometimes its opening goes along."""
    choice = state.calls[index]
    if not loads(tables, index) or choice.keeps:
        return False
    step = nudge(dice, tables.cutoff_slack_h)
    if tables.lists_closes:
        step = (
            listed_hour(tables, tables.closes, choice.closes + step, LATER if step > 0 else SOONER)
            - choice.closes
        )
    choice.closes += step
    if uniform(dice) < 0.4:
        choice.opens += step
    touch_call(state, index)
    return True


@kernel
def reconsider_promise(tables: Tables, state: State, index: int) -> bool:
    """Give up an announced window, or go back to it."""
    choice, call = state.calls[index], tables.calls[index]
    if call.promise != PRICED_PROMISE or not loads(tables, index):
        return False
    choice.keeps = 1 - choice.keeps
    back = choice.keeps and call.promised_zone != NONE and call.pinned_zone == NONE
    if back:
        take_given(tables, state, index, PROMISED)
    assign(tables, state, index, choice.berth, choice.zone)
    return True
