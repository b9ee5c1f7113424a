"""The problems that the benchmarks run on, with the values to beat."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from planner import Call, Terminal, make_problem
from planner.intake import read_schedule, read_terminal
from planner.model.berth import Berth, Period
from planner.model.plan import Horizon
from planner.model.problem import Problem
from planner.model.terminal import Gate, Rules
from planner.pricing.tables import Ints

REFERENCE = Path(__file__).parent.parent / "examples" / "reference"
DEMO = Path(__file__).parent.parent / "app" / "weeks" / "demo"
NOT_ALLOWED = 99_999
ORIGIN = datetime(2027, 1, 4)


@dataclass(frozen=True)
class BerthInstance:
    """A public berth-allocation instance. `hours` is by ship and berth."""

    arrivals: Ints
    deadlines: Ints
    weights: Ints
    hours: Ints
    opens: Ints
    closes: Ints


@dataclass(frozen=True)
class Case:
    name: str
    problem: Problem
    value: float
    instance: BerthInstance | None = None


def problem_from(week: Path, terminal: Path, horizon: Horizon = "dated") -> Problem:
    site = read_terminal(terminal.read_bytes(), terminal.name)
    return make_problem(
        site, read_schedule(week.read_bytes(), week.name, site).calls, horizon=horizon
    )


def reference_problem(week: str, terminal: str) -> Problem:
    return problem_from(REFERENCE / f"{week}.csv", REFERENCE / f"{terminal}.toml", "repeating")


def reference_cases() -> Iterator[Case]:
    for row in csv_rows(REFERENCE / "values.csv"):
        problem = reference_problem(f"week-{row['week']}", row["terminal"])
        yield Case(f"{row['week']} {row['terminal']}", problem, float(row["vessel_hours"]))


def hard_cases() -> Iterator[Case]:
    """Small weeks with many good plans. Each value is the best objective that any run has found."""
    jammed = problem_from(REFERENCE / "jammed.csv", REFERENCE / "jammed.toml")
    zones = tuple(
        zone.model_copy(update={"capacity_teu": 0.75 * zone.capacity_teu})
        for zone in jammed.terminal.zones
    )
    smaller = jammed.terminal.model_copy(update={"zones": zones})
    yield Case("jammed", jammed, 628.0)
    yield Case("jammed, 75% of the yard", make_problem(smaller, jammed.calls), 690.3)
    yield Case("demo", problem_from(DEMO / "week.csv", DEMO / "terminal.toml"), 417.5)


def real_cases(folder: Path) -> Iterator[Case]:
    for row in csv_rows(folder / "values.csv"):
        problem = problem_from(folder / f"{row['week']}.csv", folder / f"{row['terminal']}.toml")
        yield Case(row["week"], problem, float(row["objective"]))


def berth_cases(folder: Path, prefix: str) -> Iterator[Case]:
    """Cordeau's instances are named i01 and so on, and Kramer's begin with f."""
    for row in csv_rows(folder / "values.csv"):
        if row["instance"].startswith(prefix):
            numbers = np.array((folder / row["instance"]).read_text().split(), np.int64)
            instance = _cordeau(numbers) if row["instance"][0] == "i" else _kramer(numbers)
            yield Case(row["instance"], _as_problem(instance), float(row["value"]), instance)


def csv_rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines()))


def _cordeau(numbers: Ints) -> BerthInstance:
    ships, berths = numbers[:2]
    sizes = np.cumsum([2, berths * ships, 3 * berths, ships, ships])
    _, hours, times, arrivals, deadlines, _ = np.split(numbers, sizes)
    hours = np.where(hours == 0, NOT_ALLOWED, hours).reshape(berths, ships).T
    return BerthInstance(
        arrivals, deadlines, np.ones_like(arrivals), hours, times[::3], times[1::3]
    )


def _kramer(numbers: Ints) -> BerthInstance:
    ships, berths = numbers[:2]
    sizes = np.cumsum([2, ships, berths, ships * berths, berths, ships, ships])
    _, arrivals, opens, hours, closes, deadlines, weights, _ = np.split(numbers, sizes)
    weights = weights if len(weights) else np.ones_like(arrivals)
    return BerthInstance(arrivals, deadlines, weights, hours.reshape(ships, berths), opens, closes)


def _as_problem(instance: BerthInstance) -> Problem:
    def at(hour: int) -> datetime:
        return ORIGIN + timedelta(hours=int(hour))

    names = [f"B{number + 1}" for number in range(len(instance.opens))]
    terminal = Terminal(
        name="Berths alone",
        timezone="UTC",
        rules=Rules(mooring_h=0),
        gate=Gate(lanes=1, trucks_per_lane_h=1),
        berths=tuple(
            Berth(
                name=name,
                teu_per_h=1,
                unavailable=(Period.model_validate({"from": at(-1), "to": at(opens)}),),
            )
            for name, opens in zip(names, instance.opens, strict=True)
        ),
    )
    calls = []
    for ship, row in enumerate(instance.hours):
        usable = np.flatnonzero(row < NOT_ALLOWED)
        calls.append(
            Call(
                vessel=f"S{ship + 1}",
                eta=at(instance.arrivals[ship]),
                discharge_teu=0,
                load_teu=0,
                priority=int(instance.weights[ship]),
                allowed_berths=tuple(names[berth] for berth in usable),
                hours={names[berth]: int(row[berth]) for berth in usable},
                latest_departure=at(min(instance.deadlines[ship], instance.closes[usable].min())),
            )
        )
    return make_problem(terminal, calls, start=ORIGIN.date())
