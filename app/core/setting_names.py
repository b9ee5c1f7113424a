"""The planner's messages name a setting by its key in the file. Pages name it as the form does."""

import re
from typing import NamedTuple


class Setting(NamedTuple):
    label: str
    place: str
    """The id of its field, or its section, in the terminal form."""


SETTINGS = {
    "min_window_h": Setting("Shortest window", "rules.min_window_h"),
    "max_window_h": Setting("Longest window", "rules.max_window_h"),
    "max_stay_h": Setting("Longest stay in the yard", "rules.max_stay_h"),
    "cutoff_lead_h": Setting("Cut-off before berthing", "rules.cutoff_lead_h"),
    "opening_hours": Setting("Opens at", "rules.opening_hours"),
    "cutoff_hours": Setting("Closes at", "rules.cutoff_hours"),
    "cutoff_slack_h": Setting("Cut-off slack", "rules.cutoff_slack_h"),
    "fixed_window_h": Setting("Fixed window", "rules.fixed_window_h"),
    "max_zones_per_call": Setting("Blocks for one ship", "rules.max_zones_per_call"),
    "yard_fill": Setting("A load takes its space", "rules.yard_fill"),
    "distance_effect": Setting("Slowing by distance", "rules.distance_effect"),
    "clearance_m": Setting("Gap between ships", "rules.clearance_m"),
    "changeover_h": Setting("Time between ships", "rules.changeover_h"),
    "crane_spacing_m": Setting("Hull for each crane", "rules.crane_spacing_m"),
    "default_loa_m": Setting("Length of an unknown ship", "rules.default_loa_m"),
    "patience_h": Setting("Fair waiting", "rules.patience_h"),
    "truck_hour_weight": Setting("Worth of a truck hour", "rules.truck_hour_weight"),
    "arrival_shape": Setting("Arrival shape", "rules.arrival_shape.0"),
    "popularity": Setting("Rush hours", "gate.popularity"),
    "other_trucks_per_week": Setting("Other trucks", "gate.other_trucks_per_week"),
    "teu_per_box": Setting("Box size", "rules.teu_per_box"),
    "trucks_per_lane_h": Setting("Lane rate", "gate.trucks_per_lane_h"),
    "teu_per_h": Setting("Handling rate", "berths"),
}
KEY = re.compile(rf"\b({'|'.join(SETTINGS)})\b")


# Keys that no message names alone, since several berths or zones have them.
OF_A_PLACE = {
    "length_m": "Length",
    "max_loa_m": "Longest ship",
    "max_draft_m": "Deepest draft",
    "cranes": "Cranes",
    "capacity_teu": "Capacity",
}


def setting_label(key: str) -> str:
    return SETTINGS[key].label if key in SETTINGS else OF_A_PLACE[key]


def labelled(message: str) -> str:
    return KEY.sub(lambda key: f"“{SETTINGS[key[0]].label}”", message)
