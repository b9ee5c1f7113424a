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
    "teu_per_box": Setting("Box size", "rules.teu_per_box"),
    "trucks_per_lane_h": Setting("Lane rate", "gate.trucks_per_lane_h"),
    "teu_per_h": Setting("Handling rate", "berths"),
}
KEY = re.compile(rf"\b({'|'.join(SETTINGS)})\b")


def labelled(message: str) -> str:
    return KEY.sub(lambda key: f"“{SETTINGS[key[0]].label}”", message)
