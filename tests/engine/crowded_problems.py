"""Random problems whose yard is too small, so that it decides where and when ships are worked."""

import random
from dataclasses import replace
from datetime import timedelta

from planner import Search, Terminal, make_problem, solve
from planner.model.pins import Booking, Pin, Promise, Record, pin_of
from planner.model.plan import PINNABLE, window_of
from tests.engine.landside_problems import random_landside_problem
from tests.engine.problems import random_problem
from tests.engine.quay_problems import random_quay_problem

DRAWS = (random_problem, random_landside_problem, random_quay_problem, random_landside_problem)


def crowded_problem(seed, tiny=False):
    """Its objective is the vessel hours alone, so that its best plan has the fewest."""
    problem, dice = DRAWS[seed % 4](seed // 4 * 3 + seed % 4, tiny), random.Random(f"full {seed}")
    site, largest = problem.terminal.model_dump(), max(call.load_teu for call in problem.calls)
    site["rules"] |= {"truck_hour_weight": 0, "patience_h": None}
    if dice.random() < 0.2:
        site["rules"]["arrival_shape"] = dice.choice([[0.3, 2], [2, 0.3], [0.4, 0.4]])
    # A gate that delays ships would leave room for a bound that is too high.
    site["gate"] |= {"queue": "fluid", "other_trucks_per_week": 0}
    site["gate"]["trucks_per_lane_h"] *= dice.choice([1, 4])
    parts = min(problem.terminal.rules.max_zones_per_call, len(site["zones"]))
    for number, zone in enumerate(site["zones"]):
        least = 1 if number < parts else 0.4
        zone["capacity_teu"] = max(10, round(largest / parts * dice.uniform(least, 1.5) + 1))
    calls = [call.model_copy(update={"latest_departure": None}) for call in problem.calls]
    calls = problem.calls if tiny else calls[:5]
    return make_problem(Terminal.model_validate(site), calls, horizon=problem.horizon)


def with_a_past(problem, seed):
    """Dated. The calls of a first plan become other weeks' bookings, pins, promises and records."""
    problem, dice = replace(problem, horizon="dated"), random.Random(f"past {seed}")
    first = solve(problem, Search(evaluations=1000, seed=seed, threads=1))["integrated"]
    pins, bookings = {}, {}
    for call in first.calls:
        kind = dice.choice(["free", "booked", "pinned", "promised", "held", "past"])
        window = window_of(call)
        if kind == "booked" and len(bookings) + 1 < len(first.calls):
            bookings[call.key] = Booking.of(call, "Last week")
        elif kind == "pinned":
            names = dice.sample([name for name in PINNABLE if name != "order"], 2)
            pins[call.key] = pin_of(call, names, 0)
        elif kind == "promised" and window:
            early = timedelta(hours=dice.randint(0, 1))
            window = (window[0] - early, window[1] - early)
            pins[call.key] = Pin(promise=Promise(window=window, zone=call.zone, price=0))
        elif kind == "held":
            pins[call.key] = Pin(opens_from=call.eta - timedelta(hours=dice.randint(0, 9)))
        elif kind == "past":
            pins[call.key] = _past(call, dice)
    keys, calls = zip(
        *(
            pair
            for pair in zip(problem.keys, problem.calls, strict=True)
            if pair[0] not in bookings
        ),
        strict=True,
    )
    return replace(problem, keys=keys, calls=calls, pins=pins, bookings=tuple(bookings.values()))


def _past(call, dice):
    """Her window was shorter than the rules allow."""
    phase, window = dice.choice(["received", "berthed", "sailed"]), window_of(call)
    pin = pin_of(call, ["zone"] if phase == "received" else ["berth", "zone", "cranes"], 0)
    times = {name: getattr(call, name) for name in Record.model_fields}
    return pin.model_copy(
        update={
            "phase": phase,
            "window": window and (window[1] - timedelta(hours=1), window[1]),
            "record": Record(**times) if phase == "sailed" and dice.random() < 0.5 else None,
        }
    )
