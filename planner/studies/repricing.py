"""A plan's decisions, priced at a terminal with other capacities or another weight."""

from planner.explain.report import report
from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.tabulate import tabulate
from planner.search.starts import as_start


def repriced(problem: Problem, plan: Plan) -> Plan:
    """The lower bound still holds, since it knows nothing of the yard and the gate."""
    tables = tabulate(problem)
    anew = report(problem, tables, as_start(problem, tables, plan).choices)
    bound = plan.lower_bound and min(plan.lower_bound, anew.vessel_hours)
    kept = {"mode": plan.mode, "evaluations": plan.evaluations, "lower_bound": bound}
    return anew.model_copy(update=kept)
