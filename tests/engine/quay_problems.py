"""Problems with quays, cranes and tides: by hand, and at random."""

import random
from datetime import timedelta

from planner import Terminal, make_problem
from tests.engine.problems import at, random_problem, terminal


def quay(length_m=600, zones=(10_000,), rules=None, tide=None, marks=None, **berth):
    """As `terminal`, with the quay B1 and no clearance. By default every zone lies behind 0 m."""
    site = terminal(zones=zones, rules={"clearance_m": 0} | (rules or {})).model_dump()
    site["berths"] = [site["berths"][0] | {"length_m": length_m} | berth]
    if "cranes" in berth:
        site["berths"][0].update(teu_per_h=None, teu_per_crane_h=100)
        site["rules"] |= {"crane_exponent": 1, "crane_spacing_m": 100}
    for zone, mark in zip(site["zones"], marks or [0] * len(zones), strict=True):
        zone |= {"opposite_m": {"B1": mark}, "distance_m": {"B1": 100}}
    return Terminal.model_validate(site | {"tide": tide})


def tide(days=5, start=None, half_h=6):
    """Low water of 0 m at midnight and noon, and 2 m between. An 11 m draft passes from 3 to 9."""
    start = start or at(-24)
    waters = [
        start + timedelta(hours=half_h * number) for number in range(int(24 * days / half_h) + 1)
    ]
    heights = [{"at": moment, "m": 2 * (number % 2)} for number, moment in enumerate(waters)]
    return {"depth_m": 10, "under_keel": 0, "heights": heights}


def random_quay_problem(seed, tiny=False):
    """`random_problem`, with the keys of a real quay. A tiny one has its metres on a grid."""
    problem, dice = random_problem(seed, tiny), random.Random(f"quay {seed}")
    site = problem.terminal.model_dump()

    def sometimes(value, otherwise=None, chance=0.3):
        return value if dice.random() < chance else otherwise

    def metres(low, high):
        return dice.randrange(low, high + 1, 100 if tiny else 5)

    site["rules"] |= {
        "clearance_m": dice.choice([0, 100] if tiny else [0, 30]),
        "changeover_h": sometimes(dice.choice([0.5, 1]), 0, 0.5),
        "default_loa_m": 200,
        "crane_spacing_m": 150 if tiny else 60,
        "crane_exponent": dice.choice([0.8, 1]),
        "distance_effect": dice.choice([0, 0.1, 1]),
        "patience_h": sometimes(dice.choice([1, 6]), chance=0.5),
    }
    if tiny:
        site["rules"] |= {"cutoff_slack_h": 0, "max_window_h": 4, "max_stay_h": 48}
    for number, berth in enumerate(site["berths"]):
        if dice.random() > (0.85, 0.3, 0.3)[number]:
            continue
        berth["length_m"] = length = metres(300, 400) if tiny else metres(400, 900)
        if dice.random() < 0.6:
            pool = dice.randint(2, 3 if tiny else 8)
            berth |= {"teu_per_h": None, "cranes": pool, "teu_per_crane_h": 60 if tiny else 35}
        if dice.random() < 0.4:
            low = metres(0, length - 100)
            berth["sections"] = [
                {"name": "S", "from_m": low, "to_m": low + 100, "max_draft_m": 10.2}
            ]
        if tiny or dice.random() < 0.7:
            for closure in berth["unavailable"]:
                closure |= {"from_m": 100, "to_m": metres(200, length)}
        for zone in site["zones"]:
            zone["opposite_m"] = zone.get("opposite_m", {}) | {berth["name"]: metres(0, length)}
    days = dice.choice([3, 20, 20])
    site["tide"] = sometimes(tide(days, problem.start - timedelta(hours=9), 6.2), chance=0.4)

    calls = [
        call.model_copy(
            update={
                "loa_m": sometimes(None, metres(100, 300), 0.15),
                "draft_m": sometimes(dice.choice([9, 10.5, 11.5]), chance=0.6),
                "max_cranes": sometimes(dice.randint(1, 2 if tiny else 7)),
                # Exhaustive search can afford only one window beside the metres and cranes.
                "load_teu": 0 if tiny and number else call.load_teu,
            }
        )
        for number, call in enumerate(problem.calls)
    ]
    return make_problem(Terminal.model_validate(site), calls, horizon=problem.horizon)
