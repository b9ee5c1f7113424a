"""Local search: windows give way to a load that a move has put in a full zone.

Windows grow until the yard is full. If they never shrank to let a load in, almost every move of a
ship would overfill a zone.
"""

from planner.model.problem import WEEK_H
from planner.pricing.hour_numbers import slot_of
from planner.pricing.jit.compiled import kernel, kernel_apart
from planner.pricing.state import State
from planner.pricing.tables import NONE, Tables
from planner.pricing.yard.room import hold
from planner.search.chance import Dice, below
from planner.search.windows import latest_opening, next_opening

# How many windows may give way to one load, and how far from it in ETA order, for each place.
MOST_GIVING_WAY, REACH_PER_PLACE = 3, 5


@kernel_apart
def make_room(tables: Tables, state: State, dice: Dice) -> None:
    """For loads that lie whole in one zone. It stops at the first that no room can be made for."""
    for index in state.touched_calls[: state.changes[0].calls]:
        choice = state.calls[index]
        hour = choice.held_to - 1
        for _ in range(MOST_GIVING_WAY if choice.held_zone != NONE else 0):
            if state.totals[0].overflow <= state.kept_totals[0].overflow:
                return
            while hour >= choice.held_from and state.free[choice.zone, slot_of(tables, hour)] >= 0:
                hour -= 1
            if hour < choice.held_from:
                break
            if not _open_one_after(tables, state, dice, index, hour):
                return


@kernel
def _open_one_after(tables: Tables, state: State, dice: Dice, index: int, hour: int) -> bool:
    """Some load that shares the call's zone in this hour comes after it, if one may."""
    count = len(state.calls)
    reach = min(2 * REACH_PER_PLACE * tables.places, count)
    first, turn = index + count - reach // 4, below(dice, reach)
    for _ in range(reach):
        turn = turn + 1 if turn + 1 < reach else 0
        other = first + turn
        other -= count * ((other >= count) + (other >= 2 * count))
        rival = state.calls[other]
        if rival.held_zone != state.calls[index].zone or rival.keeps:
            continue
        since = (hour - rival.held_from) % WEEK_H if tables.repeating else hour - rival.held_from
        if 0 <= since < rival.closes - rival.held_from:
            opens = next_opening(tables, rival.held_from + since + 1)
            if opens <= latest_opening(tables, other, rival.closes):
                rival.opens = opens
                hold(tables, state, other, rival.zone, opens, rival.held_to)
                return True
    return False
