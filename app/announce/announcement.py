"""What trucking firms are told. Every format is written from this, so none can leak a figure."""

import json
from datetime import datetime
from uuid import NAMESPACE_URL, UUID, uuid5

from pydantic import Field

from planner import Plan
from planner.model.fields import Frozen, Moment


class Window(Frozen):
    """When, and in which zone, the terminal receives one call's export boxes."""

    uid: UUID = Field(description="The same for this call in every plan of its week.")
    vessel: str
    voyage: str
    service: str
    receiving_opens: Moment
    cut_off: Moment
    zone: str


class Announcement(Frozen):
    terminal: str
    timezone: str
    issued: Moment
    windows: tuple[Window, ...] = Field(description="In order of cut-off.")


class NotAnnounceable(Exception):
    """The plan breaks a rule."""

    def __init__(self, plan: Plan) -> None:
        breaches = [f"Rule {breach.rule}: {breach.message}" for breach in plan.problems]
        super().__init__("\n".join(["A plan that breaks a rule cannot be announced.", *breaches]))


def announce(plan: Plan, *, terminal: str, week: str, issued: datetime) -> Announcement:
    """The windows of a feasible plan. Calls that send no trucks have none.

    `week` identifies the schedule. It goes into each `uid`, so that a calendar moves a call's
    event when a later plan is imported, and keeps the same ship's event of another week.
    """
    if not plan.feasible:
        raise NotAnnounceable(plan)
    windows = [
        Window(
            uid=uuid5(NAMESPACE_URL, json.dumps(["quaygate", week, call.key])),
            vessel=call.vessel,
            voyage=call.voyage,
            service=call.service,
            receiving_opens=call.receiving_opens,
            cut_off=call.cut_off,
            zone=call.zone,
        )
        for call in plan.calls
        if call.receiving_opens and call.cut_off and call.zone
    ]
    windows.sort(key=lambda window: (window.cut_off, window.receiving_opens, window.vessel))
    return Announcement(
        terminal=terminal, timezone=plan.timezone, issued=issued, windows=tuple(windows)
    )
