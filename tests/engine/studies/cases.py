"""Inputs small enough to work out by hand."""

from datetime import datetime, timedelta

from planner import Call, Terminal, check
from planner.model.plan import Decisions
from planner.studies.stress.outcome import Upsets
from planner.studies.stress.simulate import problem_behind, simulate
from tests.support.samples import golden_terminal

MONDAY = datetime(2027, 1, 4)
COSTS = {"currency": "EUR", "vessel_hour": 1000, "truck_hour": 50, "teu_day": 2}


def at(hour):
    return MONDAY + timedelta(hours=hour)


def terminal(gate=(), rules=(), capacity_teu=1e6, unavailable=()):
    """One berth of 100 TEU an hour. A truck brings one TEU, at any time in its window."""
    return Terminal(
        name="Plain",
        timezone="UTC",
        rules={"mooring_h": 0, "teu_per_truck": 1, "arrival_shape": (1, 1), **dict(rules)},
        gate={"lanes": 1, "trucks_per_lane_h": 100_000, **dict(gate)},
        berths=[{"name": "B", "teu_per_h": 100, "unavailable": unavailable}],
        zones=[{"name": "Z", "capacity_teu": capacity_teu, "distance_m": {"B": 1}}],
    )


def visit(vessel, opens, closes, load_teu, eta=None, **more):
    """A call and its decisions. By default it is due at its cut-off."""
    eta = at(closes if eta is None else eta)
    call = Call(vessel=vessel, eta=eta, load_teu=load_teu, **{"discharge_teu": 0, **more})
    cargo = {"zone": "Z", "window_opens": at(opens), "window_closes": at(closes)}
    decided = {"vessel": vessel, "berth": "B", "planned_berthing": at(closes)}
    return call, decided | (cargo if load_teu else {})


def priced(site, visits, horizon="dated"):
    calls, decisions = zip(*visits, strict=True)
    plan = check(site, calls, Decisions(horizon=horizon, start=MONDAY, calls=decisions))
    return problem_behind(site, calls, plan), plan


def stressed(site, *visits, horizon="dated", **upsets):
    """By default only the trucks are random."""
    calm = {"weeks": 20, "eta_spread_h": 0, "handling_spread": 0}
    return simulate(*priced(site, visits, horizon), Upsets(**calm | upsets))


def two_ships_with_a_choice(**changes):
    """The paper's two ships at a gate of 220 an hour.

    The small ship first is better for ships, but makes a queue. The large one first takes
    20 + 35 hours, and its 200 and then 75 trucks an hour never wait.
    """
    document = golden_terminal().model_dump()
    document["gate"]["trucks_per_lane_h"] = 27.5
    return Terminal.model_validate(document | changes)
