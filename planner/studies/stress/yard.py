"""How full each zone gets when ships leave later than planned."""

import math

import numpy as np

from planner.model.plan import Plan
from planner.model.problem import WEEK_H, Problem
from planner.pricing.tables import ROUNDING, Floats


def peak_teu(problem: Problem, plan: Plan, zone: str, departures: Floats) -> Floats:
    """By week. As in the model, a whole load is held from its opening to the hour of sailing."""
    sailings = dict(zip(problem.keys, np.ceil(departures - ROUNDING).T, strict=True))
    holds = [
        (round(problem.hour(call.window_opens)), sailings[call.key], call.load_teu)
        for call in plan.calls
        if call.zone == zone and call.window_opens
    ]
    # A zone only ever fills at an opening, so its peak is at one.
    hours = np.array([opens for opens, _, _ in holds])
    for booking in problem.bookings:
        if booking.zone == zone and booking.window:
            opens = problem.whole_hours(booking.window)[0]
            leaves = np.full(len(departures), math.ceil(problem.hour(booking.departure) - ROUNDING))
            holds.append((opens, leaves, booking.load_teu))
            hours = np.append(hours, opens)
    held = np.zeros((len(departures), len(hours)))
    for opens, leaves, load_teu in holds:
        since, stay = hours - opens, (leaves - opens)[:, None]
        if problem.repeating:
            # A stay of over a week meets itself.
            held += load_teu * np.maximum(0, np.ceil((stay - since % WEEK_H) / WEEK_H))
        else:
            held += load_teu * ((since >= 0) & (since < stay))
    peaks: Floats = held.max(axis=1, initial=0)
    return peaks
