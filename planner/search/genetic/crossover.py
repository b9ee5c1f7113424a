"""Crossing two plans."""

import numpy as np
from numpy.typing import NDArray

from planner.pricing.tables import Records


def cross(mother: Records, father: Records, taken: NDArray[np.int64]) -> Records:
    """The father's decisions for the calls that are `taken`, and the mother's for the rest."""
    child = mother.copy()
    child[taken] = father[taken]
    in_order = np.lexsort((child["planned"], child["berth"]))
    berths = child["berth"][in_order]
    child["place"][in_order] = np.arange(len(child)) - np.searchsorted(berths, berths)
    return child
