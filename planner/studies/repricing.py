"""A plan's decisions, priced at a terminal with other capacities or another weight."""

from planner.explain.report import in_place_of, report
from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.tabulate import tabulate
from planner.search.starts import as_start


def repriced(problem: Problem, plan: Plan, found: Plan) -> Plan:
    """It takes the lower bound of `found`, which was planned with the problem's own capacities."""
    tables = tabulate(problem)
    return in_place_of(found, report(problem, tables, as_start(problem, tables, plan).choices))
