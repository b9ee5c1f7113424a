"""The file's plan as pins, over whatever the problem has pinned already."""

import math
from collections.abc import Mapping
from dataclasses import replace

from planner.current.stated import Stated, due_h, in_her_section, place_pin, stated_of
from planner.model.call import Call
from planner.model.pins import NO_PIN, Pin
from planner.model.plan import Plan, PlannedCall, berth_orders, window_of
from planner.model.problem import Problem

Windows = Mapping[str, tuple[int, int]]
"""By call key, in hours from the start."""


def is_past(pin: Pin) -> bool:
    """She has berthed as it was published, and the file has no say."""
    return pin.berth is not None


def holding_the_file(problem: Problem) -> Problem:
    """With the places, cranes, times and whole windows that the file states."""
    calls, pins, windows = [], {}, {}
    for key, call in zip(problem.keys, problem.calls, strict=True):
        given, stated = problem.pins.get(key, NO_PIN), stated_of(problem, call)
        calls.append(call if is_past(given) else in_her_section(call, stated))
        pins[key] = given if is_past(given) else _placed(problem, call, stated, given)
        if stated.opens is not None and stated.closes is not None:
            windows[key] = stated.opens, stated.closes
    return with_windows(replace(problem, calls=tuple(calls), pins=pins), windows)


def _placed(problem: Problem, call: Call, stated: Stated, given: Pin) -> Pin:
    pin = place_pin(problem, call, stated)
    times = [moment for moment in (given.not_before, pin.not_before) if moment]
    update = {name: getattr(pin, name) for name in ("berth", "position_m", "cranes")}
    return given.model_copy(update=update | {"not_before": max(times, default=None)})


def with_windows(problem: Problem, windows: Windows) -> Problem:
    """She does not wait for the lead of a cut-off that the file gives her."""
    pins = dict(problem.pins)
    for key, call in zip(problem.keys, problem.calls, strict=True):
        pin = pins.get(key, NO_PIN)
        if key not in windows or (pin.window and pin.promise):
            continue
        (opens, closes), lead_h = windows[key], None
        if call.cut_off and due_h(problem, call) - closes < problem.terminal.rules.cutoff_lead_h:
            lead_h = math.floor((due_h(problem, call) - closes) * 1e7) / 1e7
        window = problem.moment(opens), problem.moment(closes)
        pins[key] = pin.model_copy(update={"window": window, "lead_h": lead_h})
    return replace(problem, pins=pins)


def in_file_order(problem: Problem, plan: Plan) -> dict[str, list[PlannedCall]]:
    """Each berth's calls in `plan`, but with those that have an `etb` in the order of that."""
    ranks = _ranks(problem)
    orders = {}
    for berth, order in berth_orders(plan.calls).items():
        timed = iter(sorted((c for c in order if c.key in ranks), key=lambda c: ranks[c.key]))
        orders[berth] = [next(timed) if call.key in ranks else call for call in order]
    return orders


def with_order(problem: Problem, orders: Mapping[str, list[PlannedCall]]) -> Problem:
    """The calls that have an `etb` are pinned to these turns."""
    pins, ranks = dict(problem.pins), _ranks(problem)
    for berth, order in orders.items():
        for place, call in enumerate(order):
            if call.key in ranks:
                pins[call.key] = pins[call.key].model_copy(update={"berth": berth, "place": place})
    return replace(problem, pins=pins)


def order_is_stated(problem: Problem) -> bool:
    """Every call has a berth and a time, so that no order is left to search."""
    pins = (problem.pins[key] for key in problem.keys)
    return all(
        pin.phase in ("berthed", "sailed") or (pin.berth and call.etb)
        for pin, call in zip(pins, problem.calls, strict=True)
    )


def _ranks(problem: Problem) -> dict[str, tuple[float, float, int]]:
    return {
        key: (problem.hour(call.etb), call.position_m or 0, index)
        for index, (key, call) in enumerate(zip(problem.keys, problem.calls, strict=True))
        if call.etb and problem.pins.get(key, NO_PIN).phase not in ("berthed", "sailed")
    }


def announced_in_the_file(problem: Problem, plan: Plan) -> set[str]:
    """Keys of the plan's calls whose window has every end that the file states, and some."""
    calls, keys = dict(zip(problem.keys, problem.calls, strict=True)), set()
    for planned in plan.calls:
        if window := window_of(planned):
            stated = stated_of(problem, calls[planned.key])
            ends = zip((stated.opens, stated.closes), problem.whole_hours(window), strict=True)
            same = [said == hour for said, hour in ends if said is not None]
            if same and all(same):
                keys.add(planned.key)
    return keys


def times_of_the_file(pins: Mapping[str, Pin], plan: Plan) -> dict[str, Pin]:
    """`pins`, and what keeps each ship of the current `plan` at her time when it is priced anew."""
    held = dict(pins)
    for call in plan.calls:
        given = pins.get(call.key, NO_PIN)
        if call.not_before and call.not_before != given.not_before:
            update = {"not_before": call.not_before, "from_file": given.not_before is None}
            held[call.key] = given.model_copy(update=update)
    return held
