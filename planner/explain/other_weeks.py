"""Other plans' load on the gate and the yard, by the hours of a plan's profile."""

from planner.model.plan import Profile
from planner.model.problem import Problem
from planner.pricing.gate.pattern import booked_trucks
from planner.pricing.yard.stock import booked_stock


def booked_arrivals(problem: Problem, profile: Profile) -> list[float]:
    return list(booked_trucks(problem, _hours(profile)).tolist())


def booked_teu(problem: Problem, profile: Profile, zone: str) -> list[float]:
    return list(booked_stock(problem, zone, _hours(profile)).tolist())


def _hours(profile: Profile) -> range:
    return range(profile.first_hour, profile.first_hour + len(profile.lanes))
