"""A problem as arrays. `tabulate` makes them, and nothing changes them afterwards.

Hours are counted from the problem's start. Three ways of numbering them meet here:

- an *hour* is that count, and lies on an axis from `first_hour` to `last_hour`;
- a *slot* is where an hour's queue and yard are kept: a repeating week has 168 of them;
- an *ordinal* counts only the gate's open hours, so that a window's arrivals lie side by side.
"""

from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Records = NDArray[Any]
# For a formula that serves kernels and whole arrays alike.
Number = TypeVar("Number", float, Floats)

NONE = -1
ROUNDING = 1e-9

# What became of a call's announced window.
NO_PROMISE, PRICED_PROMISE, FIRM_PROMISE = 0, 1, 2
SOONER, LATER = 0, 1
# The two sets of parts that a call may be given.
PINNED, PROMISED = 0, 1
# How much of a call is past.
RECEIVED, BERTHED, SAILED = 1, 2, 3


def record(floats: str, ints: str) -> np.dtype[np.void]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in ints.split()]
    return np.dtype(fields, align=True)


# `release` is the earliest berthing with a new window, `kept_release` with the promised one.
# `least_hours` is the fewest open hours that its window could have. It may be given the first
# `usable_berths` of its `berths_by_speed`, and the first `quick_berths` are about as quick as any.
# `quickest` is its least handling anywhere, and `set_stay` its handling if that is given.
# `held_teu` is what it takes of the yard. A `tidal` call passes in its rows of `tides`.
# `kept_lead` is the least time from the close of its promised window to its berthing.
CALL = record(
    "eta priority load trucks release kept_release latest_departure latest_berthing set_stay"
    " held_teu move_price quickest length pinned_position recorded_starts kept_lead",
    "least_hours usable_berths quick_berths opens_from pinned_berth pinned_place pinned_zone"
    " promise promised_opens promised_closes promised_zone phase window_past recorded"
    " position_pinned pinned_cranes tidal first_tide end_tide",
)
# `longest_gap` between recurring closures. `nearest` counts the zones that tie for nearest.
# A named berth has a `length` of 0. One that is timed `by_stays` may be a quay, or have tides.
BERTH = record("longest_gap length nearest_m", "closures nearest by_stays cranes booked_cranes")
# `capacity` includes overtime. `arrivals` is the hour's place in that array; closed hours share a
# last place that stays 0. `steady_capacity` is that of all hours until the capacity changes. The
# rest locates its queue_curve.py curve; a fluid hour has no pieces.
SLOT = record(
    "capacity steady_capacity tail_scale tail_offset", "piece_bits first_piece end_piece arrivals"
)


class Tables(NamedTuple):
    repeating: bool
    has_cargo: bool
    has_quay: bool
    has_records: bool
    has_pinned_times: bool
    first_hour: int
    last_hour: int
    last_close: int
    """The axis has room for the stay and the queue of any window that closes by then."""

    mooring_h: float
    places: int
    """About how many ships can lie at the terminal at once."""
    changeover_h: float
    clearance_m: float
    distance_effect: float
    patience_h: float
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
    """Hours by call and berth, with the most cranes and from the nearest zone."""
    most_cranes: Ints
    crane_powers: Floats
    allowed: NDArray[np.bool_]
    """By the rules."""
    usable: NDArray[np.bool_]
    """By the planners: its pinned berth, else the allowed ones, else all, to show the breach."""
    berths_by_speed: Ints
    stretches: Floats
    """Pairs of metre marks, between which a hull's lower end may lie."""
    stretch_ends: Ints
    """Those of call c at berth b begin at item c × berths + b, and end at the next."""
    tides: Floats

    berths: Records
    closures: Floats
    """By berth: each one's two hours and two metre marks, earliest first."""
    booked_cranes: Floats
    """By berth: two hours, and the cranes that another week's ship holds between them."""
    ratio: Floats
    """By berth and zone, for a hull that lies opposite the zone."""
    opposite: Floats
    zones_by_distance: Ints
    room: Floats
    """TEU by zone and slot, less what other plans have booked."""
    by_parts: bool
    """Loads may be split or fill gradually. Otherwise the yard takes a short cut."""
    gradual: bool
    max_parts: int
    given_zones: Ints
    """By call, for PINNED and PROMISED: its parts' zones, largest first, and then NONE."""
    given_teu: Floats

    slots: Records
    slots_capacity: float
    pieces: Ints
    ordinals: Ints
    """By hour on the axis: the open hours before it."""
    open_hours: Ints
    """By ordinal: its hour."""
    capacity_before: Floats
    """By ordinal: the trucks that the open hours before it can serve."""
    booked_arrivals: Floats
    """Those of other plans, and the trucks that are not for export."""
    has_popularity: bool
    popularity: Floats
    """By ordinal."""
    lists_openings: bool
    lists_closes: bool
    openings: Ints
    """By hour on the axis: the nearest at which a window may open, SOONER and LATER."""
    closes: Ints
    shares: Floats
    """The arrival pattern of a window of m open hours begins at m(m - 1)/2."""
    longest_pattern: int
