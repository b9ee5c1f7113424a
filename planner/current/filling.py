"""Filling in what the file's plan leaves open."""

from dataclasses import replace

from planner.current import pins
from planner.current.misfits import find_misfits, is_only_a_matter_of_zones
from planner.current.openings import Openings
from planner.current.searches import Searches
from planner.current.stated import stated_of
from planner.explain.report import report
from planner.model.plan import Plan, PlannedCall, window_of
from planner.model.problem import Problem
from planner.pricing.choices import choices_of
from planner.pricing.tabulate import tabulate
from planner.search.fixed import plan_fixed

# Of the time, where there are two searches: for the first, and for the openings.
FOR_FIRST, FOR_OPENINGS = 0.4, 0.3


def filled_in(problem: Problem, searches: Searches) -> Plan:
    """If an order or half a window cannot be pinned at once, a first search shows how."""
    held = pins.holding_the_file(problem)
    openings = Openings(held)
    held = pins.with_windows(held, openings.usual())
    if pins.order_is_stated(held):
        tables = tabulate(held)
        fixed = report(held, tables, plan_fixed(tables, held.terminal.rules.fixed_window_h).choices)
        held = pins.with_order(held, pins.in_file_order(held, fixed))
    opening_only = _opening_only(held)
    settled = not (openings.closes or opening_only) and (
        pins.order_is_stated(held) or not any(call.etb for call in held.calls)
    )
    plan = searches.run(held, 1 if settled else FOR_FIRST)
    if not settled:
        windows = {
            **openings.best(plan, searches.budget.part(FOR_OPENINGS)),
            **_closed_as_in(held, plan, opening_only),
        }
        orders = pins.in_file_order(held, plan)
        held = pins.with_order(pins.with_windows(held, windows), orders)
        plan = searches.run(held, 1, starts=[_under(held, plan, orders)])
    if searches.share < 1 and is_only_a_matter_of_zones(plan):
        searches.double()
        plan = searches.run(held, 1, starts=[plan])
    # A section was held by narrowing the berths that she may use. She is judged by her own.
    whole = replace(held, calls=problem.calls)
    plan = report(whole, tabulate(whole), choices_of(whole, plan))
    said = [f"{one.message} {one.cure}".strip() for one in find_misfits(problem, plan)]
    return plan.model_copy(
        update={
            "mode": "current",
            "evaluations": searches.budget.meter.evaluations,
            "warnings": (*plan.warnings, *said),
        }
    )


def _opening_only(problem: Problem) -> dict[str, int]:
    stated = {
        key: stated_of(problem, call) for key, call in zip(problem.keys, problem.calls, strict=True)
    }
    return {
        key: said.opens
        for key, said in stated.items()
        if said.opens is not None and not problem.pins[key].window
    }


def _closed_as_in(problem: Problem, plan: Plan, openings: dict[str, int]) -> pins.Windows:
    """An opening that is not before the cut-off that her berthing allows cannot be held."""
    closes = {c.key: problem.whole_hours(window)[1] for c in plan.calls if (window := window_of(c))}
    return {key: (opens, closes[key]) for key, opens in openings.items() if opens < closes[key]}


def _under(problem: Problem, plan: Plan, orders: dict[str, list[PlannedCall]]) -> Plan:
    """`plan`'s decisions in these orders, and with the windows that are now pinned."""
    calls = []
    for order in orders.values():
        for turn, call in enumerate(order, 1):
            update: dict[str, object] = {"order": turn}
            if call.loads and (window := problem.pins[call.key].window):
                update |= {
                    "window_opens": window[0],
                    "window_closes": window[1],
                    "pinned": ("window",),
                }
            calls.append(call.model_copy(update=update))
    return plan.model_copy(update={"calls": tuple(calls)})
