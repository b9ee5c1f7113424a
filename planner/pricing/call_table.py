"""The calls and their pins, as a row of numbers each."""

import math

import numpy as np

from planner.model.pins import Pin, kept_lead_h
from planner.model.problem import Problem
from planner.model.stays import set_stay_h
from planner.pricing.tables import (
    BERTHED,
    CALL,
    FIRM_PROMISE,
    NONE,
    PRICED_PROMISE,
    RECEIVED,
    ROUNDING,
    SAILED,
    Records,
)
from planner.pricing.yard.stock import in_grains

UNLIMITED = 2**30
PHASES = {None: 0, "received": RECEIVED, "berthed": BERTHED, "sailed": SAILED}


def call_table(problem: Problem) -> Records:
    terminal, rules = problem.terminal, problem.terminal.rules
    berths = {berth.name: number for number, berth in enumerate(terminal.berths)}
    peak = terminal.gate.peak_trucks_per_h()
    calls = np.zeros(len(problem.calls), CALL)
    calls["set_stay"], calls["kept_lead"] = NONE, rules.cutoff_lead_h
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
        row["position_pinned"] = pin.position_m is not None
        row["pinned_position"], row["pinned_cranes"] = pin.position_m or 0, pin.cranes or 0
        if stay_h := set_stay_h(call):
            row["set_stay"], row["pinned_cranes"] = stay_h, call.cranes or 0
        row["latest_berthing"] = release if pin.on_time else math.inf
        row["phase"] = PHASES[pin.phase]
        announced = pin.promise.window if pin.promise else pin.window
        row["window_past"] = bool(pin.phase and pin.window and pin.window == announced)
        row["held_teu"] = 0 if pin.phase == "sailed" else row["load"]
        row["pinned_place"] = NONE if pin.place is None else pin.place
        if call.load_teu and (window := pin.window or (pin.promise and pin.promise.window)):
            row["promise"] = FIRM_PROMISE if pin.window else PRICED_PROMISE
            row["promised_opens"], row["promised_closes"] = problem.whole_hours(window)
            lead_h = kept_lead_h(pin.lead_h if pin.window else None, rules.cutoff_lead_h)
            row["kept_lead"] = lead_h
            row["kept_release"] = max(release, row["promised_closes"] + lead_h)
            row["move_price"] = pin.promise.price if pin.promise else 0
        if record := pin.record:
            row["recorded"], row["recorded_starts"] = 1, problem.hour(record.work_starts)
            row["release"] = row["kept_release"] = problem.hour(record.planned_berthing)
            row["set_stay"] = problem.hour(record.departure) - row["recorded_starts"]
    return calls
