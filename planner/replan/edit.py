"""What the planner wants for one call, and why that may not be had."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from planner.model.limits import MAX_DAYS, MAX_HOURS
from planner.model.pins import NO_PIN, Pin
from planner.model.plan import Pinned, Plan, PlannedCall
from planner.model.problem import Problem
from planner.replan.constraints import Constraints


class Edit(NamedTuple):
    """What the planner wants for one call."""

    key: str
    berth: str
    place: int | None
    """How many calls come before it at the berth. None: where its time puts it."""
    zone: str | None
    window: tuple[datetime, datetime] | None
    pinned: tuple[Pinned, ...]


def place_for(constraints: Constraints, plan: Plan, call: PlannedCall, edit: Edit) -> int:
    there = [one for one in plan.calls if one.berth == edit.berth]
    if edit.place is not None:
        return edit.place
    if call in there:
        return there.index(call)
    due = call.planned_berthing
    return sum(one.key in constraints.berthed or one.planned_berthing <= due for one in there)


def edit_faults(
    problem: Problem, constraints: Constraints, plan: Plan, call: PlannedCall, edit: Edit
) -> Iterator[str]:
    terminal = problem.terminal
    if edit.berth not in {berth.name for berth in terminal.berths}:
        yield f"The terminal has no berth {edit.berth:.60}."
        return
    there = [one for one in plan.calls if one.berth == edit.berth]
    others, place = (
        [one for one in there if one is not call],
        place_for(constraints, plan, call, edit),
    )
    if not 0 <= place <= len(others):
        yield f"At {edit.berth}, {call.label} can be call 1 to {len(others) + 1}."
    elif call not in there or there.index(call) != place:
        if call.key in constraints.berthed:
            yield f"{call.label} has berthed, so its berth and order stay."
        elif ahead := [one for one in others[place:] if one.key in constraints.berthed]:
            yield f"{call.label} cannot go before {ahead[-1].label}, which has berthed."
    if not call.loads:
        if edit.zone or edit.window:
            yield f"{call.label} loads nothing, so it has no zone and no window."
    elif edit.zone not in {zone.name for zone in terminal.zones}:
        yield f"The terminal has no zone {edit.zone or 'without a name':.60}."
    elif edit.window is None:
        yield f"{call.label} loads cargo, so it needs a window."
    else:
        yield from _window_faults(
            problem, constraints.pins.get(call.key, NO_PIN), call, edit.window
        )


def _window_faults(
    problem: Problem, pin: Pin, call: PlannedCall, window: tuple[datetime, datetime]
) -> Iterator[str]:
    opens, closes = map(problem.hour, window)
    opening = problem.terminal.local(window[0])
    known = (call.window_opens, pin.promise and pin.promise.window[0])
    if opens % 1 or closes % 1:
        yield "A window opens and closes on whole hours."
    elif closes <= opens:
        yield "A window must close after it opens."
    elif max(abs(hour - problem.hour(call.eta)) for hour in (opens, closes)) > MAX_HOURS:
        yield f"That window is more than {MAX_DAYS} days from the ship's ETA: a typo?"
    elif pin.opens_from and opening < pin.opens_from and opening not in known:
        yield f"A new window cannot open in the past, before {pin.opens_from:%d %b %H:%M}."
