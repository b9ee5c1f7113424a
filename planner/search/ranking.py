"""Which of two plans is better, and what a breach costs while searching."""

import math
from typing import NamedTuple

from planner.pricing.jit.compiled import also_compiled
from planner.pricing.price import Score
from planner.pricing.tables import Records, Tables

# Objectives this close are equal. It is below the model's 1e-6, so that a chain of equals
# cannot drift beyond that.
EQUAL = 1e-7
# Of one unit of breach, at the start and the end of a search, as shares of `scale_of`.
BREACH_PRICES = (0.08, 1.3)
# With few calls each decision is a large part of the whole, and ridges are that much higher; more
# so where one ship can jam the gate. At this many calls a search is twice as bold.
FEW_AT_THE_QUAY, FEW_WITH_CARGO = 12, 35
MOST_BOLDNESS = 10


class Candidate(NamedTuple):
    choices: Records
    score: Score

    def meets(self, objective: float) -> bool:
        return not self.score.breach and self.score.objective <= objective


def is_better(one: Score, other: Score, trucks_first: bool = False) -> bool:
    """Nearer to feasible; then the objective; then truck waiting; then less excess."""
    if abs(one.breach - other.breach) > EQUAL:
        return one.breach < other.breach
    lower, quicker = other.objective - one.objective, other.truck_wait_hours - one.truck_wait_hours
    first, second = (quicker, lower) if trucks_first else (lower, quicker)
    if abs(first) > EQUAL:
        return first > 0
    return second > 0 if abs(second) > EQUAL else one.excess < other.excess - 1e-3


also_compiled(is_better)


def best_of(*candidates: Candidate, trucks_first: bool = False) -> Candidate:
    best = candidates[0]
    for candidate in candidates[1:]:
        if is_better(candidate.score, best.score, trucks_first):
            best = candidate
    return best


def scale_of(berth_plan: Candidate) -> float:
    """The vessel hours of an average call. Temperatures and penalties are measured in it."""
    return berth_plan.score.planned_hours / len(berth_plan.choices) or 1.0


def boldness(tables: Tables) -> float:
    """A factor on the first temperature, and on the penalty of the last walk."""
    few = FEW_WITH_CARGO if tables.has_cargo else FEW_AT_THE_QUAY
    return min(1 + (few / len(tables.calls)) ** 4, MOST_BOLDNESS)


def breach_price(scale: float, progress: float) -> float:
    """The penalty for one unit of breach. It starts low, so that a search can cross bad ground."""
    return scale * between(*BREACH_PRICES, progress)


def between(first: float, last: float, progress: float) -> float:
    """From `first` to `last`, by a constant factor."""
    return first * math.pow(last / first, progress)
