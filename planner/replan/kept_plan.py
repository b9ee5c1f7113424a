"""Replanning against a plan file, which may have been written by another program."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner.model.call import Call
from planner.model.errors import InputError
from planner.model.limits import MAX_DAYS, MAX_HOURS
from planner.model.plan import Decision, Decisions
from planner.model.terminal import Terminal
from planner.replan.identity import Sighting, near_in_time, pair_versions, sightings
from planner.replan.promises import Keeping, keep_promises
from planner.replan.terms import Terms, in_period, keys_in_period, keys_of, window_of


class Kept(NamedTuple):
    terms: Terms
    gone: list[Decision]
    warnings: list[str]


def against_plan(
    terminal: Terminal,
    calls: Sequence[Call],
    plan: Decisions,
    keeping: Keeping,
    days: int | None = None,
) -> Kept:
    """The terms for planning `calls` from the start of `plan`, by default for as many days."""
    if days is not None and not 1 <= days <= MAX_DAYS:
        raise InputError(f"days must be from 1 to {MAX_DAYS}, not {days}.")
    if faults := list(_faults(terminal, plan)):
        raise InputError(*faults)
    days = days or (plan.days and min(plan.days, MAX_DAYS))

    def plausible(old: Sighting, new: Sighting) -> bool:
        # Outside the period, a ship's bare name is more likely to be its call of another week.
        named = bool(old.voyage or old.call_id)
        return named or in_period(terminal, new.due, plan.start, days) or near_in_time(old, new)

    pairs = pair_versions(sightings(terminal, plan.calls), sightings(terminal, calls), plausible)
    keys = keys_of(terminal, calls)
    announced = {keys[index]: plan.calls[number] for index, number in pairs.items()}
    terms = Terms(
        start=terminal.local(plan.start),
        days=days,
        keys=keys_in_period(terminal, calls, plan.start, days, also=announced),
    )
    if not terms.keys:
        raise InputError(
            f"The schedule has none of this plan's calls, and no other that is due in the period "
            f"from {terms.start:%Y-%m-%d}."
        )
    terms = keep_promises(terms, terms.problem(terminal, calls), announced, keeping)
    still_there = set(pairs.values())
    gone = [one for number, one in enumerate(plan.calls) if number not in still_there]
    return Kept(terms, gone, list(_warnings(terminal, dict(zip(keys, calls, strict=True)), terms)))


def _faults(terminal: Terminal, plan: Decisions) -> Iterator[str]:
    for call_id, count in Counter(one.call_id for one in plan.calls if one.call_id).items():
        if count > 1:
            yield f"{count} calls have the call_id {call_id}."
    for one in plan.calls:
        cargo = {name: getattr(one, name) for name in ("zone", "window_opens", "window_closes")}
        window = window_of(one)
        if window is None or one.zone is None:
            if any(cargo.values()):
                missing = " or ".join(name for name, value in cargo.items() if value is None)
                yield f"{one.label} has part of a window, but no {missing}."
            continue
        opens, closes = (
            (terminal.local(moment) - terminal.local(plan.start)).total_seconds() / 3600
            for moment in window
        )
        if opens % 1 or closes % 1:
            yield f"{one.label}: a window opens and closes on whole hours."
        elif closes < opens:
            yield f"{one.label}: its window closes before it opens."
        elif closes - opens > 2 * MAX_HOURS:
            yield f"{one.label}: its window lasts {(closes - opens) // 24:,.0f} days: a typo?"


def _warnings(terminal: Terminal, calls: dict[str, Call], terms: Terms) -> Iterator[str]:
    berths, zones = ({one.name for one in things} for things in (terminal.berths, terminal.zones))
    for key, was in terms.earlier.items():
        label = calls[key].label
        if was.berth not in berths:
            yield f"{label} gets another berth: the terminal has no berth {was.berth}."
        if not calls[key].load_teu:
            if was.zone:
                yield f"{label} now loads nothing, so its window is cancelled."
        elif was.zone and was.zone not in zones:
            yield f"{label} gets another zone: the terminal has no zone {was.zone}."
        elif not was.zone and key in terms.berthed:
            yield f"{label} has berthed and now has a load, which is taken to be in the yard."
