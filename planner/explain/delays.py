"""Each ship's delay, in the meaning that `patience_h` gives it."""

from planner.explain.wording import hours_from
from planner.model.call import Call
from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.model.terminal import Terminal
from planner.pricing.quay.handling import handling_of
from planner.pricing.quay.limits import outright_refusal


def ship_delays(problem: Problem, plan: Plan) -> dict[str, float]:
    """By call key: the hours from her ETA to her departure, less her quickest handling."""
    quickest = {
        key: quickest_h(problem.terminal, call)
        for key, call in zip(problem.keys, problem.calls, strict=True)
    }
    return {
        call.key: max(0.0, hours_from(call.eta, call.departure) - quickest[call.key])
        for call in plan.calls
    }


def quickest_h(terminal: Terminal, call: Call, cranes: int | None = None) -> float:
    """Her least handling at a berth that takes her. If none does, at any."""
    taking = [one for one in terminal.berths if not outright_refusal(call, one, terminal.rules)]
    return min(handling_of(terminal, call, one, cranes=cranes) for one in taking or terminal.berths)
