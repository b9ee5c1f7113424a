"""The figures that the form starts from. A key left out of a file keeps the model's default."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from planner.model import Gate, Rules

# A truck's chance of coming in each hour from midnight, as at a busy gate that never closes.
DAYTIME = (3, 2, 2, 2, 3, 5, 9, 13, 15, 16, 16, 15, 12, 15, 16, 16, 15, 13, 10, 8, 6, 5, 4, 3)
MEASURED_SHAPE = (1.7, 1.4)
# Fitted to the stays of real ships, so the mooring time holds all their hours without cargo work.
MOORING_H, TEU_PER_CRANE_H, TEU_PER_BERTH_H = 5, 60, 200
# Rail, barges and other ships bring the rest. At 1, a transshipment port's gate would jam.
TRUCK_SHARE = 0.5
# A new terminal starts from these too. No button of the form offers them again.
FIRST_RULES = {
    "mooring_h": MOORING_H,
    "truck_share": TRUCK_SHARE,
    "opening_hours": (6, 14),
    "cutoff_hours": (8, 12, 16),
}
# Planners spread a load over 3 to 8 blocks, and the largest ships load about 12,000 TEU.
# A third more is allowed for, since her blocks also hold other ships' boxes.
USUAL_BLOCKS, MOST_BLOCKS, LARGEST_LOAD_TEU = 4, 8, 16_000
MIN_WINDOW_H, MIN_OPEN_DAYS, MAX_WINDOW_H, MAX_STAY_H = 48, 3, 168, 288
# Of what the gate could serve in a week: 8,000 trucks at 6 lanes of 27 an hour.
OTHER_TRUCKS_SHARE = 8000 / (6 * 27 * 168)

ANY_GATE = Gate(lanes=1, trucks_per_lane_h=1)

_REAL: dict[str, Any] = {
    "rules.changeover_h": 1,
    "rules.distance_effect": 0.1,
    "rules.patience_h": 12,
    "rules.truck_hour_weight": 0.01,
    "rules.yard_fill": "gradual",
    "rules.arrival_shape": MEASURED_SHAPE,
    "rules.cutoff_lead_h": 12,
    "gate.popularity": DAYTIME,
}


def real_figures(gate: Gate, todays_window_h: int, blocks_teu: Sequence[float]) -> dict[str, Any]:
    """By their place in the file. No limit rules out the window that ships get today."""
    return _REAL | fitted_figures(gate, todays_window_h, blocks_teu)


def fitted_figures(gate: Gate, todays_window_h: int, blocks_teu: Sequence[float]) -> dict[str, Any]:
    """Those that depend on the terminal."""
    lanes = gate.weekly_lanes()
    open_day_h = max(sum(map(bool, lanes[day : day + 24])) for day in range(0, len(lanes), 24))
    longest_h = max(MAX_WINDOW_H, todays_window_h)
    others = OTHER_TRUCKS_SHARE * sum(lanes) * gate.trucks_per_lane_h
    held_teu = accumulate(sorted(blocks_teu, reverse=True))
    needed = min(1 + sum(teu < LARGEST_LOAD_TEU for teu in held_teu), len(blocks_teu), MOST_BLOCKS)
    return {
        "rules.max_zones_per_call": max(USUAL_BLOCKS, needed),
        "rules.min_window_h": min(MIN_WINDOW_H, MIN_OPEN_DAYS * open_day_h, todays_window_h),
        "rules.max_window_h": longest_h,
        "rules.max_stay_h": longest_h + MAX_STAY_H - MAX_WINDOW_H,
        "gate.other_trucks_per_week": int(float(f"{others:.2g}")),
    }


def paper_figures() -> dict[str, Any]:
    """The same keys as the paper has them, which is how the model defaults them."""
    defaults = {"rules": Rules(), "gate": ANY_GATE}
    places = (name.split(".") for name in real_figures(ANY_GATE, 1, ()))
    return {f"{table}.{key}": getattr(defaults[table], key) for table, key in places}
