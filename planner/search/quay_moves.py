"""Local search: the moves along a quay, and those that share out its cranes.

Most are followed by seeking, in which each ship that is then delayed takes the position from which
she is done soonest. So one move can open a gap, and the ships behind it close up.
"""

from planner.pricing.jit.compiled import inlined_kernel, kernel
from planner.pricing.quay.assign import assign, usable_position
from planner.pricing.state import State, loads
from planner.pricing.tables import NONE, Tables
from planner.search.chance import Dice, below, nudge, uniform
from planner.search.dividing import share_zone
from planner.search.order import place_of, shift_place
from planner.search.yard_moves import near_zone

# The chance that the others seek after a move, and that a ship which moves takes a nearby zone.
SEEK, REZONE = 0.85, 0.7
# How far apart in the order two calls may be to be changed together.
REACH = 8


@inlined_kernel
def let_others_seek(tables: Tables, state: State, dice: Dice, mover: int) -> None:
    if tables.has_quay and uniform(dice) < SEEK:
        state.changes[0].seeking, state.changes[0].mover = 1, mover


@kernel
def _movable(tables: Tables, state: State, index: int) -> bool:
    at_quay = tables.berths[state.calls[index].berth].length > 0
    return bool(at_quay and not tables.calls[index].position_pinned)


@kernel
def _put(tables: Tables, state: State, dice: Dice, index: int, position: float) -> None:
    choice, call = state.calls[index], tables.calls[index]
    was, zone = choice.position, choice.zone
    choice.position = usable_position(tables, index, choice.berth, position)
    far = abs(choice.position - was) > call.length / 2
    if far and loads(tables, index) and call.pinned_zone == NONE and uniform(dice) < REZONE:
        zone = near_zone(tables, state, dice, index, choice.berth)
        if tables.max_parts > 1:
            share_zone(tables, state, dice, index, zone)
    assign(tables, state, index, choice.berth, zone)


@kernel
def _fellow(state: State, dice: Dice, berth: int, place: int) -> int:
    """The place of a call that is near in the order, or NONE."""
    other = place + (1 + below(dice, 1 + below(dice, REACH))) * (2 * below(dice, 2) - 1)
    return other if 0 <= other < state.berths[berth].count else NONE


@kernel
def _take_turn(state: State, dice: Dice, index: int, place: int) -> None:
    """Its turn becomes that of some time from its ETA to its present berthing."""
    choice, order = state.calls[index], state.order[state.calls[index].berth]
    hour = choice.release + max(0.0, 2 * uniform(dice) - 1) * (choice.planned - choice.release)
    target = place
    while target > 0 and state.calls[order[target - 1]].planned >= hour:
        target -= 1
    shift_place(state, choice.berth, place, target)


