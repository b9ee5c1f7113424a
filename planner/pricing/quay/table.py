"""The quay's tables: a record for each berth, and its closures."""

import numpy as np

from planner.model.problem import Problem
from planner.pricing.quay.closures import Span, longest_gap
from planner.pricing.tables import BERTH, Floats, Records


def berth_table(problem: Problem, closures: list[list[Span]], ratio: Floats) -> Records:
    berths = np.zeros(len(closures), BERTH)
    berths["closures"] = [len(spans) for spans in closures]
    berths["longest_gap"] = [longest_gap(problem, spans) for spans in closures]
    berths["nearest"] = (ratio == 1).sum(axis=1)
    return berths


def closure_table(closures: list[list[Span]]) -> Floats:
    table = np.zeros((len(closures), max(1, *map(len, closures)), 2))
    for row, spans in zip(table, closures, strict=True):
        row[: len(spans)] = np.reshape(spans, (-1, 2))
    return table
