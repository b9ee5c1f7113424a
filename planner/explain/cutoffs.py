"""The latest close outside the kernels, where `cutoff_hour` cannot be called."""

import numpy as np
from numpy.typing import ArrayLike

from planner.pricing.cutoff import last_whole_hour
from planner.pricing.tables import SOONER, Ints, Tables


def latest_closes(tables: Tables, berthings: ArrayLike, *, any_hour: bool = False) -> Ints:
    """For calls that berth at these hours. A window that is kept may close at `any_hour`."""
    hours: Ints = last_whole_hour(np.asarray(berthings), tables.cutoff_lead_h).astype(np.int64)
    if any_hour:
        return hours
    at = hours - tables.first_hour
    on_the_axis = np.clip(at, 0, len(tables.closes) - 1)
    return np.where(at == on_the_axis, tables.closes[on_the_axis, SOONER], hours)
