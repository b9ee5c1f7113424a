"""Random problems with split loads, a gradual fill, rush hours and listed hours."""

import random

from planner import Terminal, make_problem
from tests.engine.problems import random_problem
from tests.engine.quay_problems import random_quay_problem

RUSH = [3, 2, 2, 2, 3, 5, 9, 13, 15, 16, 16, 15, 12, 15, 16, 16, 15, 13, 10, 8, 6, 5, 4, 3]


def random_landside_problem(seed, tiny=False):
    """A tiny one splits no load, since the ways to do that cannot be counted."""
    dice = random.Random(f"landside {seed}")
    problem = (random_quay_problem if seed % 2 else random_problem)(seed + 1000, tiny)
    site = problem.terminal.model_dump()

    def sometimes(value, otherwise=None, chance=0.5):
        return value if dice.random() < chance else otherwise

    def hours():
        return sometimes(
            list(range(dice.randint(0, 1), 24, 2))
            if tiny
            else dice.sample(range(24), dice.randint(1, 4))
        )

    site["rules"] |= {
        "max_zones_per_call": 1 if tiny else dice.choice([1, 2, 3, 3]),
        "yard_fill": sometimes("gradual", "reserved", 0.6),
        "opening_hours": hours(),
        "cutoff_hours": hours(),
    }
    site["gate"] |= {
        "popularity": sometimes(dice.choice([RUSH, [dice.randint(1, 9) for _ in range(168)]])),
        "other_trucks_per_week": sometimes(
            round(0.25 * problem.terminal.gate.weekly_capacity()), 0, 0.15 if tiny else 0.5
        ),
    }
    if site["rules"]["max_zones_per_call"] > 1:
        halves = [zone | {"capacity_teu": zone["capacity_teu"] / 2} for zone in site["zones"]]
        farther = [
            zone
            | {
                "name": f"{zone['name']}b",
                "distance_m": {name: m + 150 for name, m in zone["distance_m"].items()},
            }
            for zone in halves
        ]
        site["zones"] = halves + farther
    return make_problem(Terminal.model_validate(site), problem.calls, horizon=problem.horizon)
