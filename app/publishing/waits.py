"""How long a plan's ships wait, beside how long they were to wait."""

from collections.abc import Mapping
from typing import NamedTuple

from app.charts.timeline import hours_between
from app.core.tables.publishing import PublishedCallRow
from planner import Plan
from planner.model import PlannedCall

# Less is not worth a planner's time.
NOTICED_H = 0.5
# A ship that was not published before is listed from this wait on.
LONG_WAIT_H = 6


class Wait(NamedTuple):
    call: PlannedCall
    hours: float
    """From her ETA until work starts."""
    before_h: float | None
    """As published. None: she is new."""


def longer_waits(plan: Plan, published: Mapping[str, PublishedCallRow]) -> list[Wait]:
    """Ships that wait longer than published, and new ones that wait long. The worst first."""
    before = {key: _hours(row.call) for key, row in published.items() if not row.dropped}
    waits = [Wait(call, _hours(call), before.get(call.key)) for call in plan.calls]
    listed = (
        wait
        for wait in waits
        if wait.hours >= (LONG_WAIT_H if wait.before_h is None else wait.before_h + NOTICED_H)
    )
    return sorted(listed, key=lambda wait: (wait.before_h or 0) - wait.hours)


def _hours(call: PlannedCall) -> float:
    return hours_between(call.eta, call.work_starts)
