"""The integrated plan: all decisions searched together."""

from collections.abc import Sequence
from functools import partial

from planner.pricing.tables import PRICED_PROMISE
from planner.search import cooling
from planner.search.budget import Budget
from planner.search.context import RunContext
from planner.search.mending import mended
from planner.search.ranking import EQUAL, Candidate

# Of the stage. The rest goes to the last few vessel hours, and then to truck waiting.
FOR_COOLING = 0.92
FOR_QUENCHING = 0.75
FOR_MENDING = 0.6
# Of what is then left: for giving up parts and cranes that gain nothing.
FOR_EXCESS, EXCESS_PER_CALL = 0.2, 300


def plan_integrated(
    context: RunContext, starts: Sequence[Candidate], scale: float, bound: float, budget: Budget
) -> Candidate:
    """Never worse than any of `starts`: the sequential plan, the fixed one, and any others.

    In a replan, the first of the others is the announced plan.
    """
    tables, tell = context.tables, context.teller("integrated")
    search, enough = context.hybrid(tables), bound + EQUAL
    if (
        len(starts) > 2
        and tables.max_parts > 1
        and (tables.calls["promise"] == PRICED_PROMISE).any()
    ):
        starts = [*starts, mended(context, starts[2], scale, budget.part(FOR_MENDING))]
    best = search.run(
        starts, cooling.least_objective(tables, scale), budget.part(FOR_COOLING), tell, enough
    )
    # Where the gate costs something, hardly two plans are equal, and there is no tie to break.
    strained = best.score.breach or best.score.objective > best.score.planned_hours + EQUAL
    part = budget.part(FOR_QUENCHING if strained else 0.1)
    best = search.run(
        [best], cooling.least_objective(tables, scale, quench=True), part, tell, enough
    )
    among_equals = partial(cooling.least_waiting, tables, among_equals=True)
    part, tell = budget.part(1 - FOR_EXCESS * bool(best.score.excess)), context.teller("trucks")
    best = search.run_while_waiting_falls(best, among_equals, part, tell)
    if not best.score.excess:
        return best
    part = budget.part(1, EXCESS_PER_CALL * len(best.choices))
    return search.run([best], cooling.least_excess(tables, best.score), part, tell)
