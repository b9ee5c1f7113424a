"""What each stage searches for, with which moves, and how it cools. One set serves all problems."""

import math

import numpy as np

from planner.pricing.price import Score
from planner.pricing.tables import PRICED_PROMISE, Ints, Tables
from planner.search.anneal import Move, Recipe
from planner.search.hybrid import Cooling
from planner.search.ranking import EQUAL, between, boldness, breach_price

# First and last temperatures, as shares of an average call's vessel hours.
BERTH_HEAT = (0.12, 0.005)
QUAY_HEAT = 0.2
WHOLE_HEAT = (0.14, 0.012)
QUENCH_HEAT = (0.01, 0.0005)
# The same, as shares of an average call's truck waiting.
TRUCK_HEAT = (0.05, 0.0005)
EXCESS_HEAT = (0.2, 0.002)
TRUCK_BREACH_PRICES = (1, 100)
# Window moves get their full weight once yard and gate cost this share of the vessel hours.
STRAIN = 0.01
# Of an average call's vessel hours: what a trial at a quay may lose before it is given up.
LEEWAY = 0.2
# In a jam at a quay the plans differ by which ships wait for days, so it is searched hotter: by
# this many times the ships' waiting, as a share of their handling.
JAM_HEAT, MOST_JAM_HEAT = 8, 10
MIX = {
    Move.REORDER: 6,
    Move.RELOCATE: 12,
    Move.TRADE: 18,
    Move.DISPLACE: 10,
    Move.SWAP_STRETCH: 12,
    Move.REZONE: 8,
    Move.REOPEN: 8,
    Move.REOPEN_TWO: 6,
    Move.RECLOSE: 12,
    Move.PROMISE: 8,
    Move.MOVE_ALONG: 20,
    Move.JUMP_QUEUE: 10,
    Move.GIVE_WAY: 8,
    Move.SWAP_POSITIONS: 12,
    Move.MIRROR: 8,
    Move.RECRANE: 14,
    Move.CHANGE_PLACES: 8,
}


def _moves(tables: Tables, berths: float, windows: float) -> Ints:
    """The moves that this problem has a use for, with these weights on the two families."""
    metres, named = tables.berths["length"] > 0, tables.berths["length"] == 0
    # Between quays alone, a ship seldom needs to change.
    quay = berths * (len(tables.berths) > 1) * (1 if named.any() else 0.3)
    along = berths * metres.any()
    windows *= tables.has_cargo
    weights = {
        Move.REORDER: berths,
        Move.RELOCATE: quay,
        Move.TRADE: quay,
        Move.DISPLACE: quay,
        Move.SWAP_STRETCH: quay,
        Move.REZONE: berths
        * tables.has_cargo
        * (len(tables.room) > 1)
        * (2 if tables.max_parts > 1 else 1),
        Move.REOPEN: windows,
        Move.REOPEN_TWO: windows,
        Move.RECLOSE: windows * (tables.cutoff_slack_h > 0),
        Move.PROMISE: berths * tables.has_cargo * (tables.calls["promise"] == PRICED_PROMISE).any(),
        Move.MOVE_ALONG: along,
        Move.JUMP_QUEUE: along,
        Move.GIVE_WAY: along,
        Move.SWAP_POSITIONS: along,
        Move.MIRROR: along,
        Move.CHANGE_PLACES: along,
        Move.RECRANE: berths * (tables.most_cranes > 1).any(),
    }
    return np.repeat(
        np.array(list(weights), np.int64),
        [math.ceil(MIX[move] * weight) for move, weight in weights.items()],
    )


def least_objective(tables: Tables, scale: float, quench: bool = False) -> Cooling:
    """For the berths alone and for the integrated plan. `quench` takes up where the other ends."""
    heat = QUENCH_HEAT if quench else WHOLE_HEAT if tables.has_cargo else BERTH_HEAT
    first, last = heat[0] if quench else boldness(tables) * heat[0], heat[1]
    if tables.has_quay and not quench:
        handling_h = float(np.mean(tables.calls["priority"] * tables.calls["quickest"]))
        jam = min(1 + JAM_HEAT * max(0.0, scale / (handling_h or scale) - 1), MOST_JAM_HEAT)
        first, last = max(first, jam * heat[0]), jam * last
        if not tables.has_cargo:
            first, last = max(first, jam * QUAY_HEAT), min(jam, 3) * last

    def recipe(progress: float, typical: Score) -> Recipe:
        penalty = breach_price(tables, scale, 1 if quench else progress)
        # Window moves are the dear ones, and only of use while yard or gate cost something.
        strain = typical.objective + penalty * typical.breach - typical.planned_hours
        windows = min(1.0, 0.1 + strain / (STRAIN * scale * len(tables.calls)))
        return Recipe(
            moves=_moves(tables, 1, 4 * windows if quench else windows),
            temperature=scale * between(first, last, progress),
            objective_weight=1.0,
            truck_weight=0.0,
            penalty=penalty,
            ceiling=math.inf,
            leeway=LEEWAY * scale,
            trucks_first=False,
        )

    return recipe


def least_waiting(tables: Tables, start: Score, among_equals: bool) -> Cooling:
    """Least truck waiting: by windows alone, or by any move that keeps the objective."""
    moves = _moves(tables, 1 if among_equals else 0, 6)
    scale = max(start.truck_wait_hours, 1e-3) / len(tables.calls)

    def recipe(progress: float, _: Score) -> Recipe:
        return Recipe(
            moves=moves,
            temperature=scale * between(*TRUCK_HEAT, progress),
            objective_weight=0.0,
            truck_weight=1.0,
            penalty=scale * (1e6 if among_equals else between(*TRUCK_BREACH_PRICES, progress)),
            ceiling=start.objective + EQUAL / 2 if among_equals else math.inf,
            trucks_first=not among_equals,
            leeway=LEEWAY * start.planned_hours / len(tables.calls),
        )

    return recipe


def least_excess(tables: Tables, start: Score) -> Cooling:
    """By any move that keeps the objective, and with cargo the truck waiting too."""
    moves, scale = _moves(tables, 1, 0), max(start.excess, 1e-3) / len(tables.calls)

    def recipe(progress: float, _: Score) -> Recipe:
        return Recipe(
            moves=moves,
            temperature=scale * between(*EXCESS_HEAT, progress),
            objective_weight=0.0,
            truck_weight=1e6 * scale * tables.has_cargo,
            penalty=1e6 * scale,
            ceiling=start.objective + EQUAL / 2,
            trucks_first=False,
            excess_weight=1.0,
            leeway=LEEWAY * start.planned_hours / len(tables.calls),
        )

    return recipe


def best_zones(tables: Tables, scale: float) -> Cooling:
    """The least objective by zones alone."""
    whole = least_objective(tables, scale, quench=True)
    moves = np.array([Move.REZONE], np.int64)
    return lambda progress, typical: whole(progress, typical)._replace(moves=moves)
