"""Local search: dividing loads anew once a move's times and windows are known."""

from planner.pricing.jit.compiled import kernel, kernel_apart
from planner.pricing.quay.assign import assign, rank_zones, ranked_zone
from planner.pricing.state import State, loads
from planner.pricing.tables import NONE, Tables
from planner.pricing.yard.dividing import divide, overflows
from planner.pricing.yard.parts import whole_load
from planner.search.chance import Dice, below, uniform


@kernel
def can_rezone(tables: Tables, index: int) -> bool:
    return bool(loads(tables, index) and tables.calls[index].pinned_zone == NONE)


@kernel
def unfill(tables: Tables, state: State, index: int, zone: int) -> None:
    """Have `divide_loads` give the call new parts, beginning in this zone."""
    whole_load(tables, state, index, zone)
    assign(tables, state, index, state.calls[index].berth, zone)


@kernel_apart
def divide_loads(tables: Tables, state: State, dice: Dice) -> bool:
    """Those that a move left unfilled, and those that it made overflow. Says if there was any."""
    count, backwards, divided = state.changes[0].calls, uniform(dice) < 0.5, False
    for number in range(count):
        index = state.touched_calls[count - 1 - number if backwards else number]
        choice = state.calls[index]
        spilt = state.totals[0].overflow > state.kept_totals[0].overflow
        if choice.unfilled or (
            spilt and can_rezone(tables, index) and overflows(tables, state, index)
        ):
            divide(tables, state, index, choice.held_to, choice.zone if choice.unfilled else NONE)
            assign(tables, state, index, choice.berth, choice.zone)
            divided = True
    return divided


@kernel_apart
def share_zone(tables: Tables, state: State, dice: Dice, index: int, zone: int) -> None:
    """The call begins in this zone. Up to three that have it meanwhile are divided again too.

    A load that overflows may instead clear its own zones of others: it may need them empty.
    """
    choice, calls = state.calls[index], len(state.calls)
    wanted, reach = below(dice, 4), min(4 * tables.places, calls // 2)
    clears = (
        state.totals[0].overflow > 0 and uniform(dice) < 0.3 and overflows(tables, state, index)
    )
    wanted = 3 * wanted + 2 if clears else wanted
    other, step = (index + below(dice, 2 * reach + 1) - reach) % calls, 2 * below(dice, 2) - 1
    for _ in range(min(2 * reach, calls) if wanted else 0):
        rival = state.calls[other]
        meanwhile = tables.repeating or (
            rival.opens < choice.held_to and choice.opens < rival.held_to
        )
        if (
            other != index
            and meanwhile
            and can_rezone(tables, other)
            and (_lies_in(state, other, zone) or (clears and _share_a_zone(state, index, other)))
        ):
            rank_zones(tables, state, other, rival.berth)
            unfill(tables, state, other, ranked_zone(tables, state, rival.berth, 0))
            wanted -= 1
            if wanted == 0:
                break
        other = (other + step) % calls
    unfill(tables, state, index, zone)


@kernel
def _lies_in(state: State, index: int, zone: int) -> bool:
    number = 0
    while number < state.calls[index].parts and state.parts[index, number].zone != zone:
        number += 1
    return bool(number < state.calls[index].parts)


@kernel
def _share_a_zone(state: State, index: int, other: int) -> bool:
    shared = False
    for part in state.parts[index, : state.calls[index].parts]:
        shared = shared or _lies_in(state, other, part.zone)
    return shared
