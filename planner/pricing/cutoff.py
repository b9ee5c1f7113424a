"""Equation 5, for kernels and whole arrays alike."""

import numpy as np

from planner.pricing.tables import ROUNDING, Number


def last_whole_hour(berthing: Number, lead_h: float) -> Number:
    """The last that leaves this lead before the berthing."""
    hour: Number = np.floor(berthing - lead_h + ROUNDING)
    return hour
