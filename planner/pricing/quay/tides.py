"""When the tide lets a ship in or out. Between two waters the height follows half a cosine."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from planner.model.fields import SECOND_H
from planner.model.problem import Problem
from planner.pricing.quay.closures import Span
from planner.pricing.tables import ROUNDING, Floats

# About the longest wait from one high water to the next.
TIDE_H = 13


def passable_hours(hours: Floats, heights: Floats, needed_m: float) -> list[Span]:
    """The stretches of a tide table in which the water is at least this high."""
    enough = heights >= needed_m - ROUNDING
    turns = np.flatnonzero(enough[:-1] != enough[1:])
    risen = (needed_m - heights[turns]) / (heights[turns + 1] - heights[turns])
    share = np.arccos(np.clip(1 - 2 * risen, -1, 1)) / math.pi
    crossings = hours[turns] + share * (hours[turns + 1] - hours[turns])
    edges = np.concatenate([hours[:1][enough[:1]], crossings, hours[-1:][enough[-1:]]]).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def tide_windows(problem: Problem) -> list[list[Span] | None]:
    """For each call, when it can pass. None: always.

    The first window ends just before the table begins. It is for ships that have already come.
    """
    tide = problem.terminal.tide
    if tide is None or problem.repeating:
        return [None] * len(problem.calls)
    hours = np.array([problem.hour(water.at) for water in tide.heights])
    heights = np.array([water.m for water in tide.heights])

    @cache
    def for_draft(draft_m: float | None) -> list[Span] | None:
        if draft_m is None or (needed_m := tide.height_needed(draft_m)) <= heights.min() + ROUNDING:
            return None
        return [(-math.inf, hours[0] - SECOND_H), *passable_hours(hours, heights, needed_m)]

    return [for_draft(call.draft_m) for call in problem.calls]


def next_passable(windows: Sequence[Sequence[float]] | Floats, moment: float) -> float:
    """The first from this moment. After her last window a ship is not delayed, but in breach."""
    low, high = 0, len(windows)
    while low < high:
        middle = (low + high) // 2
        if windows[middle][1] + ROUNDING < moment:
            low = middle + 1
        else:
            high = middle
    return max(moment, windows[low][0]) if low < len(windows) else moment
