"""Crossing two plans by a stretch of time."""

import numpy as np

from planner.pricing.tables import Records


def cross(mother: Records, father: Records, random: np.random.Generator) -> Records:
    """The father's decisions for the calls due in one stretch, and the mother's for the rest."""
    count = len(mother)
    first, length = random.integers(count), random.integers(count // 2 + 1)
    child = np.where((np.arange(count) - first) % count <= length, father, mother)
    in_order = np.lexsort((child["planned"], child["berth"]))
    berths = child["berth"][in_order]
    child["place"][in_order] = np.arange(count) - np.searchsorted(berths, berths)
    return child
