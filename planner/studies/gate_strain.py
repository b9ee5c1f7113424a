"""How near a week's trucks come to all that its gate can serve."""

import math

import numpy as np

from planner.model.problem import WEEK_H, Problem
from planner.pricing.gate.hours import capacity_between, other_trucks_between

# Beyond this the planner's queue model is no longer held to the simulation.
TRUSTED_LOAD = 0.95


def gate_load(problem: Problem) -> float:
    """A week's trucks, those of its calls and the others, over its gate capacity with overtime.

    A longer plan gives its busiest seven days. Days on which the gate never opens give 0.
    """
    days = np.array([max(0, math.floor(problem.hour(call.eta) / 24)) for call in problem.calls])
    trucks = np.bincount(days, problem.trucks, minlength=WEEK_H // 24)
    trucks += other_trucks_between(problem, 0, 24 * len(trucks)).reshape(-1, 24).sum(axis=1)
    capacity = capacity_between(problem, 0, 24 * len(trucks)).reshape(-1, 24).sum(axis=1)
    due, served = (np.convolve(daily, np.ones(7), "valid") for daily in (trucks, capacity))
    return float(np.max(due[served > 0] / served[served > 0], initial=0))
