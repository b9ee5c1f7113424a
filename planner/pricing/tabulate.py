"""From a problem to its tables."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.special import betainc

from planner.model.limits import MAX_HOURS
from planner.model.problem import WEEK_H, Problem
from planner.pricing import berth_hours
from planner.pricing.axis import Axis, size_axis
from planner.pricing.call_table import (
    UNLIMITED,
    call_table,
    choice_of_berths,
    hold_for_a_window,
    in_grains,
)
from planner.pricing.gate_hours import capacity_between, lanes_between
from planner.pricing.queue_curve import queue_curve
from planner.pricing.tables import BERTH, ROUNDING, SLOT, Floats, Ints, Records, Tables
from planner.pricing.yard import GRAIN

Window = tuple[int, int]
# The most delay that the tables allow for on account of distant zones. Each hour takes memory.
FAR_ZONES_ADD_H = 26 * WEEK_H


def tabulate(problem: Problem, windows: Sequence[Window] = ()) -> Tables:
    """`windows` are hours that must be priced exactly, however odd: those of a plan to check."""
    terminal, rules = problem.terminal, problem.terminal.rules
    calls = call_table(problem)
    work = np.array(
        [[berth_hours.working_hours(c, berth) for berth in terminal.berths] for c in problem.calls]
    )
    allowed = np.array(
        [[not berth_hours.refusal(c, berth) for berth in terminal.berths] for c in problem.calls]
    )
    usable, berths_by_speed = choice_of_berths(calls, work, allowed)
    ratio = berth_hours.distance_ratios(problem)
    closures = [berth_hours.closures(problem, berth) for berth in terminal.berths]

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
    slots, pieces = _slots(problem, axis, lanes)
    longest = max([rules.max_stay_h, rules.fixed_window_h, *(b - a for a, b in windows)])
    longest = min(longest, 2 * MAX_HOURS)
    shares = _arrival_patterns(rules.arrival_shape, longest)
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
        berths=_berths(problem, closures, ratio),
        closures=_padded(closures),
        ratio=ratio,
        zones_by_distance=np.ascontiguousarray(np.argsort(ratio, axis=1, kind="stable")),
        room=_room(problem, axis, len(slots)),
        slots=slots,
        slots_capacity=float(slots["capacity"].sum()),
        pieces=pieces,
        ordinals=ordinals,
        open_hours=open_hours,
        capacity_before=capacity_before,
        booked_arrivals=_booked_arrivals(problem, open_hours, slots, shares),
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
    closures: list[list[berth_hours.Span]],
) -> float:
    """Later than any sensible plan berths a call, though not than every plan."""
    last = float(
        np.maximum(calls["kept_release"], calls["opens_from"] + calls["least_hours"]).max()
    )
    clear = [berth_hours.first_gap(spans, last, backlog) for spans in closures]
    return float(np.where(usable, clear, math.inf).min(axis=1).max()) + backlog + WEEK_H


def _berths(problem: Problem, closures: list[list[berth_hours.Span]], ratio: Floats) -> Records:
    berths = np.zeros(len(closures), BERTH)
    berths["closures"] = [len(spans) for spans in closures]
    berths["longest_gap"] = [berth_hours.longest_gap(problem, spans) for spans in closures]
    berths["nearest"] = (ratio == 1).sum(axis=1)
    return berths


def _padded(closures: list[list[berth_hours.Span]]) -> Floats:
    table = np.zeros((len(closures), max(1, *map(len, closures)), 2))
    for row, spans in zip(table, closures, strict=True):
        row[: len(spans)] = np.reshape(spans, (-1, 2))
    return table


def _slots(problem: Problem, axis: Axis, lanes: Ints) -> tuple[Records, Floats]:
    gate = problem.terminal.gate
    lanes = lanes[:WEEK_H] if problem.repeating else lanes
    slots = np.zeros(len(lanes), SLOT)
    slots["capacity"] = capacity_between(problem, axis.first_hour, axis.first_hour + len(lanes))
    slots["arrivals"] = np.where(lanes > 0, np.cumsum(lanes > 0) - 1, np.count_nonzero(lanes))
    pieces = np.zeros((3, 0))
    for count in sorted(set(lanes.tolist()) - {0}) if gate.queue == "stochastic" else []:
        curve, hours = queue_curve(count, gate.trucks_per_lane_h, gate.erlang_k), lanes == count
        for field in ("pieces_per_truck", "tail_scale", "tail_offset"):
            slots[field][hours] = getattr(curve, field)
        # The first piece stands twice, for a queue that rounding has left just below 0.
        slots["first_piece"][hours] = pieces.shape[1] + 1
        pieces = np.hstack([pieces, curve.pieces[:, :1], curve.pieces])
        slots["end_piece"][hours] = pieces.shape[1]
    return slots, pieces


@lru_cache(maxsize=4)
def _arrival_patterns(shape: tuple[float, float], longest: int) -> Floats:
    """Equation 9, for windows of 1 to `longest` open hours, one after the other."""
    return np.concatenate(
        [np.diff(betainc(*shape, np.linspace(0, 1, hours + 1))) for hours in range(1, longest + 1)]
    )


def _room(problem: Problem, axis: Axis, slots: int) -> Floats:
    names = [zone.name for zone in problem.terminal.zones]
    room = np.zeros((len(names), slots))
    for row, zone in zip(room, problem.terminal.zones, strict=True):
        row[:] = math.ceil(zone.capacity_teu / GRAIN) * GRAIN
    for booking in problem.bookings:
        if booking.window and booking.zone in names:
            opens = problem.whole_hours(booking.window)[0] - axis.first_hour
            leaves = math.ceil(problem.hour(booking.departure) - ROUNDING) - axis.first_hour
            room[names.index(booking.zone), opens:leaves] -= in_grains(booking.load_teu)
    # What other plans overfill by themselves is not this plan's breach.
    return np.maximum(room, 0)


def _booked_arrivals(problem: Problem, open_hours: Ints, slots: Records, shares: Floats) -> Floats:
    arrivals = np.zeros(np.count_nonzero(open_hours < open_hours[0] + len(slots)) + 1)
    for booking in problem.bookings:
        if booking.window:
            first, end = np.searchsorted(open_hours, problem.whole_hours(booking.window))
            hours = end - first
            arrivals[first:end] += booking.trucks * shares[hours * (hours - 1) // 2 :][:hours]
    return arrivals
