"""How full each zone gets when ships leave later than planned."""

import numpy as np

from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.tables import Floats
from planner.pricing.yard.stock import booked_holds, leaving_hour, planned_holds, times_held


def peak_teu(problem: Problem, plan: Plan, zone: str, departures: Floats) -> Floats:
    """By week, with each load held until its ship really sails."""
    sailings = dict(zip(problem.keys, leaving_hour(departures).T, strict=True))
    holds = [(one, sailings[key]) for key, one in planned_holds(plan) if one.zone == zone]
    holds += [(one, np.full(len(departures), one.leaves)) for one in booked_holds(problem, zone)]
    # A zone only ever fills at an opening, so its peak is at one.
    hours = np.array([one.opens for one, _ in holds])
    held = np.zeros((len(departures), len(hours)))
    for one, leaves in holds:
        held += one.teu * times_held(one.opens, leaves[:, None], hours, problem.repeating)
    peaks: Floats = held.max(axis=1, initial=0)
    return peaks
