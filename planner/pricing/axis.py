"""How many hours the tables must cover."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from planner.model.errors import InputError
from planner.model.problem import WEEK_H, Problem
from planner.pricing.gate.hours import lanes_between
from planner.pricing.quay.closures import first_gap
from planner.pricing.quay.tides import TIDE_H, next_passable
from planner.pricing.tables import Floats, Ints, Records, Tables

LONGEST_AXIS_H = 5 * 365 * 24
# The most delay that the tables allow for on account of distant zones. Each hour takes memory.
FAR_ZONES_ADD_H = 26 * WEEK_H


class Axis(NamedTuple):
    first_hour: int
    last_close: int
    last_hour: int


def size_axis(problem: Problem, earliest: float, latest: float, hours: Sequence[int]) -> Axis:
    """Room for calls that berth from `earliest` to `latest`, and for windows at `hours`."""
    rules = problem.terminal.rules
    stay = max(rules.max_stay_h, rules.fixed_window_h)
    first = min([math.floor(earliest - rules.cutoff_lead_h) - rules.cutoff_slack_h - stay, *hours])
    last_close = max([math.ceil(latest), *hours])
    _refuse_beyond_reach(last_close - first, "The calls, windows and berth closures reach over")
    # A week early, for gates that are seldom open. Weeks begin at slot 0.
    # Other trucks need that week to themselves, and listed hours move a window by up to two days.
    first -= 48 * bool(rules.opening_hours or rules.cutoff_hours)
    first = WEEK_H * (first // WEEK_H - 1)
    last = last_close + rules.max_stay_h + WEEK_H
    if not problem.repeating:
        while not lanes_between(problem, first, last_close).any():
            first -= WEEK_H * (1 + (last_close - first) // WEEK_H)
            _refuse_beyond_reach(last - first, "The gate is closed for")
        last = max(last, _drained_by(problem, last_close))
    return Axis(first, last_close, last)


def covers(tables: Tables, opens: Ints | int, closes: Ints | int) -> bool:
    """Whether the tables can price each of these windows."""
    within = (tables.first_hour <= opens) & (closes <= tables.last_close)
    return bool(np.all(within & (closes - opens <= tables.longest_pattern)))


def latest_berthing(problem: Problem, calls: Records, quay: Mapping[str, Any]) -> float:
    """Later than any sensible plan berths a call, though not than every plan."""
    rules, berths, usable = problem.terminal.rules, quay["berths"], quay["usable"]
    ratio = quay["ratio"].max(axis=1, initial=1) + berths["length"] / berths["nearest_m"]
    slowest = np.where(calls["load"][:, None] > 0, 1 + rules.distance_effect * (ratio - 1), 1)
    idle_h = rules.mooring_h + rules.changeover_h + 2 * TIDE_H * calls["tidal"][:, None]
    hulls = berths["length"] // np.maximum(calls["length"][:, None] + rules.clearance_m, 1)
    gangs = np.where(
        berths["cranes"], berths["cranes"] // np.maximum(quay["most_cranes"], 1), hulls
    )
    places = (usable * np.maximum(np.minimum(hulls, gangs), 1)).sum(axis=1)

    def backlog(times: Floats | int) -> float:
        """Hours of work in one place, if it had four times its share of every call."""
        longest = np.where(usable, idle_h + quay["work"] * times, 0).max(axis=1)
        return float((longest * np.minimum(1, 4 / places)).sum())

    hours = min(backlog(slowest), backlog(1) + FAR_ZONES_ADD_H)
    last = float(
        np.maximum(calls["kept_release"], calls["opens_from"] + calls["least_hours"]).max()
    )
    for row in calls[calls["tidal"] > 0]:
        last = max(
            last, next_passable(quay["tides"][row["first_tide"] : row["end_tide"]], row["release"])
        )
    clear = [
        first_gap(spans[:count].tolist(), last, hours)
        for spans, count in zip(quay["closures"], berths["closures"], strict=True)
    ]
    return float(np.where(usable, clear, math.inf).min(axis=1).max()) + hours + WEEK_H


def _drained_by(problem: Problem, hour: int) -> int:
    """An hour by which the gate has served every truck, even if all stood in line at `hour`."""
    trucks = sum(problem.trucks) + sum(booking.trucks for booking in problem.bookings)
    gate = problem.terminal.gate
    spare = 1 - gate.other_trucks_per_week / gate.weekly_capacity()
    lane_hours = 1.2 * trucks / (spare * gate.trucks_per_lane_h)
    span = WEEK_H
    while trucks:
        lanes = lanes_between(problem, hour, hour + span)
        # The last few trucks of a random queue take some more hours to die away.
        if lanes[np.flatnonzero(lanes)[:-24]].sum() >= lane_hours:
            break
        span += max(WEEK_H, span // 2)
        _refuse_beyond_reach(span, f"To serve {trucks:,.0f} trucks, this gate would need")
    return hour + span


def _refuse_beyond_reach(hours: int, subject: str) -> None:
    if hours > LONGEST_AXIS_H:
        raise InputError(
            f"{subject} more than five years. Check the dates, the volumes, the berths' "
            "teu_per_h and the gate's trucks_per_lane_h."
        )
