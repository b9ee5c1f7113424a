"""The trucks that share the gate but bring no exports. No plan has any effect on when they come."""

from functools import cache, partial
from typing import NamedTuple

import numpy as np

from planner.model.problem import WEEK_H, Problem
from planner.pricing.gate.hours import other_trucks_between
from planner.pricing.tables import Floats
from planner.studies.stress.draws import draw_services


class Others(NamedTuple):
    """In order of arrival."""

    arrivals: Floats
    services: Floats


class OtherTrucks:
    def __init__(self, problem: Problem, seed: int) -> None:
        self._gate, self._seed = problem.terminal.gate, seed
        self._expected = cache(partial(other_trucks_between, problem))

    def between(self, week: int, first: int, end: int) -> Others:
        """Those of one random week, from the hour `first` up to `end`."""
        stretches = [self._draw(week, n) for n in range(first // WEEK_H, -(-end // WEEK_H))]
        arrivals, services = map(np.concatenate, zip(*stretches, strict=True))
        asked = slice(*np.searchsorted(arrivals, [first, end]))
        return Others(arrivals[asked], services[asked])

    def _draw(self, week: int, stretch: int) -> Others:
        """Poisson arrivals. Seven days at a time, so that plans of any length meet the same."""
        random = np.random.default_rng([self._seed, 2, week, int(stretch < 0), abs(stretch)])
        first = stretch * WEEK_H
        counts = random.poisson(self._expected(first, first + WEEK_H))
        hours = np.repeat(np.arange(first, first + WEEK_H), counts)
        arrivals = np.sort(hours + random.random(len(hours)))
        return Others(arrivals, draw_services(self._gate, random, len(hours)))
