"""Crossing two plans."""

import numpy as np
from numpy.typing import NDArray

from planner.pricing.tables import Records

# So many stretches are drawn, and the one with the cleanest seams is taken.
STRETCHES_DRAWN = 4
# A seam is judged by this many calls before it and after it.
BEFORE, AFTER = 3, 2
# Departures that lie closer than this are the same.
SAME_H = 2


def choose_seams(
    mother: Records, father: Records, repeating: bool, longest: int, random: np.random.Generator
) -> list[int]:
    """The two ends of a stretch of these calls, which are in order of time. They may lie outside.

    Where the parents agree around a seam, their parts fit together with little mending.
    """
    count = len(mother)
    differs = (mother["berth"] != father["berth"]) + 0.5 * (mother["zone"] != father["zone"])
    differs += abs(mother["planned_departure"] - father["planned_departure"]) > SAME_H
    around = np.tile(differs, 3) if repeating else np.pad(differs, count)
    up_to = np.concatenate([[0], np.cumsum(around)])

    starts = random.integers(count + 1, size=STRETCHES_DRAWN)
    lengths = 1 + random.integers(min(max(1, count - 1), longest), size=STRETCHES_DRAWN)
    ends = np.array([starts, starts + lengths * random.choice([-1, 1], STRETCHES_DRAWN)])
    at = ends + count
    misfit = up_to.take(at + AFTER, mode="clip") - up_to.take(at - BEFORE, mode="clip")
    taken = abs(up_to[at[1]] - up_to[at[0]])
    copies_a_parent = (taken == 0) | (taken == differs.sum())
    return [int(end) for end in ends[:, np.where(copies_a_parent, np.inf, misfit.sum(0)).argmin()]]


def cross(mother: Records, father: Records, taken: NDArray[np.int64]) -> Records:
    """The father's decisions for the calls that are `taken`, and the mother's for the rest."""
    child = mother.copy()
    child[taken] = father[taken]
    in_order = np.lexsort((child["planned"], child["berth"]))
    berths = child["berth"][in_order]
    child["place"][in_order] = np.arange(len(child)) - np.searchsorted(berths, berths)
    return child
