"""What the planner wants for one call, and the decisions and the turn that it gives her."""

from datetime import datetime, timedelta
from typing import NamedTuple

from planner.model.berth import SAME_M
from planner.model.errors import InputError
from planner.model.parts import Part
from planner.model.plan import Pinned, Plan, PlannedCall, berth_orders
from planner.model.problem import Problem
from planner.replan.constraints import Constraints
from planner.replan.places import placed_today


class Edit(NamedTuple):
    """What the planner wants for one call."""

    key: str
    berth: str
    place: int | None
    """How many calls come before it at the berth. None: where its time puts it."""
    zone: str | None
    window: tuple[datetime, datetime] | None
    pinned: tuple[Pinned, ...]
    position_m: float | None = None
    """At a quay. None: as near as can be to where it is."""
    cranes: int | None = None
    """None: those that it has, or at another quay its most."""
    berthing: datetime | None = None
    """When it is to berth. A new time is pinned."""
    zones: tuple[Part, ...] | None = None
    """None: its present parts if `zone` is still the largest, and else all of it in `zone`."""


class Drop(NamedTuple):
    """What was dragged, which is then pinned. None: as it is."""

    key: str
    berth: str | None = None
    position_m: float | None = None
    cranes: int | None = None
    berthing: datetime | None = None
    opens: datetime | None = None
    closes: datetime | None = None


def planned_call(plan: Plan, key: str) -> PlannedCall:
    if (call := next((call for call in plan.calls if call.key == key), None)) is None:
        raise InputError("This plan has no such call.")
    return call


def berthing_shown(call: PlannedCall) -> datetime:
    """The time that was pinned, even if she cannot keep it, or else the planned one."""
    return call.not_before if "time" in call.pinned and call.not_before else call.planned_berthing


def is_retimed(problem: Problem, call: PlannedCall, edit: Edit) -> bool:
    """A form shows times to the minute."""
    shown = berthing_shown(call)
    same = (shown, shown.replace(second=0))
    return edit.berthing is not None and problem.terminal.local(edit.berthing) not in same


def turn_for(
    problem: Problem, constraints: Constraints, plan: Plan, call: PlannedCall, edit: Edit
) -> tuple[list[PlannedCall], int]:
    """The other calls at her berth in their order, and how many of them come before her."""
    orders = berth_orders(plan.calls)
    now, moved = orders[call.berth].index(call), edit.berth != call.berth
    others = [one for one in orders[edit.berth] if one is not call]
    slid = edit.position_m is not None and abs(edit.position_m - (call.position_m or 0)) > SAME_M
    retimed = is_retimed(problem, call, edit)
    recraned = bool(call.cranes) and edit.cranes not in (None, call.cranes)
    if edit.place is not None:
        return others, edit.place
    stays = call.key in constraints.berthed and not moved
    if stays or not (moved or slid or retimed or recraned):
        return others, now
    # At another berth she is due when she could come, and not when this one had room for her.
    due = max(call.eta, call.not_before or call.eta) if moved else call.planned_berthing
    due = problem.terminal.local(edit.berthing) if edit.berthing and retimed else due

    def is_behind(one: PlannedCall) -> bool:
        later = one.planned_berthing >= due + timedelta(seconds=not retimed)
        return later and one.key not in constraints.berthed

    # At a quay a ship that berths later may be sooner in the order, and would not give way to her.
    return sorted(others, key=is_behind), sum(not is_behind(one) for one in others)


def edited(problem: Problem, call: PlannedCall, edit: Edit) -> PlannedCall:
    """The call with these decisions. Its berth must exist."""
    terminal, ship = problem.terminal, problem.calls[problem.keys.index(call.key)]
    opens, closes = map(terminal.local, edit.window) if edit.window else (None, None)
    update: dict[str, object] = {
        "berth": edit.berth,
        "zone": edit.zone,
        "window_opens": opens,
        "window_closes": closes,
    }
    parts = edit.zones if edit.zones is not None else call.zones * (edit.zone == call.zone)
    parts = tuple(sorted(parts, key=lambda part: -part.teu))
    update |= {"zones": parts * (len(parts) > 1), "zone": parts[0].zone if parts else edit.zone}
    if edit.berth != call.berth:
        update |= {"cranes": None}
    after = placed_today(terminal, ship, call.model_copy(update=update))
    typed = {"position_m": edit.position_m, "cranes": edit.cranes}
    wanted: dict[str, object] = {
        name: value for name, value in typed.items() if None not in (value, getattr(after, name))
    }
    if edit.berthing and is_retimed(problem, call, edit):
        wanted["not_before"] = terminal.local(edit.berthing)
    elif "time" not in call.pinned:
        wanted["not_before"] = None
    return after.model_copy(update=wanted)
