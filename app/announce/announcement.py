"""What trucking firms are told. Every format is written from this, so none can leak a figure."""

import json
from datetime import datetime
from typing import Literal
from uuid import NAMESPACE_URL, UUID, uuid5

from pydantic import ConfigDict, Field, computed_field

from planner import Plan
from planner.model.fields import Frozen, Moment
from planner.model.plan import PlannedCall


class DcsaTime(Frozen):
    code: Literal["EFC", "FCO"] = Field(
        serialization_alias="cutOffDateTimeCode",
        description="EFC: earliest full-container delivery. FCO: full-container cut-off.",
    )
    time: Moment = Field(serialization_alias="cutOffDateTime")


class Window(Frozen):
    """When, and in which zone, the terminal receives one call's export boxes."""

    # So that its own JSON, which has the computed field, can be read back.
    model_config = ConfigDict(extra="ignore")

    uid: UUID = Field(description="The same for this call in every plan of its week.")
    vessel: str
    voyage: str
    service: str
    receiving_opens: Moment
    cut_off: Moment
    zone: str

    @computed_field(alias="cutOffTimes", description="The two times again, with DCSA's codes.")  # type: ignore[prop-decorator]
    @property
    def dcsa_times(self) -> tuple[DcsaTime, DcsaTime]:
        return DcsaTime(code="EFC", time=self.receiving_opens), DcsaTime(
            code="FCO", time=self.cut_off
        )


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
    windows = (window_of_call(call, call_uid(week, call.key)) for call in plan.calls)
    return Announcement(
        terminal=terminal,
        timezone=plan.timezone,
        issued=issued,
        windows=tuple(sorted(filter(None, windows), key=by_cut_off)),
    )


def call_uid(week: str, key: str) -> UUID:
    return uuid5(NAMESPACE_URL, json.dumps(["quaygate", week, key]))


def window_of_call(call: PlannedCall, uid: UUID) -> Window | None:
    if not (call.receiving_opens and call.cut_off and call.zone):
        return None
    return Window(
        uid=uid,
        vessel=call.vessel,
        voyage=call.voyage,
        service=call.service,
        receiving_opens=call.receiving_opens,
        cut_off=call.cut_off,
        zone=call.zone,
    )


def by_cut_off(window: Window) -> tuple[datetime, datetime, str]:
    return window.cut_off, window.receiving_opens, window.vessel
