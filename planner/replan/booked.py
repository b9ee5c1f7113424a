"""Other plans' load on the gate and the yard, by the hours of a plan's profile."""

import math

import numpy as np

from planner.model.plan import Profile
from planner.model.problem import Problem
from planner.pricing.gate_hours import lanes_between


def booked_arrivals(problem: Problem, profile: Profile) -> list[float]:
    from scipy.special import betainc

    arrivals = np.zeros(len(profile.lanes))
    for booking in problem.bookings:
        if booking.window:
            opens, closes = problem.whole_hours(booking.window)
            hours = (
                opens - profile.first_hour + np.flatnonzero(lanes_between(problem, opens, closes))
            )
            edges = np.linspace(0, 1, len(hours) + 1)
            trucks = booking.trucks * np.diff(betainc(*problem.terminal.rules.arrival_shape, edges))
            shown = (hours >= 0) & (hours < len(arrivals))
            arrivals[hours[shown]] += trucks[shown]
    return [float(trucks) for trucks in arrivals]


def booked_teu(problem: Problem, profile: Profile, zone: str) -> list[float]:
    held = np.zeros(len(profile.lanes))
    for booking in problem.bookings:
        if booking.window and booking.zone == zone:
            opens, leaves = problem.hour(booking.window[0]), problem.hour(booking.departure)
            first, end = (max(0, math.ceil(hour) - profile.first_hour) for hour in (opens, leaves))
            held[first:end] += booking.load_teu
    return [float(teu) for teu in held]
