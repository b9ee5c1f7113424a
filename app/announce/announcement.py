"""A plan's receiving windows, as trucking firms are told them."""

import json
from datetime import datetime
from uuid import NAMESPACE_URL, UUID, uuid5

from app.core.formats.announcement import Announcement, Window
from planner import Plan
from planner.model import PlannedCall, shares_of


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
    shares = shares_of(call) if len(call.zones) > 1 else {}
    return Window(
        uid=uid,
        vessel=call.vessel,
        voyage=call.voyage,
        service=call.service,
        receiving_opens=call.receiving_opens,
        cut_off=call.cut_off,
        zone=call.zone,
        zones=tuple(shares),
        zone_shares=tuple(round(share, 6) or share for share in shares.values()),
    )


def by_cut_off(window: Window) -> tuple[datetime, datetime, str]:
    return window.cut_off, window.receiving_opens, window.vessel