@kernel
def move_along(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    """The call takes another position: beside a ship, at an end, by a zone, or anywhere."""
    if not _movable(tables, state, index):
        return False
    choice, length, place = state.calls[index], tables.calls[index].length, place_of(state, index)
    berth, draw, above = choice.berth, uniform(dice), uniform(dice) < 0.5
    position = tables.berths[berth].length if above else 0.0
    if draw < 0.55:
        other = _fellow(state, dice, berth, place)
        if other != NONE:
            stay = state.stays[berth, 0, other]
            gap = tables.clearance_m
            position = stay.high + gap if above else stay.low - gap - length
            if draw < 0.12:
                position = stay.high - length if above else stay.low
    elif draw < 0.75 and len(tables.room):
        zone = choice.zone if choice.zone != NONE and draw < 0.7 else below(dice, len(tables.room))
        mark = tables.opposite[berth, zone]
        position = (
            min(max(choice.position, mark - length), mark) if draw < 0.65 else mark - above * length
        )
    elif draw > 0.93:
        position = float(below(dice, int(tables.berths[berth].length) + 1))
    if usable_position(tables, index, berth, position) == choice.position:
        return False
    _put(tables, state, dice, index, position)
    if uniform(dice) < 0.4:
        _take_turn(state, dice, index, place)
    let_others_seek(tables, state, dice, index)
    return True


@kernel
def jump_queue(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    """A call that waits goes ahead in the order, and seeks like the others."""
    choice = state.calls[index]
    if tables.berths[choice.berth].length == 0 or choice.planned <= choice.release:
        return False
    _take_turn(state, dice, index, place_of(state, index))
    let_others_seek(tables, state, dice, NONE)
    return True


@kernel
def give_way(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    """The call goes after those that berth during its stay, or now and then after many more."""
    choice = state.calls[index]
    if tables.berths[choice.berth].length == 0:
        return False
    order, place = state.order[choice.berth], place_of(state, index)
    hour = choice.planned + choice.handling * (1 + 4 * uniform(dice) ** 3) * uniform(dice)
    target = place + 1
    if uniform(dice) < 0.1:
        target += below(dice, min(state.berths[choice.berth].count - target, 8 * REACH))
    while (
        target + 1 < state.berths[choice.berth].count
        and state.calls[order[target + 1]].planned < hour
    ):
        target += 1
    if target >= state.berths[choice.berth].count:
        return False
    shift_place(state, choice.berth, place, target)
    let_others_seek(tables, state, dice, NONE)
    return True


@kernel
def change_places(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    """A call that waits takes the turn and the metres of one that berths meanwhile.

    In a jam the best plans leave a few long stays until last. This move tries other ships for that.
    """
    choice, place = state.calls[index], place_of(state, index)
    order, first = state.order[choice.berth], place
    while first > 0 and state.calls[order[first - 1]].planned_departure > choice.release:
        first -= 1
    if first == place or choice.planned <= choice.release or not _movable(tables, state, index):
        return False
    at = first + below(dice, place - first)
    other, position = order[at], choice.position
    if not _movable(tables, state, other):
        return False
    _put(tables, state, dice, index, state.calls[other].position)
    _put(tables, state, dice, other, position)
    order[place], order[at] = other, index
    let_others_seek(tables, state, dice, NONE)
    return True


@kernel
def swap_positions(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    """Two calls exchange their metres, and sometimes their turns."""
    choice, place = state.calls[index], place_of(state, index)
    berth, order = choice.berth, state.order[choice.berth]
    at = _fellow(state, dice, berth, place)
    if at == NONE or not (_movable(tables, state, index) and _movable(tables, state, order[at])):
        return False
    other, ours, theirs = order[at], state.stays[berth, 0, place], state.stays[berth, 0, at]
    longer = tables.calls[index].length - tables.calls[other].length
    # They keep to the outer ends of what the two had, or both to the same side.
    draw, is_lower = uniform(dice), ours.low < theirs.low
    we_align_high, they_align_high = (
        (is_lower, not is_lower) if draw < 0.6 else (draw < 0.8, draw < 0.8)
    )
    _put(tables, state, dice, index, theirs.low - longer * we_align_high)
    _put(tables, state, dice, other, ours.low + longer * they_align_high)
    if uniform(dice) < 0.5:
        order[place], order[at] = other, index
    let_others_seek(tables, state, dice, index if uniform(dice) < 0.5 else NONE)
    return True


@kernel
def mirror(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    """The calls from this one on are turned end for end: on the whole quay, or on one side."""
    choice = state.calls[index]
    berth, place = choice.berth, place_of(state, index)
    low, high, count = 0.0, tables.berths[berth].length, state.berths[berth].count
    if high == 0:
        return False
    draw, stay = uniform(dice), state.stays[berth, 0, place]
    if draw < 0.25:
        low = stay.low
    elif draw < 0.5:
        high = stay.high
    for at in range(place, min(count, place + 2 + below(dice, 1 + below(dice, 6 * REACH)))):
        one = state.stays[berth, 0, at]
        if low <= one.low and one.high <= high and _movable(tables, state, one.call):
            _put(tables, state, dice, one.call, low + high - one.high)
    let_others_seek(tables, state, dice, NONE)
    return True


@kernel
def _add_cranes(tables: Tables, state: State, index: int, more: int) -> bool:
    choice = state.calls[index]
    cranes = min(max(choice.cranes + more, 1), tables.most_cranes[index, choice.berth])
    if cranes == choice.cranes or tables.calls[index].pinned_cranes:
        return False
    choice.cranes = cranes
    assign(tables, state, index, choice.berth, choice.zone)
    return True


@kernel
def recrane(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    """The call gets more cranes or fewer, often from or for a call of about the same time."""
    berth, more = state.calls[index].berth, nudge(dice, 3)
    if not _add_cranes(tables, state, index, more):
        return False
    place, draw = place_of(state, index), uniform(dice)
    at = _fellow(state, dice, berth, place)
    if draw < 0.6 and at != NONE:
        _add_cranes(tables, state, state.order[berth, at], -more)
    if draw < 0.15 or draw > 0.85:
        _take_turn(state, dice, index, place)
    let_others_seek(tables, state, dice, NONE)
    return True
