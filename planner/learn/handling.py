"""Mooring time and handling rates. Every stay here is worked out by the planner's own formula."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean, median
from typing import Literal

import numpy as np

from planner.explain.wording import listing
from planner.intake.remarks import spans
from planner.learn.findings import (
    Change,
    Finding,
    TooLittle,
    changed,
    require_calls,
    rule_changes,
    seen_and_unseen,
)
from planner.learn.history import PastCall
from planner.learn.robust import Flags, fit_stays, wild_stays
from planner.model.berth import Berth
from planner.model.call import Call
from planner.model.pins import Pin
from planner.model.terminal import Terminal
from planner.pricing.quay.handling import handling_of, most_cranes, working_hours
from planner.pricing.tables import Floats

Formula = Literal["cranes", "line"]

FEWEST_AT_A_BERTH = 15
# Where nothing at all says how long the ships were.
ASSUMED_LOA_M = 300.0
SPACINGS_M = range(30, 205, 5)
NO_LINE = (
    "The stays do not grow with the volumes, or the volumes are too much alike. "
    "Check the columns of the times and the volumes."
)


@dataclass(frozen=True)
class Handling:
    """The arrays run over `calls`. From `seen` on, `trial` has not met them."""

    calls: Sequence[PastCall]
    seen: int
    stays: Floats
    before: Floats
    trial: Floats
    fitted: Floats
    """By the proposed figures, which are fitted to all the calls."""
    wild: Flags
    mooring_h: float
    formula: Formula
    errors: dict[Formula, float]
    """On the unseen calls. There are two for a quay with cranes."""
    before_h: float

    @property
    def after_h(self) -> float:
        return self.errors[self.formula]

    @property
    def unseen(self) -> int:
        return len(self.calls) - self.seen


def learn_handling(
    terminal: Terminal, history: Sequence[PastCall], asked: Formula | None
) -> tuple[Finding, Handling]:
    usable = [one for one in history if one.stay_h and one.has_total and one.teu]
    require_calls(len(usable), "a berthing time, a sailing time and volumes")
    notes = []
    if unused := len(history) - len(usable):
        notes.append(f"Calls with no finished stay or no volumes are not used: {unused:,}.")
    formulas = _formulas(terminal, usable, asked, notes)
    calls = _as_worked(terminal, usable)
    seen = len(seen_and_unseen(calls)[0])
    changes = _fit(terminal, calls, formulas[0])
    after = changed(terminal, changes)
    stays, before, fitted = _stays(calls), expected(terminal, calls), expected(after, calls)
    trials = {
        formula: expected(changed(terminal, _fit(terminal, calls[:seen], formula)), calls)
        for formula in formulas
    }
    wild = wild_stays(stays, fitted)
    # A stay is spared only if the present figures miss it too, or the fit would be its own judge.
    spared = (wild & (np.abs(stays - before) > np.abs(stays - fitted) / 2))[seen:]

    def error(guesses: Floats, without: Flags = spared) -> float:
        misses = np.abs(stays - guesses)[seen:]
        return float((misses if without.all() else misses[~without]).mean())

    errors = {formula: error(guesses) for formula, guesses in trials.items()}
    trial, mooring_h = trials[formulas[0]], after.rules.mooring_h
    fit = Handling(
        usable,
        seen,
        stays,
        before,
        trial,
        fitted,
        wild,
        mooring_h,
        formulas[0],
        errors,
        error(before),
    )
    if wild.any():
        rows = spans([one.row for one, odd in zip(usable, wild, strict=True) if odd][:30])
        notes.append(
            f"Outliers, such as a ship laid up, are left out of the fit: {wild.sum():,} "
            f"(rows {rows}{' and more' * int(wild.sum() > 30)})."
        )
    if spared.any():
        none = np.zeros_like(spared)
        notes.append(
            f"The errors leave out the outliers among the unseen calls. With them, the error is "
            f"{error(before, none):.2f} h before and {error(trial, none):.2f} h after."
        )
    if kept := [b.name for b in terminal.berths if all(c.berth != b.name for c in changes)]:
        notes.append(f"No call was at {listing(kept)}, so the rate there stays as it is.")
    notes = [*_verdict(fit), *notes, *_distance_note(after, calls)]
    return Finding(changes, notes, is_better=fit.after_h < fit.before_h), fit


def expected(terminal: Terminal, calls: Sequence[PastCall]) -> Floats:
    """From the nearest zone. A call at no known berth gets the mean over the berths."""
    return np.array(
        [
            fmean(handling_of(terminal, one.call, at) for at in _berths(terminal, one.call))
            for one in calls
        ]
    )


def _berths(terminal: Terminal, call: Call) -> Sequence[Berth]:
    place = terminal.place(call.berth) if call.berth else None
    return place[:1] if place else terminal.berths


def _stays(calls: Sequence[PastCall]) -> Floats:
    return np.array([one.stay_h for one in calls])


def _formulas(
    terminal: Terminal, calls: Sequence[PastCall], asked: Formula | None, notes: list[str]
) -> list[Formula]:
    """The one to propose comes first."""
    if not any(berth.cranes for berth in terminal.berths):
        if asked == "cranes":
            notes.append("No quay has cranes, so a plain line is fitted.")
        return ["line"]
    blind = sum(not (one.call.cranes or one.call.max_cranes or one.call.loa_m) for one in calls)
    if blind:
        notes.append(
            f"Calls with no cranes and no length: {blind:,}. To guess their cranes, each ship is "
            f"taken to be {_usual_length(terminal, calls):g} m long."
        )
    can_guess = 2 * blind <= len(calls) or terminal.rules.default_loa_m
    if (asked or ("cranes" if can_guess else "line")) == "cranes":
        return ["cranes", "line"]
    why = "" if asked else "A crane's rate cannot be known without cranes or lengths. "
    notes.append(f"{why}The quay gets one rate for every ship. Plans then do not count cranes.")
    return ["line", "cranes"]


def _usual_length(terminal: Terminal, calls: Sequence[PastCall]) -> float:
    known = [one.call.loa_m for one in calls if one.call.loa_m]
    return terminal.rules.default_loa_m or (median(known) if known else ASSUMED_LOA_M)


def _as_worked(terminal: Terminal, calls: Sequence[PastCall]) -> list[PastCall]:
    """With the cranes that she had, and with no working hours of her own in place of the rate."""
    usual = _usual_length(terminal, calls)

    def worked(call: Call) -> Call:
        cranes = call.cranes or call.max_cranes
        loa_m = call.loa_m or usual
        return call.model_copy(update={"loa_m": loa_m, "max_cranes": cranes, "hours": {}})

    return [replace(one, call=worked(one.call)) for one in calls]


def _fit(terminal: Terminal, calls: Sequence[PastCall], formula: Formula) -> list[Change]:
    """One factor for all the rates, or one for each berth if the calls clearly show that."""
    start = terminal if formula == "cranes" else _without_cranes(terminal, calls)
    names = [berth.name for berth in start.berths]
    work, stays = np.zeros((len(calls), len(names))), _stays(calls)
    visits: Counter[str] = Counter()
    for row, one in enumerate(calls):
        berths = _berths(start, one.call)
        visits[berths[0].name] += len(berths) == 1
        for at in berths:
            work[row, names.index(at.name)] = working_hours(one.call, at, start.rules) / len(berths)
    total = work.sum(axis=1)
    mooring_h, factor = fit_stays(total[:, None], stays)
    low, high = np.percentile(total, [10, 90])
    if factor * (high - low) < 0.05 * np.median(stays):
        raise TooLittle(NO_LINE)
    factors = np.full(len(names), factor)
    busy = np.array([visits[name] >= FEWEST_AT_A_BERTH for name in names])
    if busy.sum() > 1:
        own = fit_stays(np.column_stack([work[:, busy], work[:, ~busy].sum(axis=1)]), stays)
        apart = factors.copy()
        apart[busy] = own[1:-1]
        together, alone = mooring_h + work @ factors, own[0] + work @ apart
        if apart.all() and _clearly_better(stays, alone, together, int(busy.sum()) - 1):
            mooring_h, factors = own[0], apart
    changes = rule_changes(terminal, mooring_h=round(float(mooring_h), 2))
    rows = zip(terminal.berths, start.berths, factors, work.sum(axis=0), strict=True)
    for old, begun, slower, used in rows:
        changes += _rate_changes(old, begun, float(slower)) if used else []
    return changes + (_crane_spacing(terminal, calls) if formula == "cranes" else [])


def _clearly_better(stays: Floats, new: Floats, old: Floats, more_figures: int) -> bool:
    """By the Bayesian information criterion, and by enough to matter."""
    tame = ~(wild_stays(stays, new) & wild_stays(stays, old))
    after, before = (np.abs(stays - one)[tame].mean() + 0.01 for one in (new, old))
    price = more_figures * math.log(tame.sum()) / (2 * tame.sum())
    return math.log(before / after) > max(price, 0.05)


def _without_cranes(terminal: Terminal, calls: Sequence[PastCall]) -> Terminal:
    """Each pool becomes the rate that its usual ship has."""

    def plain(berth: Berth) -> Berth:
        rate = median(one.teu / working_hours(one.call, berth, terminal.rules) for one in calls)
        return berth.model_copy(update={"teu_per_h": rate, "cranes": None, "teu_per_crane_h": None})

    berths = tuple(plain(berth) if berth.cranes else berth for berth in terminal.berths)
    return terminal.model_copy(update={"berths": berths})


def _rate_changes(old: Berth, begun: Berth, slower: float) -> list[Change]:
    name = "teu_per_crane_h" if begun.cranes else "teu_per_h"
    figures: dict[str, float | None] = {name: float(f"{getattr(begun, name) / slower:.4g}")}
    if old.cranes and not begun.cranes:
        figures |= {"cranes": None, "teu_per_crane_h": None}
    return [Change("berths", key, getattr(old, key), new, old.name) for key, new in figures.items()]


def _crane_spacing(terminal: Terminal, calls: Sequence[PastCall]) -> list[Change]:
    """A rate fitted to real gangs would promise too much, if plans then gave each ship more."""
    known = [one.call.model_copy(update={"max_cranes": None}) for one in calls if one.call.cranes]
    if 2 * len(known) < len(calls):
        return []
    quay, rules = max(terminal.berths, key=lambda berth: berth.cranes or 0), terminal.rules

    def misses(spacing_m: float) -> tuple[int, float]:
        spaced = rules.model_copy(update={"crane_spacing_m": spacing_m})
        wrong = sum(abs(most_cranes(call, quay, spaced) - (call.cranes or 0)) for call in known)
        return wrong, abs(spacing_m - rules.crane_spacing_m)

    return rule_changes(
        terminal, crane_spacing_m=min((rules.crane_spacing_m, *SPACINGS_M), key=misses)
    )


def _verdict(fit: Handling) -> list[str]:
    notes = [
        f"The mean error of a stay is {fit.before_h:.2f} h before and {fit.after_h:.2f} h after. "
        f"That is on the last {fit.unseen:,} calls, with a fit to the first {fit.seen:,}. "
        f"The proposed figures are fitted to all {len(fit.calls):,}."
    ]
    if fit.after_h >= fit.before_h:
        notes.append("The present figures predict those calls at least as well as the fit does.")
    if len(fit.errors) > 1:
        given = 2 * sum(bool(one.call.cranes) for one in fit.calls) >= len(fit.calls)
        cranes = "the file's cranes" if given else "cranes guessed from length"
        notes.append(
            f"With {cranes}, the error is {fit.errors['cranes']:.2f} h. "
            f"With a plain line, it is {fit.errors['line']:.2f} h."
        )
    return notes


def _distance_note(terminal: Terminal, calls: Sequence[PastCall]) -> list[str]:
    usual = sorted(calls, key=lambda one: one.teu)[len(calls) // 2].call
    usual = usual.model_copy(update={"discharge_teu": 0, "load_teu": median(c.teu for c in calls)})
    berth = _berths(terminal, usual)[0]
    hours = [handling_of(terminal, usual, berth, Pin(zone=zone.name)) for zone in terminal.zones]
    if not hours or (more := max(hours) - min(hours)) < 0.05:
        return []
    return [
        "The file does not say which zones held the loads. The fit assumes the nearest zone. "
        f"The setting distance_effect stays at {terminal.rules.distance_effect:g}. From the "
        f"farthest zone, a usual call takes {more:.1f} h more. If you set it to 0, the zone makes "
        "no difference."
    ]
