"""One call's decisions changed by hand, and the whole plan priced again."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from planner.model.call import Call
from planner.model.errors import InputError
from planner.model.plan import Plan, PlannedCall
from planner.model.problem import Problem
from planner.model.terminal import Terminal
from planner.pricing.check import as_choices
from planner.pricing.priced import price
from planner.pricing.report import report
from planner.pricing.state import new_state
from planner.pricing.tables import NONE, ROUNDING, Floats, Records, Tables
from planner.pricing.tabulate import tabulate
from planner.replan.berthed import SECOND_H
from planner.replan.edit import Edit, edit_faults, place_for
from planner.replan.pinning import PINNABLE, berth_orders, names_of, pin_of
from planner.replan.terms import NO_PIN, Held, Terms, window_of
from planner.search import cooling
from planner.search.anneal import anneal
from planner.search.chance import new_dice


def apply_edit(
    terminal: Terminal, calls: Sequence[Call], terms: Terms, plan: Plan, held: Held, edit: Edit
) -> tuple[Plan, Held]:
    """Other calls keep their decisions, but a window that nothing holds follows its ship."""
    problem = terms.problem(terminal, calls)
    before = next((call for call in plan.calls if call.key == edit.key), None)
    if before is None:
        raise InputError("This plan has no such call.")
    if faults := list(edit_faults(problem, terms, plan, before, edit)):
        raise InputError(*faults)

    opens, closes = map(terminal.local, edit.window) if edit.window else (None, None)
    after = before.model_copy(
        update={"berth": edit.berth, "zone": edit.zone}
        | {"window_opens": opens, "window_closes": closes}
    )
    orders = berth_orders(call for call in plan.calls if call is not before)
    place = place_for(terms, plan, before, edit)
    orders[edit.berth].insert(place, after)

    # Only another pin can outrank a frozen one.
    frozen, names = terms.pins.get(edit.key, NO_PIN), set(edit.pinned)
    if frozen.zone not in (None, after.zone):
        names.add("zone")
    if frozen.window not in (None, window_of(after)):
        names.add("window")
    pinnable = PINNABLE if after.zone else ("berth", "order")
    held = {**held, edit.key: tuple(name for name in pinnable if name in names)}
    held = {key: pins for key, pins in held.items() if pins}
    typed = {edit.key} if window_of(after) != window_of(before) else set()
    return _priced(problem, terms, orders, held, typed), held


def with_pins(
    terminal: Terminal, calls: Sequence[Call], terms: Terms, plan: Plan, held: Held
) -> Plan:
    """The same decisions, with these pinned."""
    return _priced(terms.problem(terminal, calls), terms, berth_orders(plan.calls), held, ())


def as_it_stands(
    terminal: Terminal, calls: Sequence[Call], terms: Terms, plan: Plan, held: Held
) -> Plan:
    """The very same decisions under these terms, though they break a rule."""
    problem = terms.problem(terminal, calls)
    return _priced(problem, terms, berth_orders(plan.calls), held, set(problem.keys))


def _priced(
    problem: Problem,
    terms: Terms,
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
            given = terms.pins.get(call.key, NO_PIN)
            names = {*held.get(call.key, ()), *names_of(given)}
            if given.promise and given.promise.window == window_of(call):
                names.add("window")
            pins[call.key] = pin_of(call, names, place).model_copy(
                update={"not_before": given.not_before, "opens_from": given.opens_from}
            )
            # With all at one time, the order is that in which they are listed.
            update = {"pinned": tuple(names), "planned_berthing": problem.start}
            made[call.key] = call.model_copy(update=update)
    problem = replace(problem, pins=pins)
    keys = problem.keys
    choices = as_choices(problem, [made[key] for key in keys], [listed[key] for key in keys])
    loading = choices["zone"] != NONE
    tables = tabulate(problem, choices[loading][["opens", "closes"]].tolist())
    loose = loading & (choices["keeps"] == 0) & np.array([key not in untouchable for key in keys])
    # A window that was typed wrong stays so, until its ship moves or its pin is released.
    settled = [math.nan if key in released else problem.hour(berthings[key]) for key in keys]
    _follow_berthings(tables, choices, loose, np.array(settled))
    return report(problem, tables, choices)


def _follow_berthings(tables: Tables, choices: Records, loose: Records, before: Floats) -> None:
    """Slide each `loose` window whose ship has moved to its cut-off, and make it legal there."""
    priced = price(tables, choices)
    planned = priced.state.calls["planned"]
    loose = loose & ~np.isclose(planned, before, rtol=0, atol=SECOND_H)
    cutoffs = np.floor(planned - tables.cutoff_lead_h + ROUNDING)
    closes = np.clip(choices["closes"], cutoffs - tables.cutoff_slack_h, cutoffs)
    shifts = np.where(loose, closes - choices["closes"], 0).astype(np.int64)
    if not shifts.any():
        return
    slid, legal = choices.copy(), choices.copy()
    slid["opens"] += shifts
    slid["closes"] += shifts
    # A search of no trials does nothing but make the windows legal.
    recipe = cooling.least_objective(tables, 1.0)(0, priced.score)
    dice, spare = new_dice(np.random.default_rng(0)), np.zeros(2 * len(choices), np.int64)
    anneal(tables, new_state(tables), recipe, dice, spare, 0, slid, legal)
    for end in ("opens", "closes"):
        choices[end] = np.where(shifts != 0, legal[end], choices[end])
