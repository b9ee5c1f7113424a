"""Searching again under constraints, from the plan that there was."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime

from planner.explain.report import in_place_of, report
from planner.model.call import Call
from planner.model.parts import shares_of, zones_of
from planner.model.pins import NO_PIN
from planner.model.plan import MODES, Decision, Mode, Plan, PlannedCall, window_of
from planner.model.problem import Problem
from planner.model.settings import Progress, Search
from planner.model.terminal import Terminal
from planner.pricing.quay.handling import most_cranes
from planner.pricing.quay.limits import refusal
from planner.pricing.tables import Tables
from planner.pricing.tabulate import tabulate
from planner.replan.constraints import Constraints
from planner.replan.pinning import pins_everything
from planner.replan.places import all_placed_today
from planner.replan.restore_promises import with_promises_restored
from planner.search.fixed import plan_fixed
from planner.search.ranking import best_of
from planner.search.solve import run
from planner.search.starts import as_start
from planner.search.warm_up import compile_kernels


def replan(
    problem: Problem,
    earlier: Mapping[str, Decision],
    search: Search,
    mode: Mode = "integrated",
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    starts: Sequence[Plan] = (),
) -> dict[Mode, Plan]:
    """As `planner.solve`. The integrated plan is the `earlier` one unless a better is found."""
    tell = on_progress or (lambda _: None)
    compile_kernels(search.engine, lambda: tell(Progress("compiling", 0)))
    tables = tabulate(problem)
    carried = _carried(problem, tables, earlier)
    if pins_everything(problem):
        bound = carried.vessel_hours
        return {
            name: carried.model_copy(update={"mode": name, "evaluations": 1, "lower_bound": bound})
            for name in MODES
        }
    plans = run(problem, search, mode, on_progress, should_stop, starts=[carried, *starts])
    if found := plans.get("integrated"):
        best = best_of(*(as_start(problem, tables, plan) for plan in (carried, found)))
        plan = report(problem, tables, with_promises_restored(tables, best).choices)
        plans["integrated"] = in_place_of(found, plan)
    return plans


def free_plan(
    terminal: Terminal,
    calls: Sequence[Call],
    constraints: Constraints,
    kept: Plan,
    search: Search,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """What could be had if no window had been announced. It is no worse than the `kept` plan."""
    problem = constraints.without_promises().problem(terminal, calls)
    earlier = {call.key: call for call in kept.calls}
    return replan(problem, earlier, search, "integrated", on_progress, should_stop)["integrated"]


def carry_over(problem: Problem, earlier: Mapping[str, Decision]) -> Plan:
    """The `earlier` decisions as far as they still apply, priced. New calls are served in turn."""
    return _carried(problem, tabulate(problem), earlier)


def _carried(problem: Problem, tables: Tables, earlier: Mapping[str, Decision]) -> Plan:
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
    soonest = max(call.eta, pin.not_before or call.eta)
    update: dict[str, object] = {
        "planned_berthing": max(terminal.local(was.planned_berthing), soonest)
    }
    if was.berth in berths and tables.usable[problem.keys.index(call.key), berths[was.berth]]:
        ship, berth = (
            problem.calls[problem.keys.index(call.key)],
            terminal.berths[berths[was.berth]],
        )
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
    on_the_axis = tables.first_hour <= first <= last <= tables.last_close
    return on_the_axis and last - first <= tables.longest_pattern and opens >= (soonest or opens)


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
