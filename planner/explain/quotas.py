"""Each call's export trucks by the hour, in whole trucks."""

import math
from datetime import datetime
from typing import NamedTuple

import numpy as np

from planner.model.plan import Plan, PlannedCall, window_of
from planner.model.problem import Problem
from planner.pricing.gate.hours import lanes_between
from planner.pricing.gate.pattern import window_shares


class CallQuotas(NamedTuple):
    call: PlannedCall
    hours: list[tuple[datetime, int]]
    """Every open hour of its window, even one with no truck."""


def hourly_quotas(problem: Problem, plan: Plan) -> list[CallQuotas]:
    """For the calls that have a window to announce, in order of cut-off."""
    announced = sorted(
        (call.cut_off, call.receiving_opens, call.vessel, number, window)
        for number, call in enumerate(plan.calls)
        if call.cut_off and (window := window_of(call))
    )
    return [_quotas(problem, plan.calls[number], window) for *_, number, window in announced]


def _quotas(problem: Problem, call: PlannedCall, window: tuple[datetime, datetime]) -> CallQuotas:
    opens, closes = problem.whole_hours(window)
    is_open = np.flatnonzero(lanes_between(problem, opens, closes))
    trucks = max(1, math.floor(call.trucks + 0.5))
    # Rounding the running total keeps the sum, and gives the quiet hours their turn.
    come = np.round(trucks * window_shares(problem, opens, closes)[is_open].cumsum())
    counts = np.diff(come, prepend=0).astype(int).tolist()
    hours = [problem.moment(opens + hour) for hour in is_open.tolist()]
    return CallQuotas(call, list(zip(hours, counts, strict=True)))
