"""A line that a few wild points do not bend."""

import numpy as np
from numpy.typing import NDArray

from planner.pricing.tables import Floats

Flags = NDArray[np.bool_]

MOST_IN_FIRST_LINE = 500
# Errors below this count by their square, and larger ones only by their size.
SMALL_ERROR_H = 1.0
NEVER_WILD_H = 3.0


def deviation(values: Floats) -> float:
    """The standard deviation of normal values, from their median distance to the median."""
    return 1.4826 * float(np.median(np.abs(values - np.median(values))))


def wild_stays(stays: Floats, expected: Floats) -> Flags:
    """Far more wrong than the others, and also by half of the expected stay."""
    errors = stays - expected
    return np.abs(errors) > np.maximum(max(5 * deviation(errors), NEVER_WILD_H), expected / 2)


def fit_stays(work: Floats, stays: Floats) -> Floats:
    """An intercept, and a slope for each column of `work`. None of them is negative."""
    # SciPy is slow to load, and most commands never need it.
    from scipy.optimize import nnls

    terms = np.column_stack([np.ones(len(stays)), work])
    expected = _median_line(work.sum(axis=1), stays)
    for _ in range(40):
        weights = ~wild_stays(stays, expected) / np.maximum(np.abs(stays - expected), SMALL_ERROR_H)
        figures: Floats = nnls(terms * np.sqrt(weights)[:, None], stays * np.sqrt(weights))[0]
        expected = terms @ figures
    return figures


def _median_line(work: Floats, stays: Floats) -> Floats:
    """Theil and Sen's line, which holds even against a volume with a digit too many."""
    step = -(-len(work) // MOST_IN_FIRST_LINE)
    runs, rises = (np.subtract.outer(one[::step], one[::step]) for one in (work, stays))
    slope = np.median(rises[runs > 0] / runs[runs > 0]) if (runs > 0).any() else 0.0
    line: Floats = np.median(stays - slope * work) + slope * work
    return line
