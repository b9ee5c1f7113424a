"""Other plans' load on the gate and the yard, by the hours of a plan's profile."""

from planner.model.plan import Profile
from planner.model.problem import Problem
from planner.pricing.gate.pattern import booked_trucks
from planner.pricing.yard.stock import booked_stocks


def booked_arrivals(problem: Problem, profile: Profile) -> list[float]:
    return list(booked_trucks(problem, _hours(profile)).tolist())


def booked_teu(problem: Problem, profile: Profile) -> dict[str, list[float]]:
    """By zone."""
    stocks = booked_stocks(problem, _hours(profile)).tolist()
    return {zone.name: teu for zone, teu in zip(problem.terminal.zones, stocks, strict=True)}


def _hours(profile: Profile) -> range:
    return range(profile.first_hour, profile.first_hour + len(profile.lanes))
