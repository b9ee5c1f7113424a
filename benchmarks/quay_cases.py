"""Quays with no yard or gate: real weeks at Barcelona, and Santini's instances."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from benchmarks.cases import ORIGIN, csv_rows
from planner import Call, Terminal, make_problem
from planner.model.berth import Berth
from planner.model.problem import Problem
from planner.model.terminal import Gate, Rules

BARCELONA_QUAY_M = 1500


class Ship(NamedTuple):
    arrival_h: float
    handling_h: float
    length: float


class QuayCase(NamedTuple):
    name: str
    length: float
    ships: Sequence[Ship]
    value: float
    """The best known vessel hours."""
    bound: float

    @property
    def problem(self) -> Problem:
        terminal = Terminal(
            name=self.name,
            timezone="UTC",
            rules=Rules(mooring_h=0, clearance_m=0),
            gate=Gate(lanes=1, trucks_per_lane_h=1),
            berths=(Berth(name="Quay", length_m=self.length, teu_per_h=1),),
        )
        calls = [
            Call(
                vessel=f"S{number}",
                eta=ORIGIN + timedelta(seconds=round(3600 * ship.arrival_h)),
                discharge_teu=0,
                load_teu=0,
                loa_m=ship.length,
                hours={"Quay": ship.handling_h},
            )
            for number, ship in enumerate(self.ships)
        ]
        return make_problem(terminal, calls, start=ORIGIN.date())


def barcelona_weeks(folder: Path) -> Iterator[QuayCase]:
    """Each ship is due when she really berthed, so the best plan has no waiting."""
    weeks = defaultdict(list)
    for row in csv_rows(folder / "barcelona-2021.csv"):
        start, berthed, left = (
            datetime.fromisoformat(row[key]) for key in ("week", "berthed", "left")
        )
        hours = ((berthed - start) / timedelta(hours=1), (left - berthed) / timedelta(hours=1))
        weeks[row["week"]].append(Ship(*hours, float(row["to_m"]) - float(row["from_m"])))
    for name, ships in weeks.items():
        alongside_h = sum(ship.handling_h for ship in ships)
        yield QuayCase(name, BARCELONA_QUAY_M, ships, alongside_h, alongside_h)


def santini_instances(folder: Path) -> Iterator[QuayCase]:
    ships = defaultdict(list)
    for row in csv_rows(folder / "santini-ships.csv"):
        ships[row["instance"]].append(
            Ship(*(float(row[key]) for key in ("arrival", "handling", "length")))
        )
    for row in csv_rows(folder / "santini-values.csv"):
        quay, value, bound = (float(row[key]) for key in ("quay", "value", "lower_bound"))
        yield QuayCase(row["instance"], quay, ships[row["instance"]], value, bound)
