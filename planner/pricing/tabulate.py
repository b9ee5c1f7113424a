"""From a problem to its tables."""

import numpy as np

from planner.model.limits import MAX_HOURS
from planner.model.problem import Problem
from planner.pricing.axis import latest_berthing, size_axis
from planner.pricing.call_table import UNLIMITED, call_table
from planner.pricing.gate.clock import clock_tables, hold_for_a_window
from planner.pricing.gate.hours import lanes_between, popularity_between
from planner.pricing.gate.pattern import arrival_patterns
from planner.pricing.gate.slots import booked_by_slot, gate_slots
from planner.pricing.quay.table import quay_tables
from planner.pricing.tables import Records, Tables
from planner.pricing.yard.table import yard_tables


def tabulate(problem: Problem, given: Records | None = None) -> Tables:
    """The `given` decisions are priced exactly, however odd: those of a plan to check."""
    terminal, rules = problem.terminal, problem.terminal.rules
    calls = call_table(problem)
    quay = quay_tables(problem, calls)

    promised = calls[calls["promise"] > 0]
    windows = [
        *(() if given is None else given[calls["load"] > 0][["opens", "closes"]].tolist()),
        *zip(
            promised["promised_opens"].tolist(), promised["promised_closes"].tolist(), strict=True
        ),
        *(problem.whole_hours(one.window) for one in problem.bookings if one.window),
    ]
    axis = size_axis(
        problem,
        float(min(calls["eta"].min(), calls["release"].min())),
        latest_berthing(problem, calls, quay),
        [hour for window in windows for hour in window],
    )
    lanes = lanes_between(problem, axis.first_hour, axis.last_hour)
    is_open = lanes > 0
    ordinals = np.concatenate([[0], np.cumsum(is_open)])
    open_hours = axis.first_hour + np.flatnonzero(is_open)
    capacity_before = np.concatenate([[0.0], np.cumsum(lanes[is_open])])
    capacity_before *= terminal.gate.trucks_per_lane_h
    slots, pieces = gate_slots(problem, axis, lanes)
    longest = max([rules.max_stay_h, rules.fixed_window_h, *(b - a for a, b in windows)])
    # A window may have to begin a day sooner, to open at a listed hour.
    longest = min(longest + 25 * bool(rules.opening_hours), 2 * MAX_HOURS)
    shares = arrival_patterns(rules.arrival_shape, longest)
    loads = calls["load"][calls["load"] > 0]

    hours = range(axis.first_hour, axis.first_hour + len(slots))
    tables = Tables(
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
        **quay,
        **yard_tables(problem, calls, hours, 1 if given is None else int(given["parts"].max())),
        slots=slots,
        slots_capacity=float(slots["capacity"].sum()),
        pieces=pieces,
        ordinals=ordinals,
        open_hours=open_hours,
        capacity_before=capacity_before,
        booked_arrivals=booked_by_slot(problem, axis, lanes),
        shares=shares,
        longest_pattern=longest,
        has_popularity=bool(terminal.gate.popularity),
        popularity=popularity_between(problem, axis.first_hour, axis.last_hour)[is_open],
        **clock_tables(problem, axis, is_open),
    )
    hold_for_a_window(tables)
    return tables
