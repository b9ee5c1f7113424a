"""Starting a search from a plan made earlier for the same calls."""

from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.choices import choices_of
from planner.pricing.tables import Tables
from planner.pricing.whole_plan import price
from planner.search.ranking import Candidate


def as_start(problem: Problem, tables: Tables, plan: Plan) -> Candidate:
    """The plan must have the problem's calls and honour its pins. Capacities may differ."""
    priced = price(tables, choices_of(problem, plan))
    return Candidate(priced.choices, priced.score)
