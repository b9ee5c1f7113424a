"""The integrated plan: all decisions searched together."""

from collections.abc import Sequence
from functools import partial

from planner.search import cooling
from planner.search.budget import Budget
from planner.search.context import RunContext
from planner.search.genetic.evolve import evolve
from planner.search.ranking import EQUAL, Candidate

# Of the stage. The rest goes to the last few vessel hours, and then to truck waiting.
FOR_EVOLVING = 0.94
FOR_QUENCHING = 0.75
# Of what is then left: for giving up parts and cranes that gain nothing.
FOR_EXCESS, EXCESS_PER_CALL = 0.2, 300


def plan_integrated(
    context: RunContext, starts: Sequence[Candidate], scale: float, bound: float, budget: Budget
) -> Candidate:
    """Never worse than any of `starts`: the sequential plan, and any others."""
    tables, tell = context.tables, context.teller("integrated")
    search, enough = context.walkers(tables), bound + EQUAL
    best = evolve(search, starts, scale, budget.part(FOR_EVOLVING), tell, enough)
    # Where the gate costs something, hardly two plans are equal, and there is no tie to break.
    strained = best.score.breach or best.score.objective > best.score.planned_hours + EQUAL
    part = budget.part(FOR_QUENCHING if strained else 0.1)
    best = search.run(best, cooling.quench(tables, scale), part, tell, enough)
    among_equals = partial(cooling.least_waiting, tables, among_equals=True)
    part, tell = budget.part(1 - FOR_EXCESS * bool(best.score.excess)), context.teller("trucks")
    best = search.run_while_waiting_falls(best, among_equals, part, tell)
    if not best.score.excess:
        return best
    part = budget.part(1, EXCESS_PER_CALL * len(best.choices))
    return search.run(best, cooling.least_excess(tables, best.score), part, tell)
