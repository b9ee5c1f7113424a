"""The least that a load must hold the yard: from the latest legal window to her departure.

A window closes by the cut-off of the planned berthing, and work starts no sooner than that. So
whatever the gate does, the window opens and closes no later than the latest one for the start of
work. A load that comes sooner is there in all of the same hours.
"""

import numpy as np

from planner.pricing.tables import FIRM_PROMISE, NO_PROMISE, SOONER, Ints, Tables


def least_holds(tables: Tables, shape: tuple[float, float], cutoffs: Ints) -> tuple[Ints, Ints]:
    """From when a load comes and from when it is all there, for each call's row of cut-offs."""
    calls = tables.calls[:, None]
    firm, before = calls["promise"] == FIRM_PROMISE, tables.capacity_before

    def on_the_axis(hours: Ints) -> Ints:
        return np.clip(hours - tables.first_hour, 0, len(tables.closes) - 1)

    def listed(table: Ints, hours: Ints) -> Ints:
        """A promised window may be kept though its hours are not listed."""
        sooner = np.minimum(table[on_the_axis(hours), SOONER], hours)
        return np.where(calls["promise"] == NO_PROMISE, sooner, hours)

    closes = np.where(firm, calls["promised_closes"], listed(tables.closes, cutoffs))
    end = tables.ordinals[on_the_axis(closes)]
    served = np.searchsorted(before, before[end] - calls["trucks"] + 1e-6, "right") - 1
    first = np.maximum(np.minimum(served, end - tables.min_window_h), 0)
    opens = listed(tables.openings, np.minimum(tables.open_hours[first], closes))
    opens = np.where(firm, calls["promised_opens"], opens)
    if not tables.gradual:
        return opens, opens
    # With rush hours, a sooner window is sure to fill sooner only if the shape is log-concave.
    # Where it is not, or the tables have no pattern so long, a load counts from its close.
    sure = firm | (not tables.has_popularity or min(shape) >= 1)
    has_pattern = end - tables.ordinals[on_the_axis(opens)] <= tables.longest_pattern
    return np.where(sure & has_pattern, opens, closes), closes
