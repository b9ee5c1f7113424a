"""When a call may lie at a berth at all, whatever the other calls do. Both bounds keep to this."""

import math

import numpy as np

from planner.model.berth import SAME_M
from planner.pricing.quay.table import whole_berth_closures
from planner.pricing.quay.tides import next_passable
from planner.pricing.tables import BERTHED, FIRM_PROMISE, NO_PROMISE, SAILED, Floats, Ints, Tables


def releases(tables: Tables) -> Floats:
    """By call: her earliest berthing."""
    calls = tables.calls
    release: Floats = np.minimum(
        np.where(calls["promise"] == FIRM_PROMISE, math.inf, calls["release"]),
        np.where(calls["promise"] == NO_PROMISE, math.inf, calls["kept_release"]),
    )
    for index in np.flatnonzero((calls["tidal"] > 0) & (calls["phase"] < BERTHED)):
        row = calls[index]
        release[index] = next_passable(
            tables.tides[row["first_tide"] : row["end_tide"]], release[index]
        )
    return release


def deadlines(tables: Tables) -> Floats:
    """By call: her latest departure."""
    return np.where(tables.calls["phase"] == SAILED, math.inf, tables.calls["latest_departure"])


def quickest_handling(tables: Tables) -> Floats:
    """By call and berth. Infinite where the call may not go."""
    set_stay = tables.calls["set_stay"][:, None]
    hours = np.where(set_stay >= 0, set_stay, tables.mooring_h + tables.work)
    return np.where(tables.usable, hours, math.inf)


def open_times(tables: Tables) -> tuple[Floats, Ints]:
    """By berth: the pairs of hours between closures of all of it, and how many those are."""
    # The record of a ship that has sailed may overlap a closure that was entered later.
    closures = [[] if tables.has_records else spans for spans in whole_berth_closures(tables)]
    counts = np.array([len(spans) + 1 for spans in closures], np.int64)
    gaps = np.zeros((len(counts), counts.max(), 2))
    for row, spans, count in zip(gaps, closures, counts, strict=True):
        row[:count] = np.reshape([-math.inf, *np.ravel(spans), math.inf], (-1, 2))
    return gaps, counts


def quay_metres(tables: Tables, berth: int) -> tuple[Floats, float]:
    """What each call takes of a quay, and what it has. Both include one clearance."""
    calls, clearance_m = tables.calls, tables.clearance_m
    room = float(tables.berths[berth]["length"] + clearance_m)
    # The place of a ship that has berthed is not judged, so she may reach beyond the quay's end.
    low = np.where(calls["position_pinned"], calls["pinned_position"], 0)
    metres = np.clip(low + calls["length"] + clearance_m, 0, room) - np.clip(low, 0, room)
    return metres, room + SAME_M * (len(calls) + 2)
