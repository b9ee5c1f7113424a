"""What a gate log teaches: rush hours, other trucks, the truck share and the arrival shape."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planner.learn.findings import (
    SEEN_SHARE,
    Change,
    Finding,
    TooLittle,
    rule_changes,
    seen_and_unseen,
)
from planner.learn.gate_calendar import Calendar
from planner.learn.gate_calls import Received, received
from planner.learn.gate_fit import GateFit, Shape, Stretch, fit_gate, shares
from planner.learn.gate_log import GateTotals
from planner.learn.history import PastCall
from planner.model.terminal import Terminal
from planner.pricing.tables import Floats

FEWEST_TRUCKS, FEWEST_DAYS, FEWEST_SHIPS = 500, 5, 3
DAYS_FOR_WEEKDAYS = 14
PARTS_OF_A_WINDOW = 10


@dataclass(frozen=True)
class GatePictures:
    """Shares of the trucks: in the log, by the present figures and by the fitted ones."""

    by_hour: list[Floats]
    by_part: list[Floats]
    """By tenth of the window. Empty if the shape was not learnt."""


def learn_gate(
    terminal: Terminal, history: Sequence[PastCall], log: GateTotals
) -> tuple[Finding, GatePictures]:
    exports = sum((Counter(ship.hours) for ship in log.exports), Counter[int]())
    everyone = exports + Counter(log.others)
    calendar = Calendar(terminal, everyone)
    counted = calendar.stretch(calendar.hours, everyone)
    if counted.trucks.sum() < FEWEST_TRUCKS or len(calendar.days) < FEWEST_DAYS:
        raise TooLittle(
            f"It needs {FEWEST_TRUCKS} rows in the gate's open hours, on {FEWEST_DAYS} days. "
            f"The log has {counted.trucks.sum():,.0f}, on {len(calendar.days)}."
        )
    found = Finding(notes=[f"The log has {everyone.total():,} rows, on {len(calendar.days)} days."])
    found.notes += [
        f"Each row counts as one {'box' if log.rows == 'boxes' else 'truck'}.",
        *log.notes,
    ]
    if strays := everyone.total() - int(counted.trucks.sum()):
        found.notes.append(
            f"Rows at closed hours, or far from the other dates, do not shape the rush hours: "
            f"{strays:,}. If they are many, check the gate's shifts and the time zone."
        )
    matched = received(terminal, history, log)
    if unknown := exports.total() - sum(ship.hours.total() for ship in matched):
        found.notes.append(f"Export rows that match no call of the history: {unknown:,}.")
    ships = _whole_windows(calendar, matched, terminal.rules.arrival_shape)
    if len(ships) < FEWEST_SHIPS or sum(s.hours.total() for s in ships) < FEWEST_TRUCKS / 2:
        found.notes.append(
            f"The truck share and the arrival shape are not learnt. They need {FEWEST_SHIPS} calls "
            f"and {FEWEST_TRUCKS // 2} exports whose whole windows are in the log."
        )
        ships = []
    windows = [calendar.window(ship) for ship in ships]
    # Exports may come before and after the period of the other trucks. But a day or two of
    # other trucks is not a period of their own.
    theirs = Calendar(terminal, log.others)
    other_hours = (theirs if len(theirs.days) >= FEWEST_DAYS else calendar).hours
    others = calendar.stretch(other_hours, log.others)
    steady, rules = others if ships else counted, terminal.rules
    by_weekday = len(calendar.days) >= DAYS_FOR_WEEKDAYS
    fit = fit_gate(steady, windows, rules.arrival_shape, by_weekday=by_weekday)
    weights = tuple(np.round(fit.popularity, 2).tolist())
    found.changes.append(Change("gate", "popularity", terminal.gate.popularity, weights))
    teu_a_row = rules.teu_per_box if log.rows == "boxes" else rules.teu_per_truck
    trucks = sum(log.others.get(hour, 0) for hour in other_hours) * teu_a_row / rules.teu_per_truck
    _other_trucks(terminal, trucks, others, fit, found)
    if ships:
        shape = round(fit.shape[0], 2), round(fit.shape[1], 2)
        found.changes += rule_changes(terminal, arrival_shape=shape)
        _truck_share(terminal, ships, teu_a_row, found)
    before = GateFit(np.array(terminal.gate.weekly_popularity()), rules.arrival_shape)
    found.notes.append(_on_unseen_hours(steady, windows, before, len(weights) > 24))
    return found, _pictures(steady, windows, before, fit)


def _whole_windows(calendar: Calendar, matched: Sequence[Received], shape: Shape) -> list[Received]:
    """A window opens some time before its first truck. How long before depends on the shape."""
    ships = [ship for ship in matched if calendar.covers(ship)]
    for _ in range(3):
        if not any(ship.first_truck for ship in ships):
            break
        windows = [calendar.window(ship) for ship in ships]
        shape = fit_gate(calendar.stretch((), {}), windows, shape, by_weekday=False).shape
        ships = list(filter(calendar.covers, (ship.opened_for(shape) for ship in ships)))
    return ships


def _other_trucks(
    terminal: Terminal, trucks: float, others: Stretch, fit: GateFit, found: Finding
) -> None:
    gate = terminal.gate
    if not others.trucks.any():
        found.notes.append("The log has no imports or empties, so other trucks stay as they are.")
        return
    weekly = np.resize(fit.popularity, len(gate.weekly_lanes()))
    weeks = weekly[others.clock].sum() / weekly[np.array(gate.weekly_lanes()) > 0].sum()
    if (a_week := round(trucks / weeks)) >= gate.weekly_capacity():
        found.notes.append(
            f"The log has {a_week:,} other trucks a week, but the terminal's gate serves only "
            f"{gate.weekly_capacity():,.0f}. So that figure is not taken. Check the lanes and "
            "trucks_per_lane_h, and learn again."
        )
    else:
        before = gate.other_trucks_per_week
        found.changes.append(Change("gate", "other_trucks_per_week", before, a_week))


def _truck_share(
    terminal: Terminal, ships: Sequence[Received], teu_a_row: float, found: Finding
) -> None:
    found.notes.append(f"Calls whose whole windows are in the log: {len(ships):,}.")
    if guessed := sum(ship.guessed for ship in ships):
        found.notes.append(
            f"The history lacks the opening or the cut-off of {guessed:,} of them. Those come from "
            "the terminal's rules, or from the first and last trucks. So the shape is less sure."
        )
    calls = [(ship.past.call, ship.hours.total()) for ship in ships]
    loaded = [(c, n) for c, n in calls if c.load_teu and not c.estimated and c.truck_share is None]
    if len(loaded) < FEWEST_SHIPS:
        found.notes.append("The truck share is not learnt, as too few of them state a load.")
        return
    share = teu_a_row * sum(n for _, n in loaded) / sum(call.load_teu for call, _ in loaded)
    if share > 1.02:
        found.notes.append(
            f"At {teu_a_row:g} TEU a row, the log has {share:.0%} of the loads. The share is set "
            "to 1. Check the unit of the volumes, and teu_per_truck."
        )
    found.changes += rule_changes(terminal, truck_share=min(round(share, 3), 1))


def _on_unseen_hours(
    steady: Stretch, windows: Sequence[Stretch], before: GateFit, by_weekday: bool
) -> str:
    cut = len(seen_and_unseen(range(len(steady.clock)))[0])
    seen, unseen = seen_and_unseen(windows)
    earlier = Stretch(steady.clock[:cut], steady.trucks[:cut])
    later = Stretch(steady.clock[cut:], steady.trucks[cut:])
    if not (later.trucks.any() or unseen) or not (earlier.trucks.any() or seen):
        return "The log's trucks lie too close together to try the fit on later ones."
    trial = fit_gate(earlier, seen, before.shape, by_weekday=by_weekday)
    came = np.concatenate([one.trucks for one in (later, *unseen)])
    old, new = (
        np.abs(came - _expected(later, unseen, f)).sum() / came.sum() for f in (before, trial)
    )
    return (
        f"The fit was tested on the last {1 - SEEN_SHARE:.0%} of the log. "
        f"The error in an hour's trucks is {old:.0%} before and {new:.0%} after. "
        "Some of that is chance, which no fit removes."
    )


def _expected(steady: Stretch, windows: Sequence[Stretch], fit: GateFit) -> Floats:
    return np.concatenate(
        [
            one.trucks.sum() * shares(one.clock, fit.popularity, fit.shape if n else None)
            for n, one in enumerate((steady, *windows))
            if len(one.clock)
        ]
    )


def _pictures(
    steady: Stretch, windows: Sequence[Stretch], before: GateFit, after: GateFit
) -> GatePictures:
    clock, came = map(np.concatenate, zip(steady, *windows, strict=True))
    series = [came, *(_expected(steady, windows, fit) for fit in (before, after))]
    by_hour: list[Floats] = [np.bincount(clock % 24, one, 24) / came.sum() for one in series]
    if not windows:
        return GatePictures(by_hour, [])
    ends = np.cumsum([len(one.clock) for one in (steady, *windows)])[:-1]
    by_part = [np.sum([*map(_in_parts, np.split(one, ends)[1:])], axis=0) for one in series]
    return GatePictures(by_hour, [one / one.sum() for one in by_part])


def _in_parts(by_hour: Floats) -> Floats:
    bounds = np.linspace(0, len(by_hour), PARTS_OF_A_WINDOW + 1)
    so_far: Floats = np.interp(bounds, np.arange(len(by_hour) + 1), np.cumsum([0, *by_hour]))
    return so_far[1:] - so_far[:-1]
