"""A problem as arrays. `tabulate` makes them, and nothing changes them afterwards.

Hours are counted from the problem's start. Three ways of numbering them meet here:

- an *hour* is that count, and lies on an axis from `first_hour` to `last_hour`;
- a *slot* is where an hour's queue and yard are kept: a repeating week has 168 of them;
- an *ordinal* counts only the gate's open hours, so that a window's arrivals lie side by side.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Records = NDArray[Any]

NONE = -1
ROUNDING = 1e-9

# What became of a call's announced window.
NO_PROMISE, PRICED_PROMISE, FIRM_PROMISE = 0, 1, 2


def record(floats: str, ints: str) -> np.dtype[np.void]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in ints.split()]
    return np.dtype(fields, align=True)


# `release` is the earliest berthing with a new window, `kept_release` with the promised one.
# `least_hours` is the fewest open hours that its window could have. It may be given the first
# `usable_berths` of its `berths_by_speed`, and the first `quick_berths` are about as quick as any.
CALL = record(
    "eta priority load trucks release kept_release latest_departure move_price",
    "least_hours usable_berths quick_berths opens_from pinned_berth pinned_place pinned_zone"
    " promise promised_opens promised_closes promised_zone",
)
# `longest_gap` between recurring closures. `nearest` counts the zones that tie for nearest.
BERTH = record("longest_gap", "closures nearest")
# `capacity` includes overtime. `arrivals` is the hour's place in that array; closed hours share a
# last place that stays 0. The rest locates its queue_curve.py curve; a fluid hour has no pieces.
SLOT = record("capacity pieces_per_truck first_piece tail_scale tail_offset", "end_piece arrivals")


class Tables(NamedTuple):
    repeating: bool
    has_cargo: bool
    first_hour: int
    last_hour: int
    last_close: int
    """The axis has room for the stay and the queue of any window that closes by then."""

    mooring_h: float
    cutoff_lead_h: float
    cutoff_slack_h: int
    min_window_h: int
    max_window_h: int
    max_stay_h: int
    truck_hour_weight: float
    mean_load: float
    arrival_lean: float
    """How much more a window's opening moves its mean arrival than its close does."""

    calls: Records
    work: Floats
    """Hours by call and berth, from the nearest zone."""
    allowed: NDArray[np.bool_]
    """By the rules."""
    usable: NDArray[np.bool_]
    """By the planners: its pinned berth, else the allowed ones, else all, to show the breach."""
    berths_by_speed: Ints

    berths: Records
    closures: Floats
    """By berth: sorted and disjoint pairs of hours."""
    ratio: Floats
    """By berth and zone."""
    zones_by_distance: Ints
    room: Floats
    """TEU by zone and slot, less what other plans have booked."""

    slots: Records
    slots_capacity: float
    pieces: Floats
    ordinals: Ints
    """By hour on the axis: the open hours before it."""
    open_hours: Ints
    """By ordinal: its hour."""
    capacity_before: Floats
    """By ordinal: the trucks that the open hours before it can serve."""
    booked_arrivals: Floats
    shares: Floats
    """The arrival pattern of a window of m open hours begins at m(m - 1)/2."""
    longest_pattern: int
