"""For each call, a line on why it waits or lies where it does."""

from collections.abc import Collection, Iterator

from planner.explain.plan_facts import Facts
from planner.explain.why_place import berth_lines, crane_lines, zone_lines
from planner.explain.why_waiting import waiting_lines
from planner.model.plan import Plan, PlannedCall
from planner.model.problem import Problem


def why_lines(
    problem: Problem, plan: Plan, berthed: Collection[str] = (), only: str | None = None
) -> dict[str, str]:
    """By call key: for every call, or `only` for this one."""
    facts, berthed = Facts(problem, plan), set(berthed)
    return {
        call.key: " ".join(_lines(facts, call, place, call.key in berthed))
        for order in facts.orders.values()
        for place, call in enumerate(order)
        if only in (None, call.key)
    }


def _lines(facts: Facts, call: PlannedCall, place: int, berthed: bool) -> Iterator[str]:
    if call.phase == "sailed":
        yield f"Has sailed from {call.berth}."
    elif berthed:
        yield f"Has berthed at {call.berth}, and stays."
    else:
        yield from waiting_lines(facts, call, place)
        yield from berth_lines(facts, call)
        yield from crane_lines(facts, call)
        yield from zone_lines(facts, call)
