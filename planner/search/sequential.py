"""The sequential plan (the paper's Appendix A): berths, then the yard, then the windows."""

from functools import partial

import numpy as np

from planner.pricing.priced import price
from planner.pricing.tables import NONE, Records, Tables
from planner.search import cooling
from planner.search.bound import lower_bound
from planner.search.budget import Budget
from planner.search.chance import new_dice
from planner.search.crew import Desk
from planner.search.ranking import EQUAL, Candidate, scale_of
from planner.search.workshop import Workshop
from planner.search.yard_stage import allot_yard

# Of the berth stage: a first plan for the bound to aim at, and at most this much for the bound.
FIRST_LOOK, BOUNDING = 0.1, 0.2
FIRST_LOOK_PER_CALL = 2000
REGROWTHS_PER_CALL = 20


def without_cargo(tables: Tables, choices: Records) -> tuple[Tables, Candidate]:
    """The problem of the berths alone, and these berths and orders as a plan for it."""
    tables, choices = tables._replace(has_cargo=False), choices.copy()
    choices["zone"] = NONE
    return tables, Candidate(choices, price(tables, choices).score)


def plan_berths(shop: Workshop, start: Records, budget: Budget) -> tuple[Candidate, float]:
    """The best berths and orders, as if yard and gate were no object, and the lower bound."""
    tables, best = without_cargo(shop.tables, start)
    search, tell = shop.hybrid(tables), shop.teller("berths")
    first_look = budget.part(FIRST_LOOK, FIRST_LOOK_PER_CALL * len(start))
    best = search.run([best], cooling.least_objective(tables, scale_of(best)), first_look, tell)
    bound = lower_bound(tables, best, budget.part(BOUNDING))
    recipe = cooling.least_objective(tables, scale_of(best))
    return search.run([best], recipe, budget.part(1), tell, bound + EQUAL), bound


def plan_yard_and_windows(shop: Workshop, berths: Candidate, budget: Budget) -> Candidate:
    if not shop.tables.has_cargo:
        return berths
    choices, dice = berths.choices.copy(), new_dice(shop.random)

    def allot(desk: Desk, rounds: int) -> None:
        allot_yard(shop.tables, desk.state, dice, desk.spare, rounds, choices)

    shop.crew.run(allot, [REGROWTHS_PER_CALL * len(choices)])
    calls = shop.tables.calls.copy()
    calls["opens_from"] = np.maximum(calls["opens_from"], choices["opens"])
    tables = shop.tables._replace(calls=calls)
    start = Candidate(choices, price(tables, choices).score)
    windows_only = partial(cooling.least_waiting, tables, among_equals=False)
    return shop.hybrid(tables).run_while_waiting_falls(
        start, windows_only, budget, shop.teller("sequential")
    )
