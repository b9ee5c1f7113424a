"""Rush hours and the arrival shape. Each hides the other, so they are fitted in turn."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.model.problem import WEEK_H
from planner.pricing.gate.pattern import arrival_shares
from planner.pricing.tables import Floats, Ints

Shape = tuple[float, float]

ROUNDS = 6
SHAPE_LIMITS = (0.2, 30)
LEAST_WEIGHT = 0.01
# An hour of the week leans on its hour of the day as if on so many trucks.
PRIOR_TRUCKS = 5


class Stretch(NamedTuple):
    """Open hours in their order: each one's hour of the week, and its trucks."""

    clock: Ints
    trucks: Floats


class GateFit(NamedTuple):
    popularity: Floats
    """24 or 168 weights, of which the mean is 1."""
    shape: Shape


def fit_gate(
    steady: Stretch, windows: Sequence[Stretch], start: Shape, *, by_weekday: bool
) -> GateFit:
    """`steady` trucks follow only the rush hours. Those of `windows` also follow the shape."""
    daily, likelihood = _fit(steady, windows, start, np.ones(24))
    flat, without = _fit(steady, windows, daily.shape, np.ones(1))
    # Chance alone gains about half a point for each further weight.
    if likelihood - without < 24:
        return GateFit(np.ones(24), flat.shape)
    if not by_weekday:
        return daily
    weekly, better = _fit(steady, windows, daily.shape, np.tile(daily.popularity, 7))
    return weekly if better - likelihood > WEEK_H - 24 else daily


def shares(clock: Ints, popularity: Floats, shape: Shape | None) -> Floats:
    weights = popularity[clock % len(popularity)]
    if shape:
        weights = weights * np.maximum(arrival_shares(shape, len(clock)), 1e-9)
    return weights / float(weights.sum())


def _fit(
    steady: Stretch, windows: Sequence[Stretch], shape: Shape, prior: Floats
) -> tuple[GateFit, float]:
    size, popularity = len(prior), prior
    for _ in range(ROUNDS):
        came, due, likelihood = np.zeros(size), np.zeros(size), 0.0
        for stretch in filter(lambda one: one.trucks.any(), (steady, *windows)):
            share = shares(stretch.clock, popularity, None if stretch is steady else shape)
            came += np.bincount(stretch.clock % size, stretch.trucks, size)
            due += np.bincount(stretch.clock % size, share * stretch.trucks.sum(), size)
            likelihood += float(stretch.trucks @ np.log(share))
        lean = PRIOR_TRUCKS if size == WEEK_H else 0.5
        popularity = (came + lean) / (due / popularity + lean / prior)
        popularity = np.maximum(popularity / popularity[due > 0].mean(), LEAST_WEIGHT)
        shape = _best_shape(windows, popularity, shape) if windows else shape
    return GateFit(popularity, shape), likelihood


def _best_shape(windows: Sequence[Stretch], popularity: Floats, start: Shape) -> Shape:
    from scipy.optimize import minimize

    # Windows of one length share their pattern, which is the slow part.
    groups = []
    for length in {len(one.clock) for one in windows}:
        alike = [one for one in windows if len(one.clock) == length]
        weights = np.array([popularity[one.clock % len(popularity)] for one in alike])
        groups.append((length, weights, np.array([one.trucks for one in alike])))

    def surprise(logs: Floats) -> float:
        total = 0.0
        for length, weights, trucks in groups:
            pattern = np.maximum(arrival_shares(_shape(logs), length), 1e-9)
            total += trucks.sum(axis=1) @ np.log(weights @ pattern)
            total -= trucks.sum(axis=0) @ np.log(pattern)
        return total / sum(float(trucks.sum()) for *_, trucks in groups)

    bounds = [tuple(map(math.log, SHAPE_LIMITS))] * 2
    return _shape(minimize(surprise, np.log(np.clip(start, *SHAPE_LIMITS)), bounds=bounds).x)


def _shape(logs: Floats) -> Shape:
    return math.exp(logs[0]), math.exp(logs[1])
