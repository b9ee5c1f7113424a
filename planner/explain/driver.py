"""How long a driver stands in line.

A plan's `truck_wait_hours` is what its trucks add to everyone's waiting. A driver feels the whole
line instead: the other trucks and the other weeks' exports are in it too.
"""

from typing import NamedTuple

import numpy as np

from planner.explain.other_weeks import booked_arrivals
from planner.model.plan import Plan, Profile
from planner.model.problem import Problem
from planner.pricing.tables import Floats

STEPS_AN_HOUR = 12


class TruckWaits(NamedTuple):
    """In minutes, for the plan's own export trucks."""

    average: float
    worst: float
    worst_hour: int | None
    """In which they arrive, from the plan's start. None if the plan sends no trucks."""
    by_hour: list[float]
    """For any truck that arrives in each hour of the profile."""


def truck_waits(plan: Plan, problem: Problem | None = None) -> TruckWaits:
    """Without its problem, the trucks of other weeks count as the plan's."""
    profile = plan.profile
    arrivals = np.array(profile.arrivals)
    own = arrivals - (profile.other_trucks or 0)
    if problem:
        own -= booked_arrivals(problem, profile)
    # The profile is rounded to a thousandth.
    own[own < 0.002] = 0
    if not arrivals.any():
        return TruckWaits(0, 0, None, [0.0] * len(arrivals))
    alone = plan.horizon == "dated" and own[0] > arrivals[0] - 0.002
    minutes = 60 * _hours_in_line(profile, 0 if alone else _first_queue(plan), plan.horizon)
    if not own.any():
        return TruckWaits(0, 0, None, minutes.tolist())
    # An hour in which not even one truck comes is nobody's worst.
    worst = int(np.argmax(np.where(own >= min(1, own.max()), minutes, -1)))
    average = float(own @ minutes / own.sum())
    return TruckWaits(
        average, max(average, float(minutes[worst])), profile.first_hour + worst, minutes.tolist()
    )


def _first_queue(plan: Plan) -> float:
    """The profile has the queue only from the end of its first hour."""
    profile = plan.profile
    guess = profile.queue[-1 if plan.horizon == "repeating" else 0]
    least = max(0.0, profile.queue[0] - profile.arrivals[0])
    return min(max(guess, least), least + profile.capacity[0])


def _hours_in_line(profile: Profile, first_queue: float, horizon: str) -> Floats:
    """First come, first served: a truck waits until all that came before it have reached a lane."""
    arrivals, capacity = np.array(profile.arrivals), np.array(profile.capacity)
    begins, ends = np.array([first_queue, *profile.queue[:-1]]), np.array(profile.queue)
    into = np.arange(1, STEPS_AN_HOUR + 1) / STEPS_AN_HOUR
    # A queue grows evenly through its hour, but shrinks as fast as the lanes can work.
    evenly = begins[:, None] + np.outer(ends - begins, into)
    drained = np.maximum(ends[:, None], begins[:, None] - np.outer(capacity - arrivals, into))
    queue = np.append(first_queue, np.minimum(evenly, drained))
    come = np.append(0, np.repeat(arrivals / STEPS_AN_HOUR, STEPS_AN_HOUR).cumsum())
    gone = np.maximum.accumulate(come - queue)
    times = np.arange(len(come)) / STEPS_AN_HOUR

    if horizon == "repeating":
        gone = np.append(gone, gone[-1] + capacity.cumsum())
        times = np.append(times, len(capacity) + 1 + np.arange(len(capacity)))
    if (left := come[-1] - gone[-1]) > 0:
        times = np.append(times, times[-1] + left / capacity.mean())
        gone = np.append(gone, come[-1])

    middles = (come[:-1] + come[1:]) / 2
    waits = np.interp(middles, gone, times) - (np.arange(len(middles)) + 0.5) / STEPS_AN_HOUR
    hourly: Floats = np.maximum(waits, 0).reshape(-1, STEPS_AN_HOUR).mean(axis=1) * (arrivals > 0)
    if total := hourly @ arrivals:
        # So that all trucks' minutes add up to the model's hours, which count each hour's mean.
        hourly *= (begins + ends).sum() / 2 / total
    return hourly
