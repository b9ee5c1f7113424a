"""From the paper's chromosomes to priced plans."""

import math

from planner.pricing.jit.compiled import entry, kernel
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.loading import load, store
from planner.pricing.price import Score, finish, score
from planner.pricing.state import State, loads
from planner.pricing.tables import NONE, Floats, Ints, Records, Tables
from planner.search.heuristics import heuristic_a, heuristic_b
from planner.search.order import honour_places
from planner.search.ranking import is_better
from planner.search.windows import earliest_opening, set_window

KEEP_OPENING = -1.0


@entry
def decode(
    all_tables: Tables,
    whole: State,
    berths: Ints,
    openings: Ints,
    draws: Floats,
    choices: Records,
    best_choices: Records,
    scores: Floats,
) -> Score:
    """Give each row of genes its breach and objective in `scores`, and store the best plan.

    Where `draws` has a number from 0 to 1, the opening is drawn anew, that far along its legal
    range. Other openings are only brought into range. Either way `openings` is updated.
    """
    tables, state = by_pointer(all_tables), by_pointer(whole)
    best = Score(math.inf, math.inf, math.inf, math.inf, math.inf, math.inf, 0.0)
    for member in range(len(berths)):
        _first_come_order(state, berths[member], choices)
        load(tables, state, choices)
        for berth in range(len(tables.berths)):
            heuristic_a(tables, state, berth)
            honour_places(tables, state, berth)
        heuristic_b(tables, state)
        _open_windows(tables, state, openings[member], draws[member])
        finish(tables, state)
        priced = score(tables, state)
        scores[member, 0], scores[member, 1] = priced.breach, priced.objective
        if is_better(priced, best, False):
            best = priced
            store(state, best_choices)
    return best


@kernel
def _first_come_order(state: State, berths: Ints, choices: Records) -> None:
    for berth in range(len(state.berths)):
        state.berths[berth].count = 0
    for index in range(len(choices)):
        choice, quay = choices[index], state.berths[berths[index]]
        choice.berth, choice.place, choice.zone = berths[index], quay.count, NONE
        quay.count += 1


@kernel
def _open_windows(tables: Tables, state: State, openings: Ints, draws: Floats) -> None:
    for index in range(len(openings)):
        choice = state.calls[index]
        if not loads(tables, index):
            continue
        if draws[index] != KEEP_OPENING:
            earliest = earliest_opening(tables, index, choice.closes, choice.held_to)
            openings[index] = earliest + int(draws[index] * (choice.opens + 1 - earliest))
        set_window(tables, state, index, openings[index], choice.closes, choice.held_to)
        openings[index] = choice.opens
