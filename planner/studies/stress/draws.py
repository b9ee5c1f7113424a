"""A random week. It depends on the seed, the calls and the terminal, and never on the plan."""

import math
from typing import NamedTuple

import numpy as np

from planner.model.problem import Problem
from planner.model.terminal import Gate
from planner.pricing.tables import Floats, Ints
from planner.studies.stress.outcome import Upsets

MAX_TRUCKS = 5_000_000


class Trucks(NamedTuple):
    """The problem's calls come first among the `owners`, and then other plans' bookings."""

    owners: Ints
    places: Floats
    """How far through the window's open hours each one arrives, from 0 to 1.

    With rush hours that depends on the plan. Then it is how far through the window's trucks.
    """
    services: Floats


class Ships(NamedTuple):
    """By week and call."""

    arrivals: Floats
    work_factors: Floats


def expected_trucks(problem: Problem) -> Floats:
    return np.array([*problem.trucks, *(booking.trucks for booking in problem.bookings)])


def draw_trucks(problem: Problem, seed: int, week: int) -> Trucks:
    """Each truck picks its own moment in its window, and has an Erlang service time.

    A ship's load is known, and so is the number of its trucks: only a fraction is left to chance.
    """
    random, gate = np.random.default_rng([seed, 0, week]), problem.terminal.gate
    expected = expected_trucks(problem)
    counts = np.floor(expected + random.random(len(expected))).astype(np.int64)
    total, shape = int(counts.sum()), problem.terminal.rules.arrival_shape
    return Trucks(
        owners=np.repeat(np.arange(len(counts)), counts),
        places=random.random(total) if gate.popularity else random.beta(*shape, total),
        services=draw_services(gate, random, total),
    )


def draw_services(gate: Gate, random: np.random.Generator, trucks: int) -> Floats:
    return random.gamma(gate.erlang_k, 1 / (gate.erlang_k * gate.trucks_per_lane_h), trucks)


def draw_ships(problem: Problem, upsets: Upsets, weeks: int) -> Ships:
    """Arrivals are normal about the ETA. Work is lognormal, and as planned on average."""
    luck = np.random.default_rng([upsets.seed, 1]).standard_normal((weeks, 2, len(problem.calls)))
    etas = np.array([problem.hour(call.eta) for call in problem.calls])
    variance = math.log1p(upsets.handling_spread**2)
    return Ships(
        arrivals=etas + upsets.eta_spread_h * luck[:, 0],
        work_factors=np.exp(math.sqrt(variance) * luck[:, 1] - variance / 2),
    )
