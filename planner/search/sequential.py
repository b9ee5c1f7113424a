"""The sequential plan (the paper's Appendix A): berths, then the yard, then the windows."""

import math
from functools import partial

import numpy as np

from planner.pricing.state import new_state
from planner.pricing.tables import NONE, Records, Tables
from planner.pricing.whole_plan import price
from planner.search import cooling
from planner.search.bound import lower_bound
from planner.search.budget import Budget
from planner.search.chance import new_dice
from planner.search.context import RunContext
from planner.search.genetic.evolve import evolve
from planner.search.ranking import EQUAL, Candidate, best_of, scale_of
from planner.search.spreading import has_many_quays, spread_evenly
from planner.search.threads import Scratch
from planner.search.windows import make_windows_legal
from planner.search.yard_stage import allot_yard

# Of the berth stage: a first plan for the bound to aim at, and at most this much for the bound.
FIRST_LOOK, BOUNDING = 0.1, 0.2
FIRST_LOOK_PER_CALL = 2000
# The trials for each call that the berth stage needs.
BERTHS_PER_CALL, QUAY_PER_CALL = 15_000, 6000
REGROWTHS_PER_CALL = 20
# Of what is left after Heuristic B, where loads may be split.
FOR_PARTS = 0.6
# At a quay, what is kept for choosing between equal plans.
BETWEEN_EQUALS, BETWEEN_EQUALS_PER_CALL = 0.1, 3000


def without_cargo(tables: Tables, choices: Records) -> tuple[Tables, Candidate]:
    """The problem of the berths alone, and these berths and orders as a plan for it."""
    tables, choices = (
        tables._replace(has_cargo=False, booked_arrivals=0 * tables.booked_arrivals),
        choices.copy(),
    )
    choices["zone"] = NONE
    return tables, Candidate(choices, price(tables, choices).score)


def plan_berths(
    context: RunContext, start: Records, budget: Budget, shares: tuple[float, float] = (1, 1)
) -> tuple[Candidate, float]:
    """The best berths and orders, as if yard and gate were no object, and the lower bound.

    It takes as much of the budget as it needs, between the least and the most of `shares`.
    """
    least, most = shares
    tables, best = given = without_cargo(context.tables, start)
    if has_many_quays(tables):
        best = without_cargo(tables, spread_evenly(tables))[1]
    search, tell = context.walkers(tables), context.teller("berths")
    first_look = budget.part(FIRST_LOOK * least, FIRST_LOOK_PER_CALL * len(start))
    best = search.run(best, cooling.founding(tables, scale_of(best)), first_look, tell)
    bound = lower_bound(tables, best, budget.part(BOUNDING * least))
    per_call = QUAY_PER_CALL if tables.has_quay else BERTHS_PER_CALL
    needed = max(per_call * len(start), least * budget.affordable(search.per_second))
    budget = budget.part(most, needed if least < most else math.inf)
    ties = bool(tables.has_quay and (context.tables.has_cargo or tables.most_cranes.any()))
    best = evolve(
        search, [best], scale_of(best), budget.part(1 - BETWEEN_EQUALS * ties), tell, bound + EQUAL
    )
    best = best_of(best, given[1])
    if ties:
        part = budget.part(1, BETWEEN_EQUALS_PER_CALL * len(start))
        best = search.run(best, cooling.least_excess(tables, best.score), part, tell)
    return best, bound


def plan_yard_and_windows(context: RunContext, berths: Candidate, budget: Budget) -> Candidate:
    if not context.tables.has_cargo:
        return berths
    choices, dice = berths.choices.copy(), new_dice(context.random)

    def allot(scratch: Scratch, rounds: int) -> None:
        allot_yard(context.tables, scratch.state, dice, scratch.spare, rounds, choices)

    context.threads.run(allot, [REGROWTHS_PER_CALL * len(choices)])
    if context.tables.max_parts > 1:
        choices = _better_parts(context, choices, scale_of(berths), budget.part(FOR_PARTS))
        context.threads.run(allot, [0])
    calls = context.tables.calls.copy()
    calls["opens_from"] = np.maximum(calls["opens_from"], choices["opens"])
    tables = context.tables._replace(calls=calls)
    start = Candidate(choices, price(tables, choices).score)
    windows_only = partial(cooling.least_waiting, tables, among_equals=False)
    return context.walkers(tables).run_while_waiting_falls(
        start, windows_only, budget, context.teller("sequential")
    )


def _better_parts(context: RunContext, choices: Records, scale: float, budget: Budget) -> Records:
    """Heuristic B says nothing of how to split a load. So that is searched, with no gate."""
    calls, choices = context.tables.calls.copy(), choices.copy()
    calls["trucks"], choices["opens"] = 0, choices["closes"]
    tables = context.tables._replace(
        calls=calls, booked_arrivals=0 * context.tables.booked_arrivals
    )
    make_windows_legal(tables, new_state(tables), choices)
    start, recipe = (
        Candidate(choices, price(tables, choices).score),
        cooling.best_zones(tables, scale),
    )
    return (
        context.walkers(tables)
        .run(start, recipe, budget, context.teller("sequential", shown=False))
        .choices.copy()
    )
