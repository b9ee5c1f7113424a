"""An earlier plan's decisions, as far as they still apply to today's calls and terminal."""

from collections.abc import Mapping
from datetime import datetime

from planner.explain.report import report
from planner.model.parts import shares_of, zones_of
from planner.model.pins import NO_PIN
from planner.model.plan import Decision, Plan, PlannedCall, window_of
from planner.model.problem import Problem
from planner.pricing.axis import covers
from planner.pricing.quay.handling import most_cranes
from planner.pricing.quay.limits import refusal
from planner.pricing.tables import Tables
from planner.pricing.tabulate import tabulate
from planner.replan.places import all_placed_today
from planner.search.fixed import plan_fixed
from planner.search.starts import as_start


def carry_over(problem: Problem, earlier: Mapping[str, Decision]) -> Plan:
    """The `earlier` decisions as far as they still apply, priced. New calls are served in turn."""
    return carried_over(problem, tabulate(problem), earlier)


def carried_over(problem: Problem, tables: Tables, earlier: Mapping[str, Decision]) -> Plan:
    fixed = plan_fixed(tables, problem.terminal.rules.fixed_window_h)
    plan = report(problem, tables, fixed.choices)
    earlier = all_placed_today(problem, earlier)
    turn = {key: number for number, key in enumerate(earlier)}
    calls = [
        _as_before(problem, tables, call, earlier[call.key]) if call.key in earlier else call
        for call in sorted(plan.calls, key=lambda call: turn.get(call.key, len(turn)))
    ]
    plan = plan.model_copy(update={"calls": _in_pinned_order(problem, calls, earlier)})
    return report(problem, tables, as_start(problem, tables, plan).choices)


def _as_before(problem: Problem, tables: Tables, call: PlannedCall, was: Decision) -> PlannedCall:
    """`call` honours its pins. It takes back each earlier decision that does so too."""
    terminal, pin = problem.terminal, problem.pins.get(call.key, NO_PIN)
    berths = {berth.name: number for number, berth in enumerate(terminal.berths)}
    index, soonest = problem.keys.index(call.key), max(call.eta, pin.not_before or call.eta)
    update: dict[str, object] = {
        "planned_berthing": max(terminal.local(was.planned_berthing), soonest)
    }
    if was.berth in berths and tables.usable[index, berths[was.berth]]:
        ship, berth = problem.calls[index], terminal.berths[berths[was.berth]]
        position_m = was.position_m if pin.position_m is None else pin.position_m
        if (
            pin.position_m is not None
            or not refusal(ship, berth, terminal.rules, position_m)
            or not berth.is_quay
        ):
            cranes = min(pin.cranes or was.cranes or 0, most_cranes(ship, berth, terminal.rules))
            update |= {"berth": was.berth, "position_m": position_m, "cranes": cranes}
    shares, zones = shares_of(was), {zone.name for zone in terminal.zones}
    if (
        call.loads
        and not pin.zone
        and 0 < len(shares) <= tables.max_parts
        and shares.keys() <= zones
    ):
        update |= zones_of(was)
    if call.loads and not pin.window and (given := window_of(was)):
        opens, closes = (terminal.local(moment) for moment in given)
        promised = pin.promise is not None and pin.promise.window == (opens, closes)
        if not promised and _may_open(problem, tables, opens, closes, pin.opens_from):
            update |= {"window_opens": opens, "window_closes": closes, "pinned": ()}
    return call.model_copy(update=update)


def _may_open(
    problem: Problem, tables: Tables, opens: datetime, closes: datetime, soonest: datetime | None
) -> bool:
    first, last = problem.whole_hours((opens, closes))
    return first <= last and covers(tables, first, last) and opens >= (soonest or opens)


def _in_pinned_order(
    problem: Problem, calls: list[PlannedCall], earlier: Mapping[str, Decision]
) -> tuple[PlannedCall, ...]:
    """They take their turns by time, except where a pin says otherwise."""
    listed: list[PlannedCall] = []
    for berth in problem.terminal.berths:
        here = sorted((c for c in calls if c.berth == berth.name), key=lambda c: c.planned_berthing)
        if berth.is_quay:
            here = _as_ordered_before(problem, here, earlier)
        places = {call.key: problem.pins.get(call.key, NO_PIN).place for call in here}
        order = [call for call in here if places[call.key] is None]
        pinned = [call for call in here if places[call.key] is not None]
        for call in sorted(pinned, key=lambda call: places[call.key] or 0):
            order.insert(places[call.key] or 0, call)
        listed += [call.model_copy(update={"order": turn}) for turn, call in enumerate(order, 1)]
    return tuple(listed)


def _as_ordered_before(
    problem: Problem, by_time: list[PlannedCall], earlier: Mapping[str, Decision]
) -> list[PlannedCall]:
    """At a quay the order is not that of the times. Calls that are on time keep theirs."""

    def turn(call: PlannedCall) -> int:
        was = earlier.get(call.key)
        same = (
            was
            and was.berth == call.berth
            and problem.terminal.local(was.planned_berthing) == call.planned_berthing
        )
        return was.order or 0 if was and same else 0

    kept = iter(sorted(filter(turn, by_time), key=turn))
    return [next(kept) if turn(call) else call for call in by_time]
