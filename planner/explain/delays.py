"""Each ship's delay, in the meaning that `patience_h` gives it."""

from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.tabulate import tabulate


def ship_delays(problem: Problem, plan: Plan) -> dict[str, float]:
    """By call key: the hours from her ETA to her departure, less her quickest handling."""
    quickest = dict(zip(problem.keys, tabulate(problem).calls["quickest"].tolist(), strict=True))
    return {
        call.key: max(
            0.0, problem.hour(call.departure) - problem.hour(call.eta) - quickest[call.key]
        )
        for call in plan.calls
    }
