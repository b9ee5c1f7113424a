"""Replanning with split loads: mending the announced plan where it stands.

Parts that fill zones to the brim never come together again once a search has scattered them. So
the ships are first rearranged with the promised parts held, and only then may loads move.
"""

from planner.pricing.price import Score
from planner.pricing.tables import PRICED_PROMISE
from planner.search import cooling
from planner.search.anneal import Recipe
from planner.search.budget import Budget
from planner.search.context import RunContext
from planner.search.ranking import Candidate, between

FOR_THE_SHIPS = 0.5
# The price of one unit of breach meanwhile, as a share of an average call's vessel hours.
LENIENCE = 0.1
# How far through the usual cooling it begins.
WARM = 0.5


def mended(context: RunContext, announced: Candidate, scale: float, budget: Budget) -> Candidate:
    tables, calls = context.tables, context.tables.calls.copy()
    held = (calls["promise"] == PRICED_PROMISE) & (
        calls["promised_zone"] == announced.choices["zone"]
    )
    calls["pinned_zone"][held] = calls["promised_zone"][held]
    holding, tell = tables._replace(calls=calls), context.teller("integrated")
    usual, quench = (cooling.least_objective(tables, scale, quench) for quench in (False, True))

    def lenient(progress: float, typical: Score) -> Recipe:
        """A ship is not to wait for yard room that a little rezoning would give her."""
        return usual(WARM + (1 - WARM) * progress, typical)._replace(penalty=LENIENCE * scale)

    def stricter(progress: float, typical: Score) -> Recipe:
        recipe = quench(progress, typical)
        return recipe._replace(penalty=between(LENIENCE * scale, recipe.penalty, progress))

    search = context.hybrid(holding)
    search.urging = 1.0
    search.run([announced], lenient, budget.part(FOR_THE_SHIPS), tell)
    return context.hybrid(tables).run([search.cheapest], stricter, budget.part(1), tell)
