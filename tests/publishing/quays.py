"""A quay for the desk: 600 m in two sections, with four cranes that each work 100 TEU an hour."""

from tests.engine.quay_problems import quay, tide
from tests.publishing.desk import at, ship

SECTIONS = [
    {"name": "West", "from_m": 0, "to_m": 400},
    {"name": "East", "from_m": 400, "to_m": 600, "max_draft_m": 10},
]


def small_quay(tidal=False, rules=None, **berth):
    """With the tide, a draft of 11 m passes from 3 to 9 o'clock, by day and by night."""
    rules = {"max_window_h": 6, "distance_effect": 0, "changeover_h": 1} | (rules or {})
    waters = tide(days=12, start=at(-24)) if tidal else None
    return quay(rules=rules, tide=waters, cranes=4, sections=SECTIONS, **berth)


def feeder(name, eta_h, **more):
    """200 m. With her two cranes she lies for 4 h."""
    return ship(name, eta_h, **{"load": 300, "discharge": 500, "loa_m": 200} | more)
