"""One call's decisions changed by hand, and the whole plan priced again."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from planner.explain.cutoffs import latest_closes
from planner.explain.report import report
from planner.model.call import Call
from planner.model.errors import InputError
from planner.model.fields import SECOND_H
from planner.model.parts import same_zones
from planner.model.pins import NO_PIN, names_of, pin_of
from planner.model.plan import Plan, PlannedCall, berth_orders, window_of
from planner.model.problem import Problem
from planner.model.terminal import Terminal
from planner.pricing.choices import as_choices
from planner.pricing.state import new_state
from planner.pricing.tables import Floats, Records, Tables
from planner.pricing.tabulate import tabulate
from planner.pricing.whole_plan import price
from planner.replan.constraints import Constraints, Held, outranked
from planner.replan.edit import Edit, edited, is_retimed, planned_call, turn_for
from planner.replan.edit_faults import edit_faults
from planner.replan.pinning import pinnable
from planner.search.windows import make_windows_legal


def apply_edit(
    terminal: Terminal,
    calls: Sequence[Call],
    constraints: Constraints,
    plan: Plan,
    held: Held,
    edit: Edit,
) -> tuple[Plan, Held]:
    """Other calls keep their decisions, but a window that nothing holds follows its ship."""
    problem = constraints.problem(terminal, calls)
    before = planned_call(plan, edit.key)
    if faults := list(edit_faults(problem, constraints, plan, before, edit)):
        raise InputError(*faults)

    after = edited(problem, before, edit)
    orders = berth_orders(call for call in plan.calls if call is not before)
    orders[edit.berth], place = turn_for(problem, constraints, plan, before, edit)
    orders[edit.berth].insert(place, after)

    # Only another pin can outrank a frozen one.
    frozen, names = constraints.pins.get(edit.key, NO_PIN), set(edit.pinned)
    if frozen.zone and not same_zones(frozen, after):
        names.add("zone")
    if frozen.window not in (None, window_of(after)):
        names.add("window")
    if is_retimed(problem, before, edit):
        names.add("time")
    held = {**held, edit.key: tuple(name for name in pinnable(after) if name in names)}
    held = {key: pins for key, pins in held.items() if pins}
    typed = {edit.key} if window_of(after) != window_of(before) else set()
    return _reprice(problem, constraints, orders, held, typed), held


def with_pins(
    terminal: Terminal, calls: Sequence[Call], constraints: Constraints, plan: Plan, held: Held
) -> Plan:
    """The same decisions, with these pinned."""
    return _reprice(
        constraints.problem(terminal, calls), constraints, berth_orders(plan.calls), held, ()
    )


def as_it_stands(
    terminal: Terminal, calls: Sequence[Call], constraints: Constraints, plan: Plan, held: Held
) -> Plan:
    """The very same decisions under these constraints, though they break a rule."""
    problem = constraints.problem(terminal, calls)
    return _reprice(problem, constraints, berth_orders(plan.calls), held, set(problem.keys))


def _reprice(
    problem: Problem,
    constraints: Constraints,
    orders: dict[str, list[PlannedCall]],
    held: Held,
    untouchable: Collection[str],
) -> Plan:
    calls = [call for order in orders.values() for call in order]
    berthings = {call.key: call.planned_berthing for call in calls}
    released = {call.key for call in calls if "window" in call.pinned}
    pins, made = {}, {}
    listed = {call.key: number for number, call in enumerate(calls)}
    for order in orders.values():
        for place, call in enumerate(order):
            given = constraints.pins.get(call.key, NO_PIN)
            names = {*held.get(call.key, ()), *names_of(given)}
            if given.promise and given.promise.window == window_of(call):
                names.add("window")
            lapsed = dict.fromkeys(("berth", "position_m", "place", "zone", "window", "cranes"))
            pins[call.key] = outranked(
                given.model_copy(update=lapsed | {"zones": ()}), pin_of(call, names, place)
            )
            update = {"pinned": tuple(names), "order": place + 1}
            made[call.key] = call.model_copy(update=update)
    problem = replace(problem, pins=pins)
    keys = problem.keys
    choices = as_choices(problem, [made[key] for key in keys], [listed[key] for key in keys])
    tables = tabulate(problem, choices)
    loading = tables.calls["load"] > 0
    loose = loading & (choices["keeps"] == 0) & np.array([key not in untouchable for key in keys])
    # A window that was typed wrong stays so, until its ship moves or its pin is released.
    settled = [math.nan if key in released else problem.hour(berthings[key]) for key in keys]
    _follow_berthings(tables, choices, loose, np.array(settled))
    return report(problem, tables, choices)


def _follow_berthings(tables: Tables, choices: Records, loose: Records, before: Floats) -> None:
    """Slide each `loose` window whose ship has moved to its cut-off, and make it legal there."""
    planned = price(tables, choices).state.calls["planned"]
    loose = loose & ~np.isclose(planned, before, rtol=0, atol=SECOND_H)
    # The tables have no room for a window that closes off their axis.
    cutoffs = latest_closes(tables, planned).clip(tables.first_hour, tables.last_close)
    closes = np.clip(choices["closes"], cutoffs - tables.cutoff_slack_h, cutoffs)
    shifts = np.where(loose, closes - choices["closes"], 0).astype(np.int64)
    if not shifts.any():
        return
    slid = choices.copy()
    slid["opens"] += shifts
    slid["closes"] += shifts
    make_windows_legal(tables, new_state(tables), slid)
    for end in ("opens", "closes"):
        choices[end] = np.where(shifts != 0, slid[end], choices[end])
