"""Why an edit by hand cannot be made."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from planner.explain.place_faults import place_faults
from planner.model.limits import MAX_DAYS, MAX_HOURS
from planner.model.parts import parts_fault, shares_of
from planner.model.pins import NO_PIN, Pin
from planner.model.plan import Plan, PlannedCall, berth_orders
from planner.model.problem import Problem
from planner.replan.constraints import Constraints
from planner.replan.edit import Edit, edited, is_retimed, turn_for


def edit_faults(
    problem: Problem, constraints: Constraints, plan: Plan, call: PlannedCall, edit: Edit
) -> Iterator[str]:
    terminal, pin = problem.terminal, constraints.pins.get(call.key, NO_PIN)
    berth = next((one for one in terminal.berths if one.name == edit.berth), None)
    if berth is None:
        yield f"The terminal has no berth {edit.berth:.60}."
        return
    after, ship = edited(problem, call, edit), problem.calls[problem.keys.index(call.key)]
    yield from place_faults(terminal, ship, berth, after.position_m, after.cranes)
    changed = (after.position_m, after.cranes) != (call.position_m, call.cranes)
    retimed = is_retimed(problem, call, edit)
    if call.key in constraints.berthed and edit.berth == call.berth and (changed or retimed):
        yield f"{call.label} has berthed, so its position, cranes and time stay."
    elif retimed and after.not_before:
        yield from _time_faults(problem, pin, call, after.not_before)
    there = berth_orders(plan.calls)[edit.berth]
    others, place = turn_for(problem, constraints, plan, call, edit)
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
    elif gone := (shares_of(after).keys() or {""}) - {zone.name for zone in terminal.zones}:
        yield f"The terminal has no zone {min(gone) or 'without a name':.60}."
    elif fault := parts_fault(edit.zones or (), after.zone, call.load_teu):
        yield f"{call.label}: {fault}"
    elif edit.window is None:
        yield f"{call.label} loads cargo, so it needs a window."
    else:
        yield from _window_faults(problem, pin, call, edit.window)


def _time_faults(
    problem: Problem, pin: Pin, call: PlannedCall, berthing: datetime
) -> Iterator[str]:
    if berthing < call.eta:
        yield f"{call.label} cannot berth before its ETA, {call.eta:%d %b %H:%M}."
    elif pin.not_before and not pin.from_file and berthing < pin.not_before - timedelta(minutes=1):
        yield f"{call.label} cannot berth in the past, before {pin.not_before:%d %b %H:%M}."
    elif problem.hour(berthing) - problem.hour(call.eta) > MAX_HOURS:
        yield f"That time is more than {MAX_DAYS} days after the ship's ETA: a typo?"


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
