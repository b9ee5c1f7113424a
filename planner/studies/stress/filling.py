"""How full each zone gets when loads come in truck by truck, and ships leave late."""

import numpy as np

from planner.model.parts import shares_of
from planner.model.pins import Booking
from planner.model.plan import PlannedCall
from planner.model.problem import WEEK_H, Problem
from planner.pricing.tables import Floats, Ints
from planner.pricing.yard.stock import leaving_hour
from planner.studies.stress.arrivals import Windows
from planner.studies.stress.draws import Trucks

PART = np.dtype(
    [("owner", "i8"), ("zone", "i8"), ("teu", "f8"), ("by_truck", "f8"), ("begins", "f8")]
)


class FillingYard:
    """Each truck brings boxes for one part. What comes by rail or ship comes as it was planned."""

    def __init__(self, problem: Problem, calls: list[PlannedCall], windows: Windows) -> None:
        self._problem, self._windows = problem, windows
        rules = problem.terminal.rules
        numbers = {zone.name: number for number, zone in enumerate(problem.terminal.zones)}
        # The last row is never read. It takes the loads that have no zone, or one that is gone.
        self._rows = len(numbers) + 1
        loads: list[PlannedCall | Booking] = [*calls, *problem.bookings]
        parts = []
        for owner, load in enumerate(loads):
            opens, closes = windows.spans[owner]
            by_truck, begins = min(load.load_teu, load.trucks * rules.teu_per_truck), float(owner)
            shares = shares_of(load) if closes > opens else {}
            for name, share in (shares or {"": 1.0}).items():
                row = numbers.get(name, len(numbers))
                parts.append((owner, row, share * load.load_teu, share * by_truck, begins))
                begins += share
        self._parts = np.array(parts, PART)
        self._booked = np.array([problem.hour(one.departure) for one in problem.bookings])
        # For each hour of each part's window: the part, the hour, and the share that is due then.
        due = [self._due(owner) for owner in self._parts["owner"]]
        self._due_parts = np.repeat(np.arange(len(due)), [len(shares) for shares in due])
        self._due_shares = np.concatenate(due)
        openings = windows.spans[self._parts["owner"], 0]
        self._due_hours = openings[self._due_parts] + _ranks(self._due_parts)

    def peaks(self, drawn: Trucks, departures: Floats) -> Floats:
        """By zone, in the week of these trucks and departures."""
        parts, windows = self._parts, self._windows
        trucks, arrivals = windows.arrive(drawn)
        # A call's trucks are drawn in no order, so the first few may as well be the first part's.
        places = (_ranks(trucks.owners) + 0.5) / np.bincount(trucks.owners)[trucks.owners]
        brings = np.searchsorted(parts["begins"], trucks.owners + places, side="right") - 1
        counts = np.bincount(brings, minlength=len(parts))
        otherwise = parts["teu"] - parts["by_truck"] * (counts > 0)
        sails = leaving_hour(np.concatenate([departures, self._booked]))
        leaves = np.maximum(sails, windows.spans[:, 1])[parts["owner"]]
        moved = np.concatenate([brings, self._due_parts, np.arange(len(parts))])
        hours = np.concatenate([np.floor(arrivals), self._due_hours, leaves]).astype(np.int64)
        teu = (
            parts["by_truck"][brings] / counts[brings],
            otherwise[self._due_parts] * self._due_shares,
            -parts["teu"],
        )
        return self._fullest(parts["zone"][moved], hours, np.concatenate(teu))

    def _fullest(self, zones: Ints, hours: Ints, teu: Floats) -> Floats:
        hours = hours - hours.min()
        length = WEEK_H * (int(hours.max()) // WEEK_H + 1)
        changes = np.bincount(zones * length + hours, teu, self._rows * length)
        stock = changes.reshape(self._rows, length).cumsum(axis=1)
        if self._problem.repeating:
            stock = stock.reshape(self._rows, -1, WEEK_H).sum(axis=1)
        peaks: Floats = stock[:-1].max(axis=1)
        return peaks

    def _due(self, owner: int) -> Floats:
        """At the close a load is all there, even if its window had no open hour."""
        shares = self._windows.shares[owner]
        return np.append(shares, 1 - shares.sum())


def _ranks(groups: Ints) -> Ints:
    """For sorted numbers, how many equal ones come before each."""
    ranks: Ints = np.arange(len(groups)) - np.searchsorted(groups, groups)
    return ranks
