"""Local search: the moves that change berths and their order.

Each is given a call to start from, and says whether it found anything to change.
"""

import math

from planner.pricing.jit.compiled import kernel
from planner.pricing.quay.assign import assign, enter
from planner.pricing.state import State, loads
from planner.pricing.tables import NONE, Ints, Tables
from planner.search.chance import Dice, below, nudge, uniform
from planner.search.dividing import can_rezone
from planner.search.order import place_at, place_of, resize, shift_place
from planner.search.yard_moves import zone_after_move

# For a swap of roles: how many calls are looked at, and how far off in ETA order for each place.
CANDIDATES, ROLES_PER_PLACE = 5, 3


@kernel
def reorder(state: State, dice: Dice, index: int) -> bool:
    """The call goes a few places forward or back at its berth."""
    berth, place = state.calls[index].berth, place_of(state, index)
    count = state.berths[berth].count
    target = place + nudge(dice, min(count - 1, 4))
    if not 0 <= target < count:
        return False
    shift_place(state, berth, place, target)
    return True


@kernel
def relocate(tables: Tables, state: State, dice: Dice, spare: Ints, index: int) -> bool:
    """The call goes to another berth, at about its present time or its ETA."""
    choice = state.calls[index]
    other, place = _other_berth(tables, dice, index, choice.berth), place_of(state, index)
    if other == NONE:
        return False
    hour = choice.planned if uniform(dice) < 0.5 else choice.release
    at = _near(state, dice, other, hour + choice.handling / 2)
    return _exchange(tables, state, dice, spare, (choice.berth, place, place + 1), (other, at, at))


@kernel
def trade(tables: Tables, state: State, dice: Dice, spare: Ints, index: int) -> bool:
    """The call, or it and the next, change places with one or two at another berth."""
    choice = state.calls[index]
    berth, place = choice.berth, place_of(state, index)
    other = _other_berth(tables, dice, index, berth)
    if other == NONE or state.berths[other].count == 0:
        return False
    count = state.berths[other].count
    at = min(_near(state, dice, other, choice.planned), count - 1)
    end = min(place + 1 + (uniform(dice) < 0.25), state.berths[berth].count)
    other_end = min(at + 1 + (uniform(dice) < 0.25), count)
    return _exchange(tables, state, dice, spare, (berth, place, end), (other, at, other_end))


@kernel
def displace(tables: Tables, state: State, dice: Dice, spare: Ints, index: int) -> bool:
    """A trade or a relocation, after which a call that was in the way moves too."""
    berth, place = state.calls[index].berth, place_of(state, index)
    draw = uniform(dice)
    if draw < 0.3:
        if not relocate(tables, state, dice, spare, index):
            return False
        berth = state.calls[index].berth
        place = place_of(state, index) + nudge(dice, 4)
        if not 0 <= place < state.berths[berth].count:
            return False
    elif not trade(tables, state, dice, spare, index):
        return False
    displaced = state.order[berth, place]
    if draw < 0.5:
        return relocate(tables, state, dice, spare, displaced)
    if draw < 0.85:
        return trade(tables, state, dice, spare, displaced)
    return reorder(state, dice, displaced if draw < 0.92 else index)


@kernel
def swap_stretch(tables: Tables, state: State, dice: Dice, spare: Ints, index: int) -> bool:
    """Two berths exchange all their calls over a stretch of time, or from the call on."""
    choice = state.calls[index]
    berth, place = choice.berth, place_of(state, index)
    other = _other_berth(tables, dice, index, berth)
    if other == NONE:
        return False
    at = _near(state, dice, other, choice.planned)
    end, other_end = state.berths[berth].count, state.berths[other].count
    stop = place + 1 + below(dice, end - place + 2)
    if stop < end:
        end = stop
        resumes = state.calls[state.order[berth, stop]].planned
        other_end = max(at, _near(state, dice, other, resumes))
    return _exchange(tables, state, dice, spare, (berth, place, end), (other, at, other_end))


