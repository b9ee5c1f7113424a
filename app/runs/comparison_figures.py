"""A plan's figures for the dashboard: where its vessel hours go, and each call's."""

from collections.abc import Iterable
from typing import NamedTuple

from app.charts.timeline import hours_between
from planner import Plan
from planner.model import PlannedCall

# The fields of a plan's breakdown.
PARTS = {
    "handling": "Handling",
    "berth_wait": "Waiting for a berth",
    "tide_wait": "Waiting for the tide",
    "farther_zone": "Loading from a farther zone",
    "gate_delay": "Gate delay",
    "knock_on": "Knock-on of gate delays",
}


class Visit(NamedTuple):
    """A call's hours in one plan. Unlike the plan's total, they are not weighted by priority."""

    call: PlannedCall
    waiting_h: float
    in_port_h: float
    broken: list[str]


def parts(plans: Iterable[Plan]) -> dict[str, str]:
    """Only those that some plan has: a row of zeros says nothing."""
    met = {part for plan in plans for part, hours in plan.breakdown if round(hours, 1)}
    return {part: label for part, label in PARTS.items() if part in met}


def greatest_loss_h(plans: Iterable[Plan]) -> float:
    """The scale for the parts of vessel hours. Handling is no loss, and would dwarf the others."""
    return max(
        float(hours) for plan in plans for part, hours in plan.breakdown if part != "handling"
    )


def visits(plan: Plan) -> dict[str, Visit]:
    """By call key, in order of ETA."""
    return {
        call.key: Visit(
            call,
            waiting_h=hours_between(call.eta, call.work_starts),
            in_port_h=hours_between(call.eta, call.departure),
            broken=[breach.message for breach in plan.problems if call.key in breach.calls],
        )
        for call in sorted(plan.calls, key=lambda call: (call.eta, call.key))
    }
