"""A ship or a window dropped on the chart: where all then lies, or why it cannot be.

An edit in a form may break a rule, and the draft then says so. A drop must land where it is let go.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner.explain.plan_facts import Facts
from planner.explain.why_waiting import wait_cause
from planner.explain.wording import hours_from
from planner.model.call import Call
from planner.model.errors import InputError
from planner.model.plan import Breach, Pinned, Plan, PlannedCall, Rule, window_of
from planner.model.terminal import Terminal
from planner.pricing.quay.limits import refusal
from planner.replan.constraints import Constraints, Held
from planner.replan.edit import Drop, Edit, planned_call
from planner.replan.manual_edit import apply_edit

MINUTE_H = 1 / 60
# No drop may make any ship break these.
AT_THE_QUAY: tuple[Rule, ...] = ("berth", "pin", "tide", "latest_departure")
# Nor may a window be dropped so that it breaks these.
AT_THE_GATE: tuple[Rule, ...] = ("cutoff", "window", "stay")


class Landing(NamedTuple):
    plan: Plan
    held: Held
    cautions: list[str]
    """Rules that it newly breaks, and that a further edit can mend, such as a full zone."""


def land(
    terminal: Terminal,
    calls: Sequence[Call],
    constraints: Constraints,
    plan: Plan,
    held: Held,
    drop: Drop,
) -> Landing:
    """Raises InputError with the reasons if the drop cannot work."""
    before = planned_call(plan, drop.key)
    edit = _as_edit(before, held.get(drop.key, ()), drop)
    landed, held = apply_edit(terminal, calls, constraints, plan, held, edit)
    after, new = planned_call(landed, drop.key), list(_new_breaches(plan, landed))
    facts = Facts(constraints.problem(terminal, calls), landed)
    if (after.berth, after.position_m) != (before.berth, before.position_m):
        ship, berth = facts.calls[drop.key], facts.berths[after.berth]
        if reason := refusal(ship, berth, terminal.rules, after.position_m):
            raise InputError(f"{after.label} cannot lie there: {reason}.")
    resized = bool(drop.opens or drop.closes)
    refusals = [
        f"{one.message} {one.cure}" if one.rule == "pin" else one.message
        for one in new
        if one.rule in AT_THE_QUAY
        or (resized and one.rule in AT_THE_GATE and drop.key in one.calls)
    ]
    wanted = terminal.local(drop.berthing) if drop.berthing else before.work_starts
    # A later cut-off is meant to hold the ship.
    if not resized and hours_from(wanted, after.planned_berthing) >= MINUTE_H:
        cause = wait_cause(facts, after, facts.orders[after.berth].index(after))
        refusals = [
            f"{after.label} cannot berth on {facts.when(wanted)}. It would wait {cause}, and berth"
            f" on {facts.when(after.planned_berthing)}."
        ]
    if refusals:
        raise InputError(*refusals)
    return Landing(landed, held, [one.message for one in new])


def _as_edit(call: PlannedCall, pins: tuple[Pinned, ...], drop: Drop) -> Edit:
    window = window_of(call)
    if drop.opens or drop.closes:
        if window is None:
            raise InputError(f"{call.label} loads nothing, so it has no window.")
        window = (drop.opens or window[0], drop.closes or window[1])
    dragged: dict[Pinned, bool] = {
        # A time by itself would let the next search move her to any other place.
        "berth": bool(drop.berth or drop.berthing) or drop.position_m is not None,
        "cranes": drop.cranes is not None,
        "window": bool(drop.opens or drop.closes),
    }
    return Edit(
        key=call.key,
        berth=drop.berth or call.berth,
        place=None,
        zone=call.zone,
        window=window,
        pinned=(*pins, *(name for name, is_so in dragged.items() if is_so)),
        position_m=drop.position_m,
        cranes=drop.cranes,
        berthing=drop.berthing,
    )


def _new_breaches(before: Plan, after: Plan) -> Iterator[Breach]:
    """A fault that the plan already had does not stop a drop."""
    known = {(one.rule, one.zone or one.calls) for one in before.problems}
    return (one for one in after.problems if (one.rule, one.zone or one.calls) not in known)
