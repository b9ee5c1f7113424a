"""Starting a search from a plan made earlier for the same calls."""

import numpy as np

from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.choices import as_choices
from planner.pricing.tables import Tables
from planner.pricing.whole_plan import price
from planner.search.ranking import Candidate


def as_start(problem: Problem, tables: Tables, plan: Plan) -> Candidate:
    """The plan must have the problem's calls and honour its pins. Capacities may differ."""
    listed = {call.key: number for number, call in enumerate(plan.calls)}
    numbers = [listed[key] for key in problem.keys]
    choices = as_choices(problem, [plan.calls[number] for number in numbers], numbers)
    priced = price(tables, choices)
    return Candidate(np.array(priced.state.calls), priced.score)
