"""Replanning against a plan file, which may have been written by another program."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner.explain.wording import hours_from
from planner.model.call import Call
from planner.model.errors import InputError
from planner.model.limits import MAX_DAYS
from planner.model.parts import parts_fault, shares_of
from planner.model.plan import Decision, Decisions, window_of
from planner.model.problem import check_days, in_period
from planner.model.respell import respelt
from planner.model.terminal import Terminal
from planner.model.windows import window_fault
from planner.replan.constraints import Constraints, keys_in_period, keys_of
from planner.replan.identity import (
    Sighting,
    merge_in_doubt,
    near_in_time,
    pair_versions,
    sightings,
    split_in_doubt,
)
from planner.replan.promises import Keeping, keep_promises
from planner.replan.surround import Surround


class Kept(NamedTuple):
    constraints: Constraints
    gone: list[Decision]
    warnings: list[str]


def against_plan(
    terminal: Terminal,
    calls: Sequence[Call],
    plan: Decisions,
    keeping: Keeping,
    days: int | None = None,
) -> Kept:
    """For planning `calls` from the start of `plan`, by default for as many days.

    They are planned as it was: with or without stand-ins, and the file's stays.
    """
    check_days(days, "dated")
    if faults := list(_faults(terminal, plan)):
        raise InputError(*faults)
    plan = respelt(plan, terminal, calls)
    days = days or (plan.days and min(plan.days, MAX_DAYS))

    def plausible(old: Sighting, new: Sighting) -> bool:
        # Outside the period, a ship's bare name is more likely to be its call of another week.
        named = bool(old.legs or old.call_id)
        return named or in_period(terminal, new.due, plan.start, days) or near_in_time(old, new)

    old, new = sightings(terminal, plan.calls, keeping.now), sightings(terminal, calls)
    pairs = pair_versions(old, new, plausible)
    keys = keys_of(terminal, calls)
    announced = {keys[index]: plan.calls[number] for index, number in pairs.items()}
    constraints = Constraints(
        start=terminal.local(plan.start),
        days=days,
        keys=keys_in_period(terminal, calls, plan.start, days, also=announced),
        stays=plan.stays,
        surround=Surround() if plan.surround else None,
        gave_way=plan.gave_way,
    )
    if not constraints.keys:
        raise InputError(
            f"The schedule has none of this plan's calls, and no other that is due in the period "
            f"from {constraints.start:%Y-%m-%d}."
        )
    constraints = keep_promises(
        constraints, constraints.problem(terminal, calls), announced, keeping
    )
    still_there = set(pairs.values())
    gone = [one for number, one in enumerate(plan.calls) if number not in still_there]
    warnings = [
        *_warnings(terminal, dict(zip(keys, calls, strict=True)), constraints),
        *_doubts(calls, old, new, pairs),
    ]
    return Kept(constraints, gone, warnings)


def _doubts(
    calls: Sequence[Call], old: Sequence[Sighting], new: Sequence[Sighting], pairs: dict[int, int]
) -> Iterator[str]:
    taken = set(pairs.values())
    gone = [one for number, one in enumerate(old) if number not in taken]
    for index, (call, seen) in enumerate(zip(calls, new, strict=True)):
        this = f"{call.label}, due {seen.due:%Y-%m-%d %H:%M}, is taken"
        if index not in pairs:
            for was in gone:
                if split_in_doubt(was, seen, one_week=True):
                    yield (
                        f"{this} for another call than the one announced for "
                        f"{was.due:%Y-%m-%d %H:%M}. If they are one, give it the same voyage "
                        "and eta in both files."
                    )
        elif merge_in_doubt(was := old[pairs[index]], seen, one_week=True):
            yield (
                f"{this} for the call announced for {was.due:%Y-%m-%d %H:%M}. If they are two, "
                "give each its own voyage or call_id."
            )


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
            hours_from(terminal.local(plan.start), terminal.local(end)) for end in window
        )
        if fault := window_fault(opens, closes) or parts_fault(one.zones, one.zone, None):
            yield f"{one.label}: {fault}"


def _warnings(
    terminal: Terminal, calls: dict[str, Call], constraints: Constraints
) -> Iterator[str]:
    zones = {zone.name for zone in terminal.zones}
    for key, was in constraints.earlier.items():
        label = calls[key].label
        if not terminal.place(was.berth):
            yield f"{label} gets another berth: the terminal has no berth {was.berth}."
        if not calls[key].load_teu:
            if was.zone:
                yield f"{label} now loads nothing, so its window is cancelled."
        elif gone := sorted(shares_of(was).keys() - zones):
            yield f"{label} gets another zone: the terminal has no zone {gone[0]}."
        elif not was.zone and key in constraints.berthed:
            yield f"{label} has berthed and now has a load, which is taken to be in the yard."
