"""Pricing a plan that was made elsewhere, or by hand."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from planner.explain.place_faults import place_faults
from planner.explain.report import report
from planner.explain.wording import listing
from planner.model.call import Call, call_keys
from planner.model.errors import InputError
from planner.model.parts import parts_fault, shares_of
from planner.model.pins import Booking, pin_of
from planner.model.plan import Decision, Decisions, Plan
from planner.model.problem import WEEK_H, Problem, in_eta_order, in_period
from planner.model.respell import respelt
from planner.model.terminal import Terminal
from planner.model.windows import window_fault
from planner.pricing.choices import as_choices
from planner.pricing.tabulate import tabulate


def check_decisions(
    terminal: Terminal,
    calls: Sequence[Call],
    decisions: Decisions,
    bookings: Sequence[Booking] = (),
    surrounded: Callable[[Problem], Problem] = lambda problem: problem,
) -> Plan:
    """`surrounded` adds the stand-ins to the problem of a plan that was made with them."""
    calls, decisions = in_eta_order(terminal, calls), respelt(decisions, terminal, calls)
    due = [_is_due(terminal, call, decisions) for call in calls]
    numbers = pair_up(terminal, calls, decisions.calls, due)
    matched = set(numbers.values())
    faults = [
        f"The plan has a call of {decision.label} that the schedule does not."
        for number, decision in enumerate(decisions.calls)
        if number not in matched
    ] + [
        f"The plan has no entry for {call.label}, due {call.eta:%Y-%m-%d %H:%M}."
        for index, call in enumerate(calls)
        if due[index] and index not in numbers
    ]
    if faults:
        raise InputError(*faults)

    taken, keys = sorted(numbers), call_keys(calls)
    problem = Problem(
        terminal=terminal,
        calls=tuple(calls[index] for index in taken),
        keys=tuple(keys[index] for index in taken),
        horizon=decisions.horizon,
        start=terminal.local(decisions.start),
        days=decisions.days,
        left_out=tuple(call for index, call in enumerate(calls) if index not in numbers),
        bookings=tuple(bookings),
        stays=decisions.stays,
    )
    made = [decisions.calls[numbers[index]] for index in taken]
    if faults := [
        f for c, one in zip(problem.calls, made, strict=True) for f in _faults(problem, c, one)
    ]:
        raise InputError(*faults)
    if faults := list(_repeated_orders(made)):
        raise InputError(*faults)
    choices = as_choices(problem, made, [numbers[index] for index in taken])
    pins = [
        pin_of(one, one.pinned, place).model_copy(update=_given(one))
        for one, place in zip(made, choices["place"].tolist(), strict=True)
    ]
    problem = replace(problem, pins=dict(zip(problem.keys, pins, strict=True)))
    if decisions.surround:
        problem = surrounded(replace(problem, gave_way=decisions.gave_way))
    return report(problem, tabulate(problem, choices), choices)


def pair_up(
    terminal: Terminal, calls: Sequence[Call], decisions: Sequence[Decision], due: Sequence[bool]
) -> dict[int, int]:
    """The number of each call's decision. `calls` are in ETA order.

    A call_id decides. Then a ship's calls with the same voyage are told apart by their ETAs, or
    failing that by their order, those that are `due` in the plan's period first.
    """
    ships: dict[tuple[str, str], list[int]] = {}
    for index in sorted(range(len(calls)), key=lambda index: not due[index]):
        ships.setdefault((calls[index].vessel, calls[index].voyage), []).append(index)
    ids = {call.call_id: index for index, call in enumerate(calls) if call.call_id}

    def by_id(decision: Decision) -> list[int]:
        return [ids[decision.call_id]] if decision.call_id in ids else []

    def by_ship(decision: Decision) -> list[int]:
        same = ships.get((decision.vessel, decision.voyage or ""), [])
        return [index for index in same if not (decision.call_id and calls[index].call_id)]

    def by_eta(decision: Decision) -> list[int]:
        eta = decision.eta and terminal.local(decision.eta)
        return [index for index in by_ship(decision) if calls[index].eta == eta]

    numbers: dict[int, int] = {}
    waiting = sorted(
        range(len(decisions)),
        key=lambda n: terminal.local(decisions[n].eta or decisions[n].planned_berthing),
    )
    matchers: list[Callable[[Decision], list[int]]] = [by_id, by_eta, by_ship]
    for matcher in matchers:
        for number in list(waiting):
            if free := [index for index in matcher(decisions[number]) if index not in numbers]:
                numbers[free[0]] = number
                waiting.remove(number)
    return numbers


def _is_due(terminal: Terminal, call: Call, decisions: Decisions) -> bool:
    start = terminal.local(decisions.start)
    if decisions.horizon == "repeating" and call.eta >= start + timedelta(hours=WEEK_H):
        return False
    return in_period(terminal, call.eta, start, decisions.days)


def _faults(problem: Problem, call: Call, decision: Decision) -> Iterator[str]:
    terminal = problem.terminal
    if berth := next((one for one in terminal.berths if one.name == decision.berth), None):
        yield from place_faults(terminal, call, berth, decision.position_m, decision.cranes)
    else:
        yield f"{call.label}: the terminal has no berth {decision.berth}."
    cargo = {key: getattr(decision, key) for key in ("zone", "window_opens", "window_closes")}
    if not call.load_teu:
        if given := ["zones"] * bool(decision.zones) or [
            key for key, value in cargo.items() if value is not None
        ]:
            yield f"{call.label} loads nothing, so it can have no {' or '.join(given)}."
        return
    if missing := [key for key, value in cargo.items() if value is None]:
        yield f"{call.label} loads cargo, but has no {' or '.join(missing)}."
        return
    if fault := parts_fault(decision.zones, decision.zone, call.load_teu):
        yield f"{call.label}: {fault}"
    for name in sorted(shares_of(decision).keys() - {zone.name for zone in terminal.zones}):
        yield f"{call.label}: the terminal has no zone {name}."
    opens, closes = problem.hour(cargo["window_opens"]), problem.hour(cargo["window_closes"])
    if fault := window_fault(opens, closes):
        yield f"{call.label}: {fault}"


def _given(decision: Decision) -> dict[str, object]:
    timed = decision.planned_berthing if "time" in decision.pinned else None
    return {"not_before": decision.not_before or timed, "phase": decision.phase}


def _repeated_orders(made: Sequence[Decision]) -> Iterator[str]:
    sharing = defaultdict(list)
    for one in made:
        sharing[one.berth, one.order].append(one.label)
    for (berth, order), labels in sharing.items():
        if order and len(labels) > 1:
            yield f"{listing(labels)} have the same order at {berth}, {order}. Each needs its own."
