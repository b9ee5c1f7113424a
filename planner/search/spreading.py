"""A first plan for a terminal of many quays: the ships are shared out evenly.

First come, first served fills one quay after another. That crowds the first quays' blocks, and
the search needs very long to even it out, since no single ship gains by moving.
"""

import numpy as np

from planner.pricing.tables import Records, Tables
from planner.search.bound.limits import quickest_handling
from planner.search.fixed import plan_fixed

# A terminal that takes more ships at once than this is searched a quay at a time.
MANY_PLACES = 12
# A quay counts as quick for a ship if her stay there is at most this many times the least.
QUICK = 1.1


def has_many_quays(tables: Tables) -> bool:
    lengths = tables.berths["length"]
    return bool(tables.places > MANY_PLACES and len(lengths) > 1 and lengths.all())


def spread_evenly(tables: Tables) -> Records:
    """Each ship in turn goes to the quick quay that has had the fewest metre-hours per metre."""
    taken, usable = np.zeros(len(tables.berths)), np.zeros_like(tables.usable)
    for index, hours in enumerate(quickest_handling(tables)):
        quay = np.argmin(np.where(hours <= QUICK * hours.min(), taken.round(6), np.inf))
        metres = tables.calls["length"][index] + tables.clearance_m
        taken[quay] += hours[quay] * metres / tables.berths["length"][quay]
        usable[index, quay] = True
    return plan_fixed(tables._replace(usable=usable), tables.min_window_h).choices
