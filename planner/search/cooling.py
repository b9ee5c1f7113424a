"""What each stage searches for, with which moves, and how it cools. One set serves all problems."""

import math
from functools import cache, partial

import numpy as np

from planner.pricing.price import Score
from planner.pricing.tables import PRICED_PROMISE, Ints, Tables
from planner.search.anneal import Move, Recipe
from planner.search.queues import ships_waiting
from planner.search.ranking import BREACH_PRICES, EQUAL, between, boldness
from planner.search.walking import Cooling

# First and last temperatures, as shares of an average call's vessel hours.
BERTH_HEAT, WHOLE_HEAT = (0.12, 0.005), (0.14, 0.012)
QUAY_HEAT, WHOLE_QUAY_HEAT = (0.15, 0.005), (0.022, 0.004)
SETTLING_HEAT, QUENCH_HEAT = (0.012, 0.002), (0.01, 0.0005)
# Factors on the first four, for the first and the last temperature: of a founder, and of a child.
FOUNDING_HEAT, BREEDING_HEAT = (1.8, 1.0), (1.2, 0.6)
# With cargo, the soft gate does some of the work of heat.
FOUNDING_WITH_CARGO, BREEDING_WITH_CARGO = (1.8, 2.0), (0.6, 0.7)
# Of a unit of breach, in the same shares. At a lower price than BREEDING_PRICE, plans that
# overfill a zone a little would lead the population, and crowd out the feasible ones.
FOUNDING_PRICES, BREEDING_PRICE = (0.05, BREACH_PRICES[1]), 3.5
# A founder's gate starts at this weight, and has its full weight this far through the cooling.
SOFTEST_GATE, SOFT_UNTIL = 0.1, 0.65
# Above this a founder's yard falls into a disorder that one short walk cannot mend.
HOTTEST_WITH_CARGO = 0.45
# First and last temperatures, as shares of an average call's truck waiting.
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
# Between quays alone, a ship seldom needs to change.
BETWEEN_QUAYS = 0.3
MIX = {
    Move.REORDER: 6,
    Move.RELOCATE: 10,
    Move.TRADE: 18,
    Move.DISPLACE: 4,
    Move.SWAP_STRETCH: 12,
    Move.REZONE: 8,
    Move.REOPEN: 8,
    Move.REOPEN_TWO: 6,
    Move.RECLOSE: 12,
    Move.PROMISE: 8,
    Move.MOVE_ALONG: 28,
    Move.JUMP_QUEUE: 14,
    Move.GIVE_WAY: 8,
    Move.SWAP_POSITIONS: 14,
    Move.MIRROR: 6,
    Move.RECRANE: 14,
    Move.CHANGE_PLACES: 8,
    Move.SWAP_ROLES: 20,
}


def _moves(tables: Tables, berths: float, windows: float) -> Ints:
    """The moves that this problem has a use for, with these weights on the two families."""
    metres, named = tables.berths["length"] > 0, tables.berths["length"] == 0
    quay = berths * (len(tables.berths) > 1) * (1 if named.any() else BETWEEN_QUAYS)
    along = berths * metres.any()
    windows *= tables.has_cargo
    weights = {
        Move.REORDER: berths,
        Move.RELOCATE: quay,
        Move.TRADE: quay,
        Move.DISPLACE: quay,
        Move.SWAP_STRETCH: quay,
        Move.SWAP_ROLES: berths * named.any(),
        Move.REZONE: berths
        * tables.has_cargo
        * (len(tables.room) > 1)
        * (2.2 if tables.max_parts > 1 else 1),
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


def settling(tables: Tables, scale: float) -> Cooling:
    """Mends a given plan where it stands."""
    return _least_objective(tables, scale, SETTLING_HEAT, BREACH_PRICES)


def founding(tables: Tables, scale: float) -> Cooling:
    """Hot enough to forget the plan that it starts from, and with a soft gate at first."""
    first, last = _heat(tables, scale)
    hottest = max(first, HOTTEST_WITH_CARGO) if tables.has_cargo else math.inf
    factors = FOUNDING_WITH_CARGO if tables.has_cargo else FOUNDING_HEAT
    heat = (min(factors[0] * first, hottest), factors[1] * last)
    stiff = _least_objective(tables, scale, heat, FOUNDING_PRICES)

    def recipe(progress: float, typical: Score) -> Recipe:
        weight = between(SOFTEST_GATE, 1, min(1.0, progress / SOFT_UNTIL))
        return stiff(progress, typical)._replace(gate_weight=weight)

    return recipe


def breeding(tables: Tables, scale: float) -> Cooling:
    """From the hottest that a child begins at, to where every child ends."""
    first, last = _heat(tables, scale)
    factors = BREEDING_WITH_CARGO if tables.has_cargo else BREEDING_HEAT
    heat = (factors[0] * first, factors[1] * last)
    return _least_objective(tables, scale, heat, (BREEDING_PRICE, BREEDING_PRICE))


def quench(tables: Tables, scale: float) -> Cooling:
    """For the last few vessel hours of a good plan."""
    price = boldness(tables) * BREACH_PRICES[1]
    return _least_objective(tables, scale, QUENCH_HEAT, (price, price), windows=4)


def _heat(tables: Tables, scale: float) -> tuple[float, float]:
    """The range of temperatures in which a plan of this problem takes its shape."""
    if not tables.has_quay:
        first, last = WHOLE_HEAT if tables.has_cargo else BERTH_HEAT
        return boldness(tables) * first, last
    first, last = WHOLE_QUAY_HEAT if tables.has_cargo else QUAY_HEAT
    jam = min(1 + JAM_HEAT * ships_waiting(tables, scale), MOST_JAM_HEAT)
    return max(boldness(tables), jam) * first, min(jam, 3) * last


def _least_objective(
    tables: Tables,
    scale: float,
    heat: tuple[float, float],
    prices: tuple[float, float],
    windows: float = 1,
) -> Cooling:
    mixes = cache(partial(_moves, tables, 1))

    def recipe(progress: float, typical: Score) -> Recipe:
        penalty = scale * between(*prices, progress)
        # Window moves are the dear ones, and only of use while yard or gate cost something.
        strain = typical.objective + penalty * typical.breach - typical.planned_hours
        needed = min(1.0, 0.1 + round(strain / (STRAIN * scale * len(tables.calls)), 1))
        return Recipe(
            moves=mixes(windows * needed),
            temperature=scale * between(*heat, progress),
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
    whole = quench(tables, scale)
    moves = np.array([Move.REZONE], np.int64)
    return lambda progress, typical: whole(progress, typical)._replace(moves=moves)
