"""The integrated plan: all decisions searched together."""

from collections.abc import Sequence

from planner.search import cooling
from planner.search.budget import Budget
from planner.search.ranking import EQUAL, Candidate
from planner.search.workshop import Workshop

# Kept for cutting truck waiting among plans with the best objective.
FOR_TRUCKS = 0.07


def plan_integrated(
    shop: Workshop, starts: Sequence[Candidate], bound: float, budget: Budget
) -> Candidate:
    """Never worse than any of `starts`."""
    tables = shop.tables
    search = shop.hybrid(tables)
    best = search.run(
        starts,
        cooling.least_objective(tables),
        budget.part(1 - FOR_TRUCKS),
        shop.teller("integrated"),
        bound + EQUAL,
    )
    recipe = cooling.least_waiting(tables, best.score, among_equals=True)
    return search.run([best], recipe, budget.part(1), shop.teller("trucks"))
