"""The rows of room that are for rent: how much each has in each hour, and what each call takes."""

from typing import NamedTuple

import numpy as np

from planner.model.limits import MAX_PARTS
from planner.model.problem import WEEK_H
from planner.pricing.tables import Floats, Tables
from planner.pricing.yard.stock import GRAIN
from planner.search.bound.limits import quay_metres
from planner.search.bound.rulers import STEPS, measured

# Beyond so many prices, the zones go without rulers.
MOST_PRICES = 200_000


class Rows(NamedTuple):
    """These fields of `Market`. A whole berth, pool or zone measures 1."""

    room: Floats
    sizes: Floats


def all_rows(tables: Tables, hours: range) -> Rows:
    """One for each berth's place, one for each pool, and then those of each zone in turn."""
    calls, berths = tables.calls, tables.berths
    places = np.ones((len(calls), len(berths)))
    for berth in np.flatnonzero(berths["length"]).tolist():
        places[:, berth] = np.divide(*quay_metres(tables, berth))
    one_crane = np.tile(1 / berths["cranes"][rented_pools(tables)], (len(calls), 1))
    zones = _zone_rows(tables, hours[:WEEK_H] if tables.repeating else hours)
    at_the_quay = np.ones((len(berths) + one_crane.shape[1], zones.room.shape[1]))
    # The record of a ship that has sailed may overlap anything.
    sizes = np.hstack([places, one_crane, zones.sizes]) * (1 - calls["recorded"][:, None])
    return Rows(np.vstack([at_the_quay, zones.room]), sizes)


def rented_pools(tables: Tables) -> list[int]:
    """A repeating week's cranes are checked only against the week before, and so do not wrap."""
    return [] if tables.repeating else np.flatnonzero(tables.berths["cranes"]).tolist()


def _zone_rows(tables: Tables, hours: range) -> Rows:
    slots = np.arange(hours.start, hours.stop) - tables.first_hour
    room = tables.room[:, slots % WEEK_H if tables.repeating else slots]
    # Each part of a load is rounded down to a grain.
    room = room + tables.by_parts * GRAIN * MAX_PARTS * len(tables.calls)
    whole = np.maximum(room.max(axis=1), GRAIN)
    steps = () if tables.by_parts or room.size * len(STEPS) > MOST_PRICES else STEPS
    sizes = measured(tables.calls["held_teu"][:, None] / whole, steps)
    # What other plans have booked measures as one more load.
    left = 1 - measured(1 - room / whole[:, None], steps).transpose(0, 2, 1)
    return Rows(left.reshape(-1, len(hours)), sizes.reshape(len(sizes), -1))
