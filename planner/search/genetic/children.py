"""Making a child: one part of the mother's plan is replaced or melted, and then annealed.

A week's plan is mostly a chain of local choices, and a walk over the whole of it gets some wrong
each time. So a child keeps what its parents got right, and is searched only around the *seams*:
where the father's stretch of time meets the mother's, or with no father, around one call.
"""

from typing import NamedTuple

import numpy as np

from planner.model.problem import WEEK_H
from planner.pricing.tables import Ints, Records, Tables
from planner.search.anneal import Recipe, Stint, search_cost
from planner.search.chance import new_dice
from planner.search.genetic.crossover import choose_seams, cross
from planner.search.ranking import EQUAL, Candidate, best_of, between
from planner.search.spreading import has_many_quays
from planner.search.threads import Scratch
from planner.search.walking import Walked, walk

# The chance that a round takes a stretch from the father.
CROSSED = 0.76
# The calls around a seam: so many for each ship that can lie there at once, and at least so many.
WIDTH_PER_PLACE, LEAST_WIDTH = 2.2, 12
# A large plan gets a round of work for each so many widths.
WIDTHS_A_ROUND = 4
# The range of first temperatures, as shares of the hottest: with a father, and without.
CROSSED_HEAT, MELTED_HEAT = (0.1, 0.5), (0.3, 1.2)
# The range of first penalties, as shares of the last.
LENIENCE = (0.045, 0.22)
# The range of the gate's first weights.
GATE_WEIGHTS = (0.04, 1.0)
# The share of trials that go to the calls farther from the seams.
COLD_SHARE = 0.4


class Order(NamedTuple):
    """For one child. The recipe has the hottest temperature and the last penalty."""

    mother: Candidate
    father: Candidate
    recipe: Recipe
    coldest: float
    trials: int
    seed: int


def rounds_of(tables: Tables) -> int:
    return max(1, int(len(tables.calls) / (WIDTHS_A_ROUND * _width(tables))))


def make_child(tables: Tables, scratch: Scratch, order: Order) -> Walked:
    """The child, and the best plan seen. A round that gains nothing is undone, unless all do."""
    random, recipe = np.random.default_rng(order.seed), order.recipe
    dice, rounds = new_dice(random), rounds_of(tables)

    def cost(plan: Candidate) -> float:
        return search_cost(recipe, plan.score, recipe.penalty, 1.0)

    child = best = found = order.mother
    for number in range(rounds):
        crossed = order.father is not order.mother and random.random() < CROSSED
        start, hot, cold = _disturb(tables, child.choices, order.father.choices, crossed, random)
        shares = CROSSED_HEAT if crossed else MELTED_HEAT
        heat = recipe.temperature * between(*shares, random.random())
        lenience = between(*LENIENCE, random.random())
        gate_weight = between(*GATE_WEIGHTS, random.random())
        times = max(1, round(len(cold) / len(hot) * (1 / COLD_SHARE - 1)))
        stint = Stint(
            trials=max(1, order.trials // rounds),
            calls=np.concatenate([*[hot] * times, cold]),
            hot=times * len(hot),
            cooling=min(1.0, order.coldest / heat),
            hardening=1 / lenience,
            stiffening=1 / gate_weight,
            resumes=number > 0,
        )
        first = recipe._replace(
            temperature=heat, penalty=recipe.penalty * lenience, gate_weight=gate_weight
        )
        walked = walk(tables, scratch, first, stint, dice, start)
        found, best = min(walked.last, walked.best, key=cost), best_of(best, walked.best)
        if cost(found) < cost(child) + EQUAL:
            child = found
    return Walked(found if child is order.mother else child, best)


def _disturb(
    tables: Tables, mother: Records, father: Records, crossed: bool, random: np.random.Generator
) -> tuple[Records, Ints, Ints]:
    """The plan to start from, the calls near its seams, and those around them."""
    hours = mother["planned"] % WEEK_H if tables.repeating else mother["planned"]
    line = np.argsort(hours, kind="stable")
    if has_many_quays(tables):
        quay = mother["berth"][random.integers(len(mother))]
        line = line[((mother["berth"] == quay) | (father["berth"] == quay))[line]]
    count, width = len(line), _width(tables)
    if crossed:
        longest = WIDTHS_A_ROUND * width
        seams = choose_seams(mother[line], father[line], tables.repeating, longest, random)
        start = cross(mother, father, _stretch(tables, line, min(seams), max(seams)))
        seams = [at for at in seams if tables.repeating or 0 < at < count] or seams[:1]
    else:
        start, seams = mother, [int(random.integers(count + 1))]
    half, reach = (width + 1) // 2, WIDTHS_A_ROUND * width // 2
    hot = np.concatenate([_stretch(tables, line, at - half, at + half) for at in seams])
    return start, hot, _stretch(tables, line, min(seams) - reach, max(seams) + reach)


def _stretch(tables: Tables, line: Ints, first: int, end: int) -> Ints:
    if tables.repeating:
        return line[np.arange(first, min(end, first + len(line))) % len(line)]
    return line[max(0, first) : max(0, end)]


def _width(tables: Tables) -> int:
    places = tables.places / len(tables.berths) if has_many_quays(tables) else tables.places
    return max(LEAST_WIDTH, round(WIDTH_PER_PLACE * places))
