"""Plans written out by hand, so that what is shown of them can be tested without the engine."""

from datetime import datetime, timedelta

from planner import Plan, Terminal
from planner.model.plan import Breach, Breakdown, PlannedCall, Profile

TERMINAL = Terminal.model_validate(
    {
        "name": "Test Quay",
        "timezone": "Europe/Berlin",
        "gate": {"lanes": 2, "trucks_per_lane_h": 20},
        "berths": [{"name": "North", "teu_per_h": 100}, {"name": "South", "teu_per_h": 100}],
        "zones": [{"name": "A", "capacity_teu": 1000, "distance_m": {"North": 1, "South": 1}}],
    }
)
# The clocks go back in the night to Sunday 31 October: hours 146 and 147 both read 02:00.
AUTUMN = TERMINAL.local(datetime(2027, 10, 25))
OVERFULL = Breach(rule="yard", message="Zone A holds 200 TEU too many.", cure="Enlarge it.")


def at(hour, start=AUTUMN):
    return TERMINAL.local(start + timedelta(hours=hour))


def call(vessel="Amber Reach", *, eta=30, berths=30, works=30, sails=40, window=(6, 30), **fields):
    opens, closes = map(at, window) if window else (None, None)
    defaults = {
        "key": vessel,
        "berth": "North",
        "zone": "A" if window else None,
        "discharge_teu": 400,
        "load_teu": 500 if window else 0,
        "trucks": 250 if window else 0,
        "window_opens": opens,
        "window_closes": closes,
        "receiving_opens": opens,
        "cut_off": closes,
        "cargo_ready": closes,
    }
    times = {"eta": eta, "planned_berthing": berths, "work_starts": works, "departure": sails}
    return PlannedCall(
        vessel=vessel, **{name: at(hour) for name, hour in times.items()}, **defaults | fields
    )


def plan(*calls, vessel_hours=10, truck_hours=0, problems=(), queue=0, held=500, lost=None, **more):
    parts = dict.fromkeys(Breakdown.model_fields, 0) | (lost or {})
    proved = any(breach.proved for breach in problems)
    return Plan(
        start=AUTUMN,
        timezone=TERMINAL.timezone,
        feasible=not problems,
        verdict="impossible" if proved else "none_found" if problems else "feasible",
        vessel_hours=vessel_hours,
        truck_wait_hours=truck_hours,
        objective=vessel_hours,
        breakdown=Breakdown(**parts),
        problems=problems,
        calls=calls or [call()],
        profile=Profile(
            first_hour=0,
            lanes=[2] * 168,
            capacity=[40] * 168,
            arrivals=[10] * 168,
            queue=[0] * 29 + [queue] + [0] * 138,
            yard_teu={"A": [0] * 6 + [held] * 34 + [0] * 128},
        ),
        **more,
    )
