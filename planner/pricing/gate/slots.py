"""The gate's tables: each slot's capacity and queue curve."""

import numpy as np

from planner.model.problem import WEEK_H, Problem
from planner.pricing.axis import Axis
from planner.pricing.gate.hours import capacity_between, other_trucks_between
from planner.pricing.gate.pattern import booked_trucks
from planner.pricing.gate.queue_curve import queue_curve
from planner.pricing.tables import SLOT, Floats, Ints, Records


def gate_slots(problem: Problem, axis: Axis, lanes: Ints) -> tuple[Records, Ints]:
    gate = problem.terminal.gate
    lanes = lanes[:WEEK_H] if problem.repeating else lanes
    slots = np.zeros(len(lanes), SLOT)
    slots["capacity"] = capacity_between(problem, axis.first_hour, axis.first_hour + len(lanes))
    slots["steady_capacity"] = slots["capacity"] * _hours_alike(slots["capacity"])
    slots["arrivals"] = np.where(lanes > 0, np.cumsum(lanes > 0) - 1, np.count_nonzero(lanes))
    pieces = np.zeros((3, 0), np.int64)
    for count in sorted(set(lanes.tolist()) - {0}) if gate.queue == "stochastic" else []:
        curve, hours = queue_curve(count, gate.trucks_per_lane_h, gate.erlang_k), lanes == count
        for field in ("piece_bits", "tail_scale", "tail_offset"):
            slots[field][hours] = getattr(curve, field)
        slots["first_piece"][hours] = pieces.shape[1]
        pieces = np.hstack([pieces, curve.pieces])
        slots["end_piece"][hours] = pieces.shape[1]
    return slots, pieces


def _hours_alike(values: Floats) -> Ints:
    """From each hour, until the value changes."""
    hours = np.arange(len(values))
    ends = np.append(np.flatnonzero(np.diff(values)) + 1, len(values))
    alike: Ints = ends[np.searchsorted(ends, hours, side="right")] - hours
    return alike


def booked_by_slot(problem: Problem, axis: Axis, lanes: Ints) -> Floats:
    """The trucks that come whatever the plan, as a state's arrivals: by open slot, then a 0."""
    lanes = lanes[:WEEK_H] if problem.repeating else lanes
    trucks = booked_trucks(problem, range(axis.first_hour, axis.first_hour + len(lanes)))
    trucks += other_trucks_between(problem, axis.first_hour, axis.first_hour + len(lanes))
    return np.append(trucks[lanes > 0], 0.0)
