"""The genetic algorithm's loop, and how it shares out its budget."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from planner.pricing.tables import PRICED_PROMISE
from planner.search import cooling
from planner.search.budget import Budget
from planner.search.genetic.children import Order, make_child, rounds_of
from planner.search.genetic.population import Population
from planner.search.queues import gate_load, ships_waiting
from planner.search.ranking import Candidate, best_of, between
from planner.search.walking import LONGEST_STINT, Tell, Walkers

# For settling the given plans: this share of the budget at most, and these trials for each call.
FOR_SETTLING, SETTLING_PER_CALL = 0.3, 1500
# Twice that where windows were announced. A poorly mended plan would lose to one that moves them.
WITH_PROMISES = 2
# The population has this many members for each √evaluations per call, within these limits.
MEMBERS, FEWEST_MEMBERS, MOST_MEMBERS = 0.38, 2, 120
# A smaller budget counts as this large: even a short search gains from a few members.
SMALL_BUDGET = 400_000
# Founders get this share of the budget, if each then has this many trials for each call.
FOR_FOUNDERS, FOUNDING_PER_CALL = 0.12, 150
# Where each load must fit whole in one zone, short walks end far from any good plan.
FOR_WHOLE_LOADS = 0.28
# A queue that seldom clears ties the whole week together: between these loads of the gate, or these
# waits of the ships. No part of a plan can then be changed alone.
TYING_LOADS, TYING_WAITS = (0.8, 0.9), (0.4, 0.8)
# So the founders get this share of the budget, and this share of them is culled at each step.
FOR_TIED_FOUNDERS, CULLING = 0.8, 0.22
# They end as close relatives, and the population has only this share of its size.
TIED_MEMBERS = 0.15
# No more founders then set out than can each have this many trials for each call.
TIED_PER_CALL = 8000
# Children get as many trials as allow about this many generations.
GENERATIONS = 40
# The last children end at this share of the first children's temperature.
LAST_CHILDREN = 0.25
# A round gets at least enough to be worth its overhead. Trials at a quay take much longer.
LEAST_TRIALS, LEAST_AT_A_QUAY = 4000, 500


def evolve(
    walkers: Walkers,
    starts: Sequence[Candidate],
    scale: float,
    budget: Budget,
    tell: Tell,
    good_enough: float,
) -> Candidate:
    """The best plan seen, `starts` included. A feasible objective of `good_enough` ends it."""
    tables, random = walkers.tables, walkers.random
    founders, size = _founders(walkers, starts, scale, budget, tell, good_enough)
    best, breeding, budget = best_of(*founders), cooling.breeding(tables, scale), budget.part(1)
    last = breeding(1, best.score)
    population = Population(founders, size, scale, last.penalty)
    trials = budget.affordable(walkers.per_second) / (GENERATIONS * size)
    least = rounds_of(tables) * (LEAST_AT_A_QUAY if tables.has_quay else LEAST_TRIALS)
    trials = min(max(trials, least), LONGEST_STINT)

    def orders() -> Iterator[Order]:
        while True:
            recipe = breeding(0, best.score)._replace(penalty=population.price)
            for _ in range(size):
                if budget.progress >= 1 or best.meets(good_enough):
                    return
                wanted = math.ceil(min(trials, budget.evaluations_left))
                budget.meter.evaluations += wanted
                parents = population.parent(random), population.parent(random)
                coldest = last.temperature * between(1, LAST_CHILDREN, budget.progress)
                yield Order(*parents, recipe, coldest, wanted, int(random.integers(2**63)))
            population.adjust_price()
            tell(best)

    for child, seen, _ in walkers.threads.stream(partial(make_child, tables), orders()):
        best = best_of(best, seen)
        population.add(child, budget.progress)
    tell(best)
    return best


def _founders(
    walkers: Walkers,
    starts: Sequence[Candidate],
    scale: float,
    budget: Budget,
    tell: Tell,
    good_enough: float,
) -> tuple[list[Candidate], int]:
    """Plans to breed from, with the best that was seen, and the size of the population."""
    tables, threads, calls = walkers.tables, walkers.threads, len(walkers.tables.calls)
    each = [starts[number % len(starts)] for number in range(threads.filled(len(starts)))]
    times = WITH_PROMISES if (tables.calls["promise"] == PRICED_PROMISE).any() else 1
    part = budget.part(times * FOR_SETTLING, times * SETTLING_PER_CALL * calls * len(starts))
    walks = walkers.run_each(each, cooling.settling(tables, scale), part, tell, good_enough)
    founders = [*starts, *walks]

    affordable = budget.affordable(walkers.per_second)
    field = MEMBERS * math.sqrt(max(affordable, SMALL_BUDGET)) / calls
    field = min(max(field, FEWEST_MEMBERS), MOST_MEMBERS)
    tied = max(
        float(np.interp(gate_load(tables), TYING_LOADS, (0, 1))),
        float(np.interp(ships_waiting(tables, scale), TYING_WAITS, (0, 1))),
    )
    size = max(FEWEST_MEMBERS, round(field * between(1, TIED_MEMBERS, tied)))
    whole_loads = tables.has_cargo and tables.max_parts == 1
    share = between(FOR_WHOLE_LOADS if whole_loads else FOR_FOUNDERS, FOR_TIED_FOUNDERS, tied)
    field = between(field, max(size, min(field, affordable / (TIED_PER_CALL * calls))), tied)
    if share * affordable >= FOUNDING_PER_CALL * calls * field:
        each, how = [best_of(*founders)] * threads.filled(field), cooling.founding(tables, scale)
        part = budget.part(share)
        founders += walkers.run_each(each, how, part, tell, good_enough, CULLING * tied)
    return founders, size
