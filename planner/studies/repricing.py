"""A plan's decisions, priced at a terminal with other capacities or another weight."""

from planner.explain.report import in_place_of, report
from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.tabulate import tabulate
from planner.search.starts import as_start


def repriced(problem: Problem, plan: Plan) -> Plan:
    """The lower bound still holds, since it knows nothing of the yard and the gate."""
    tables = tabulate(problem)
    return in_place_of(plan, report(problem, tables, as_start(problem, tables, plan).choices))
