"""Problems for the engine's tests: from files, by hand, and at random."""

import random
from datetime import datetime, timedelta
from pathlib import Path

from planner import Call, Terminal, make_problem
from planner.intake import read_schedule, read_terminal

GOLDEN = Path(__file__).parent.parent / "data" / "golden"
REFERENCE = Path(__file__).parent.parent.parent / "examples" / "reference"
MONDAY = datetime(2027, 1, 4)
WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


def from_files(schedule, terminal, **period):
    site = read_terminal(terminal.read_bytes(), terminal.name)
    return make_problem(
        site, read_schedule(schedule.read_bytes(), schedule.name, site).calls, **period
    )


def golden(name, **period):
    return from_files(GOLDEN / name / "schedule.csv", GOLDEN / name / "terminal.toml", **period)


def reference(terminal, week="a"):
    return from_files(
        REFERENCE / f"week-{week}.csv", REFERENCE / f"{terminal}.toml", horizon="repeating"
    )


def at(hour):
    return MONDAY + timedelta(hours=hour)


def call(name, eta_h, load=0, discharge=0, **more):
    return Call(vessel=name, eta=at(eta_h), discharge_teu=discharge, load_teu=load, **more)


def terminal(berths=1, zones=(10_000,), rules=None, gate=None, **berth):
    """Berths that work 100 TEU an hour with no mooring, and a fluid gate for 100 trucks of 1 TEU.

    Zone n is 100 m from berth n and 100 m farther for each berth away.
    """
    names = [f"B{number + 1}" for number in range(berths)]
    return Terminal.model_validate(
        {
            "name": "Test",
            "timezone": "UTC",
            "rules": {"mooring_h": 0, "teu_per_truck": 1, "arrival_shape": [1, 1]} | (rules or {}),
            "gate": {"lanes": 1, "trucks_per_lane_h": 100, "queue": "fluid"} | (gate or {}),
            "berths": [{"name": name, "teu_per_h": 100} | berth for name in names],
            "zones": [
                {
                    "name": f"Z{number + 1}",
                    "capacity_teu": capacity,
                    "distance_m": {
                        name: 100 * (1 + abs(n - number)) for n, name in enumerate(names)
                    },
                }
                for number, capacity in enumerate(zones)
            ],
        }
    )


def random_problem(seed, tiny=False):
    """Uses every feature of the model now and then. A tiny one can be searched exhaustively."""
    dice = random.Random(seed)
    # The second week has a daylight-saving change in Berlin.
    start = dice.choice([MONDAY, datetime(2027, 3, 24)])
    span = 8 if tiny else dice.choice([40, 160])

    def moment(low, high, parts=4):
        return start + timedelta(hours=dice.randint(low * parts, high * parts) / parts)

    def period(parts):
        begins = moment(0, span, parts)
        return {"from": begins, "to": begins + timedelta(hours=dice.randint(2, 4 if tiny else 30))}

    def sometimes(value, otherwise=None, chance=0.3):
        return value if dice.random() < chance else otherwise

    berths = [f"B{number}" for number in range(dice.randint(1, 2 if tiny else 3))]
    night = {"days": WEEK, "from": 23, "to": dice.randint(1, 5), "lanes": dice.randint(0, 1)}
    weekend = {"days": ["sun"], "from": 0, "to": 24, "lanes": 0}
    site = Terminal.model_validate(
        {
            "name": "Random",
            "timezone": dice.choice(["Europe/Berlin", "Asia/Kolkata"]),
            "rules": {
                "mooring_h": dice.choice([0, 0.5, 1]),
                "min_window_h": dice.randint(1, 3 if tiny else 8),
                "max_window_h": dice.randint(4, 6) if tiny else sometimes(dice.randint(30, 60)),
                "max_stay_h": dice.choice([12, 24] if tiny else [60, 168]),
                "cutoff_lead_h": dice.choice([0, 0, 1.5, 2]),
                "cutoff_slack_h": sometimes(1 if tiny else 12, 0),
                "fixed_window_h": dice.choice([4, 24]),
                "teu_per_truck": dice.choice([1.6, 2]),
                "arrival_shape": dice.choice([[1.29, 3.25], [1, 1], [3, 1]]),
                "truck_hour_weight": sometimes(0.02, 0),
            },
            "gate": {
                "lanes": dice.randint(2, 3),
                "trucks_per_lane_h": dice.choice([20, 30] if tiny else [8, 15, 30]),
                "queue": sometimes("fluid", "stochastic", 0.5),
                "erlang_k": dice.choice([1, 4]),
                "overtime_h": dice.choice([0, 0.5]),
                "shifts": sometimes([night], []) + sometimes([weekend], []),
                "closed": sometimes([period(parts=1)], [], 0.2),
            },
            "berths": [
                {
                    "name": name,
                    "teu_per_h": dice.choice([60, 100, 130]),
                    "max_loa_m": sometimes(250) if number else None,
                    "unavailable": sometimes([period(parts=4)], []),
                }
                for number, name in enumerate(berths)
            ],
            "zones": [
                {
                    "name": f"Z{number}",
                    "capacity_teu": dice.choice([300, 450] if tiny else [900, 1300, 3000]),
                    "distance_m": {name: dice.choice([400, 500, 700]) for name in berths},
                }
                for number in range(dice.randint(1, 2 if tiny else 3))
            ],
        }
    )
    calls = []
    for number in range(dice.randint(2, 3) if tiny else dice.randint(3, 9)):
        eta = moment(0, span)
        calls.append(
            Call(
                vessel=f"Ship {number}",
                eta=eta,
                discharge_teu=dice.randint(1, 30) * 10,
                load_teu=sometimes(0, dice.randint(5, 28 if tiny else 85) * 10, 0.15),
                loa_m=sometimes(300),
                priority=sometimes(dice.choice([0.5, 3]), 1),
                truck_share=sometimes(dice.choice([0, 0.5]), chance=0.2),
                allowed_berths=sometimes((berths[0],), (), 0.15),
                latest_departure=sometimes(eta + timedelta(hours=dice.randint(8, 40)), chance=0.15),
                hours=sometimes({dice.choice(berths): dice.randint(2, 12) / 2}, {}, 0.2),
            )
        )
    return make_problem(site, calls, horizon=sometimes("repeating", "dated", 0.15 if tiny else 0.4))