@kernel
def swap_roles(tables: Tables, state: State, dice: Dice, index: int) -> bool:
    """Two calls that are alike exchange their turns, their zones and their openings.

    The yard and the gate then hardly notice, however far apart in time the two are.
    """
    other = _most_alike(tables, state, dice, index)
    if other == NONE:
        return False
    one, two = state.calls[index], state.calls[other]
    berth, other_berth, zone, other_zone = one.berth, two.berth, one.zone, two.zone
    if not (tables.usable[index, other_berth] and tables.usable[other, berth]):
        return False
    if tables.berths[berth].length + tables.berths[other_berth].length > 0:
        return False
    place, other_place = place_of(state, index), place_of(state, other)
    state.order[berth, place], state.order[other_berth, other_place] = other, index
    if can_rezone(tables, index) and can_rezone(tables, other):
        zone, other_zone = other_zone, zone
        one.opens, two.opens = two.opens, one.opens
    assign(tables, state, index, other_berth, zone)
    assign(tables, state, other, berth, other_zone)
    return True


@kernel
def _most_alike(tables: Tables, state: State, dice: Dice, index: int) -> int:
    """Of a few calls nearby, the one with which an exchange of turns would disturb least."""
    one, alike, least = state.calls[index], NONE, math.inf
    for _ in range(CANDIDATES):
        other = index + nudge(dice, ROLES_PER_PLACE * tables.places)
        if not 0 <= other < len(state.calls):
            continue
        two = state.calls[other]
        too_soon = max(0.0, one.release - two.planned, two.release - one.planned)
        unlike = too_soon + abs(one.handling - two.handling)
        if unlike < least:
            alike, least = other, unlike
    return alike


@kernel
def _other_berth(tables: Tables, dice: Dice, index: int, berth: int) -> int:
    call = tables.calls[index]
    for attempt in range(4):
        count = call.quick_berths if attempt < 2 and uniform(dice) < 0.8 else call.usable_berths
        other: int = tables.berths_by_speed[index, below(dice, count)]
        if other != berth:
            return other
    return NONE


@kernel
def _near(state: State, dice: Dice, berth: int, hour: float) -> int:
    """The place at this hour, usually. Any place can come up, so every plan can be reached."""
    place, count = place_at(state, berth, hour), state.berths[berth].count
    draw = uniform(dice)
    if draw < 0.3:
        place += nudge(dice, count if draw < 0.03 else 1)
    near: int = min(max(place, 0), count)
    return near


@kernel
def _exchange(
    tables: Tables,
    state: State,
    dice: Dice,
    spare: Ints,
    one: tuple[int, int, int],
    two: tuple[int, int, int],
) -> bool:
    """Swap two runs of calls, each given as its berth, first place and end."""
    (berth, place, end), (other, at, other_end) = one, two
    leaving, coming = end - place, other_end - at
    for step in range(leaving):
        spare[step] = state.order[berth, place + step]
        if not tables.usable[spare[step], other]:
            return False
    for step in range(coming):
        spare[leaving + step] = state.order[other, at + step]
        if not tables.usable[spare[leaving + step], berth]:
            return False
    resize(state, berth, end, coming - leaving)
    resize(state, other, other_end, leaving - coming)
    for step in range(leaving + coming):
        index = spare[step]
        target, position = (other, at + step) if step < leaving else (berth, place + step - leaving)
        state.order[target, position] = index
        zone = state.calls[index].zone
        if tables.has_quay:
            # She takes the metres of the call that leaves her turn, or else any.
            metres = uniform(dice) * tables.berths[target].length
            opposite = step + leaving if step < leaving else step - leaving
            if opposite < (leaving + coming if step < leaving else leaving) and uniform(dice) < 0.8:
                metres = state.kept_calls[spare[opposite]].position
            enter(tables, state, index, target, metres)
            state.changes[0].seeking, state.changes[0].mover = 1, NONE
        if loads(tables, index):
            zone = zone_after_move(tables, state, dice, index, target, leaving + coming)
        assign(tables, state, index, target, zone)
    return True
