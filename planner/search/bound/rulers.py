"""Ways to measure things that cannot be cut, such that what fits together never measures over 1.

Two loads of 60% do not fit into one zone, although a zone that is rented by the TEU seems to take
five such loads for every three. On a ruler that counts anything over a half as 1, it takes one.
These are the dual feasible functions of Carlier, Clautiaux and Moukrim.
"""

from collections.abc import Sequence

import numpy as np

from planner.pricing.tables import Floats

# A ruler counts the whole steps in a share up to a half, and for a larger one those that it spoils.
STEPS = (0.45, 0.34, 0.26)
# Every share is taken as this much less, so that no rounding lifts it over a step.
MARGIN = 1e-7


def measured(shares: Floats, steps: Sequence[float]) -> Floats:
    """These shares of a whole as they are, and then on a ruler for each step. Adds a last axis."""
    less, step = np.clip(shares - MARGIN, 0, 1)[..., None], np.array(steps)
    whole = np.floor(1 / step)
    stepped = np.where(less > 0.5, whole - np.floor((1 - less) / step), np.floor(less / step))
    return np.concatenate([shares[..., None], stepped / whole], axis=-1)
