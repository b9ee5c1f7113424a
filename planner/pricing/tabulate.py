"""From a problem to its tables."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from planner.model.limits import MAX_HOURS
from planner.model.problem import WEEK_H, Problem
from planner.pricing.axis import size_axis
from planner.pricing.call_table import UNLIMITED, call_table, choice_of_berths, hold_for_a_window
from planner.pricing.gate.hours import lanes_between
from planner.pricing.gate.pattern import arrival_patterns
from planner.pricing.gate.slots import booked_by_slot, gate_slots
from planner.pricing.quay.closures import Span, closed_hours, first_gap
from planner.pricing.quay.handling import distance_ratios, working_hours
from planner.pricing.quay.limits import refusal
from planner.pricing.quay.table import berth_table, closure_table
from planner.pricing.tables import Floats, Records, Tables
from planner.pricing.yard.stock import room_table

Window = tuple[int, int]
# The most delay that the tables allow for on account of distant zones. Each hour takes memory.
FAR_ZONES_ADD_H = 26 * WEEK_H


def tabulate(problem: Problem, windows: Sequence[Window] = ()) -> Tables:
    """`windows` are hours that must be priced exactly, however odd: those of a plan to check."""
    terminal, rules = problem.terminal, problem.terminal.rules
    calls = call_table(problem)
    work = np.array([[working_hours(c, berth) for berth in terminal.berths] for c in problem.calls])
    allowed = np.array(
        [[not refusal(c, berth) for berth in terminal.berths] for c in problem.calls]
    )
    usable, berths_by_speed = choice_of_berths(calls, work, allowed)
    ratio = distance_ratios(problem)
    closures = [closed_hours(problem, berth) for berth in terminal.berths]

    promised = calls[calls["promise"] > 0]
    windows = [
        *windows,
        *zip(
            promised["promised_opens"].tolist(), promised["promised_closes"].tolist(), strict=True
        ),
        *(problem.whole_hours(one.window) for one in problem.bookings if one.window),
    ]
    farthest = np.where(calls["load"][:, None] > 0, ratio.max(axis=1, initial=1), 1)
    near, far = (_backlog(rules.mooring_h + work * times, usable) for times in (1, farthest))
    axis = size_axis(
        problem,
        float(calls["eta"].min()),
        _latest_berthing(calls, min(far, near + FAR_ZONES_ADD_H), usable, closures),
        [hour for window in windows for hour in window],
    )
    lanes = lanes_between(problem, axis.first_hour, axis.last_hour)
    is_open = lanes > 0
    ordinals = np.concatenate([[0], np.cumsum(is_open)])
    open_hours = axis.first_hour + np.flatnonzero(is_open)
    capacity_before = np.concatenate([[0.0], np.cumsum(lanes[is_open])])
    capacity_before *= terminal.gate.trucks_per_lane_h
    hold_for_a_window(problem, calls, open_hours, capacity_before)
    slots, pieces = gate_slots(problem, axis, lanes)
    longest = max([rules.max_stay_h, rules.fixed_window_h, *(b - a for a, b in windows)])
    longest = min(longest, 2 * MAX_HOURS)
    shares = arrival_patterns(rules.arrival_shape, longest)
    loads = calls["load"][calls["load"] > 0]

    return Tables(
        repeating=problem.repeating,
        has_cargo=bool(len(loads)),
        first_hour=axis.first_hour,
        last_hour=axis.last_hour,
        last_close=axis.last_close,
        mooring_h=float(rules.mooring_h),
        cutoff_lead_h=float(rules.cutoff_lead_h),
        cutoff_slack_h=rules.cutoff_slack_h,
        min_window_h=rules.min_window_h,
        max_window_h=rules.max_window_h or UNLIMITED,
        max_stay_h=rules.max_stay_h,
        truck_hour_weight=float(rules.truck_hour_weight),
        mean_load=float(loads.mean()) if len(loads) else 1.0,
        arrival_lean=max(1.0, rules.arrival_shape[1] / rules.arrival_shape[0]),
        calls=calls,
        work=work.astype(np.float64),
        allowed=allowed,
        usable=usable,
        berths_by_speed=berths_by_speed,
        berths=berth_table(problem, closures, ratio),
        closures=closure_table(closures),
        ratio=ratio,
        zones_by_distance=np.ascontiguousarray(np.argsort(ratio, axis=1, kind="stable")),
        room=room_table(problem, range(axis.first_hour, axis.first_hour + len(slots))),
        slots=slots,
        slots_capacity=float(slots["capacity"].sum()),
        pieces=pieces,
        ordinals=ordinals,
        open_hours=open_hours,
        capacity_before=capacity_before,
        booked_arrivals=booked_by_slot(problem, axis, lanes),
        shares=shares,
        longest_pattern=longest,
    )


def _backlog(handling: Floats, usable: NDArray[np.bool_]) -> float:
    """Hours of work at one berth, if it had four times its share of every call."""
    longest = np.where(usable, handling, 0).max(axis=1)
    return float((longest * np.minimum(1, 4 / usable.sum(axis=1))).sum())


def _latest_berthing(
    calls: Records,
    backlog: float,
    usable: NDArray[np.bool_],
    closures: list[list[Span]],
) -> float:
    """Later than any sensible plan berths a call, though not than every plan."""
    last = float(
        np.maximum(calls["kept_release"], calls["opens_from"] + calls["least_hours"]).max()
    )
    clear = [first_gap(spans, last, backlog) for spans in closures]
    return float(np.where(usable, clear, math.inf).min(axis=1).max()) + backlog + WEEK_H
