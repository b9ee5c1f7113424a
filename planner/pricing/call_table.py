"""The calls and their pins, as a row of numbers each."""

import math

import numpy as np
from numpy.typing import NDArray

from planner.model.pins import Pin
from planner.model.problem import Problem
from planner.pricing.tables import (
    CALL,
    FIRM_PROMISE,
    NONE,
    PRICED_PROMISE,
    ROUNDING,
    Floats,
    Ints,
    Records,
)
from planner.pricing.yard.stock import in_grains

UNLIMITED = 2**30
# A berth that takes at most this many times as long as a call's quickest is tried more often.
QUICK = 1.3


def call_table(problem: Problem) -> Records:
    terminal, rules = problem.terminal, problem.terminal.rules
    berths = {berth.name: number for number, berth in enumerate(terminal.berths)}
    zones = {zone.name: number for number, zone in enumerate(terminal.zones)}
    peak = max(terminal.gate.weekly_lanes()) * terminal.gate.trucks_per_lane_h
    calls = np.zeros(len(problem.calls), CALL)
    calls["promised_zone"] = NONE
    for row, call, key, trucks in zip(
        calls, problem.calls, problem.keys, problem.trucks, strict=True
    ):
        pin = problem.pins.get(key) or Pin()
        row["eta"] = eta = problem.hour(call.eta)
        row["priority"], row["load"], row["trucks"] = (
            call.priority,
            in_grains(call.load_teu),
            trucks,
        )
        row["latest_departure"] = (
            problem.hour(call.latest_departure) if call.latest_departure else math.inf
        )
        row["least_hours"] = max(1, rules.min_window_h, math.ceil(trucks / peak - ROUNDING))
        release = max(eta, problem.hour(pin.not_before)) if pin.not_before else eta
        row["release"] = row["kept_release"] = release
        row["opens_from"] = (
            math.ceil(problem.hour(pin.opens_from) - ROUNDING) if pin.opens_from else -UNLIMITED
        )
        row["pinned_berth"] = berths[pin.berth] if pin.berth else NONE
        row["pinned_place"] = NONE if pin.place is None else pin.place
        row["pinned_zone"] = zones[pin.zone] if pin.zone and call.load_teu else NONE
        if call.load_teu and (window := pin.window or (pin.promise and pin.promise.window)):
            row["promise"] = FIRM_PROMISE if pin.window else PRICED_PROMISE
            row["promised_opens"], row["promised_closes"] = problem.whole_hours(window)
            row["kept_release"] = max(release, row["promised_closes"] + rules.cutoff_lead_h)
            row["promised_zone"] = zones.get(pin.promise.zone, NONE) if pin.promise else NONE
            row["move_price"] = pin.promise.price if pin.promise else 0
    return calls


def choice_of_berths(
    calls: Records, work: Floats, allowed: NDArray[np.bool_]
) -> tuple[NDArray[np.bool_], Ints]:
    pinned = calls["pinned_berth"][:, None]
    usable = np.where(pinned == NONE, allowed, pinned == np.arange(work.shape[1]))
    usable |= ~usable.any(axis=1, keepdims=True)
    hours = np.where(usable, work, math.inf)
    calls["usable_berths"] = usable.sum(axis=1)
    calls["quick_berths"] = (hours <= QUICK * hours.min(axis=1, keepdims=True)).sum(axis=1)
    return usable, np.argsort(hours, axis=1, kind="stable")


def hold_for_a_window(
    problem: Problem, calls: Records, open_hours: Ints, capacity_before: Floats
) -> None:
    """A call whose window may not open before some hour waits until a legal one has passed."""
    rules = problem.terminal.rules
    for row in calls:
        if row["load"] and row["opens_from"] > -UNLIMITED:
            first = int(np.searchsorted(open_hours, row["opens_from"]))
            served = np.searchsorted(capacity_before, capacity_before[first] + row["trucks"] - 1e-8)
            end = min(max(first + row["least_hours"], served), len(open_hours))
            row["release"] = max(row["release"], open_hours[end - 1] + 1 + rules.cutoff_lead_h)
