"""The sequential plan's second stage: zones, and the earliest opening that each window may have."""

from planner.pricing.hour_numbers import listed_hour
from planner.pricing.jit.compiled import entry, kernel
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.loading import load, store
from planner.pricing.state import State, loads
from planner.pricing.tables import NONE, SOONER, Ints, Records, Tables
from planner.pricing.trial import keep, undo
from planner.pricing.yard.room import hold, room_since
from planner.search.chance import Dice, below
from planner.search.heuristics import heuristic_b, hold_least
from planner.search.windows import earliest_opening, set_window


@entry
def allot_yard(
    all_tables: Tables, whole: State, dice: Dice, spare: Ints, rounds: int, choices: Records
) -> None:
    """Heuristic B, then openings as early as the yard allows, for the most TEU-hours (A.17).

    Calls that come with zones keep them.
    """
    tables, state = by_pointer(all_tables), by_pointer(whole)
    load(tables, state, choices)
    zoned = False
    for index in range(len(choices)):
        zoned = zoned or choices[index].zone != NONE
    if zoned:
        hold_least(tables, state)
    else:
        heuristic_b(tables, state)
    for index in range(len(choices)):
        spare[index] = index
    _grow_in_turn(tables, state, spare[: len(choices)])
    keep(state)
    for _ in range(0 if tables.by_parts else rounds):
        if _regrow(tables, state, dice, spare) > 0:
            keep(state)
        else:
            undo(tables, state)
    for index in range(len(choices)):
        choice = state.calls[index]
        if loads(tables, index):
            set_window(tables, state, index, choice.held_from, choice.closes, choice.held_to)
    store(state, choices)


@kernel
def _grow(tables: Tables, state: State, index: int, hours: int) -> int:
    """Hold the zone up to `hours` sooner. Gives the hours gained."""
    choice = state.calls[index]
    if not loads(tables, index) or choice.keeps:
        return 0
    before: int = choice.held_from
    limit = max(before - hours, earliest_opening(tables, index, choice.closes, choice.held_to))
    if tables.by_parts:
        return _grow_parts(tables, state, index)
    begins = room_since(tables, state, choice.zone, tables.calls[index].load, before, limit)
    hold(tables, state, index, choice.zone, begins, choice.held_to)
    return before - begins


@kernel
def _grow_parts(tables: Tables, state: State, index: int) -> int:
    """To the opening before this one, if that adds no overflow."""
    choice, overflow = state.calls[index], state.totals[0].overflow
    before: int = choice.held_from
    begins = listed_hour(tables, tables.openings, before - 1, SOONER)
    if not earliest_opening(tables, index, choice.closes, choice.held_to) <= begins < before:
        return 0
    hold(tables, state, index, choice.zone, begins, choice.held_to)
    if state.totals[0].overflow <= overflow:
        return before - begins
    hold(tables, state, index, choice.zone, before, choice.held_to)
    return 0


@kernel
def _grow_in_turn(tables: Tables, state: State, calls: Ints) -> None:
    """An hour at a time, so that no window starves because another came first."""
    growing = len(calls)
    while growing:
        still = 0
        for at in range(growing):
            if _grow(tables, state, calls[at], 1):
                calls[still], calls[at] = calls[at], calls[still]
                still += 1
        growing = still


@kernel
def _regrow(tables: Tables, state: State, dice: Dice, spare: Ints) -> float:
    """Cut back one window, and let its zone's others grow before it. Gives the TEU-hours won."""
    index = below(dice, len(state.calls))
    choice = state.calls[index]
    if not loads(tables, index):
        return 0.0
    won = tables.calls[index].load * (choice.held_from - choice.opens)
    hold(tables, state, index, choice.zone, choice.opens, choice.held_to)
    count = 0
    for other in range(len(state.calls)):
        if other != index and state.calls[other].zone == choice.zone:
            at = below(dice, count + 1)
            spare[count] = spare[at]
            spare[at] = other
            count += 1
    spare[count] = index
    for other in spare[: count + 1]:
        won += tables.calls[other].load * _grow(tables, state, other, tables.max_stay_h)
    return float(won)
