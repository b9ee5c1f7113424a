"""Which call in one list is which call in another."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import product
from typing import NamedTuple

from planner.intake.ships import name_key
from planner.intake.voyages import legs_of, may_be_one_voyage, plain
from planner.model.call import Call
from planner.model.plan import Decision, PlannedCall
from planner.model.terminal import Terminal

# How far one call's ETA may move. A weekly service returns after seven days.
SLIP = timedelta(days=1)
LONG_DELAY = timedelta(days=2)
HALF_A_WEEK = timedelta(days=3.5)
NEARLY_A_WEEK = timedelta(days=6)
DRIFT_BY_ID = timedelta(days=30)

Pairs = dict[int, int]
"""For each index of a new call that was there before, its old one."""


class Sighting(NamedTuple):
    """As much of a call as tells it from others."""

    ship: str
    legs: tuple[str, ...]
    call_id: str | None
    due: datetime
    leaves: datetime | None = None
    """Set once its announced berthing has passed."""


def sightings(
    terminal: Terminal, calls: Sequence[Call | Decision], now: datetime | None = None
) -> list[Sighting]:
    def due(call: Call | Decision) -> datetime:
        return call.eta if isinstance(call, Call) else call.eta or call.planned_berthing

    return [
        Sighting(
            name_key(call.vessel),
            legs_of(call.voyage or ""),
            call.call_id and plain(call.call_id),
            terminal.local(due(call)),
            leaving(terminal, call, now) if now and isinstance(call, Decision) else None,
        )
        for call in calls
    ]


def leaving(terminal: Terminal, call: Decision, now: datetime) -> datetime | None:
    """When a call that has berthed sails. Another program's plan gives only its berthing."""
    if terminal.local(call.planned_berthing) > terminal.local(now):
        return None
    leaves = call.departure if isinstance(call, PlannedCall) else call.planned_berthing
    return terminal.local(leaves)


def pair_versions(
    old: Sequence[Sighting],
    new: Sequence[Sighting],
    plausible: Callable[[Sighting, Sighting], bool] = lambda old, new: True,
    *,
    joined: Mapping[int, int] | None = None,
    split: Collection[tuple[int, int]] = (),
) -> Pairs:
    """Two versions of one schedule. The planner has `joined` some, and `split` (new, old) pairs."""

    def fits(before: Sighting, after: Sighting) -> bool:
        return _in_one_week(before, after) and plausible(before, after)

    return _pair(old, new, fits, dict(joined or {}), split, in_order=True)


def pair_weeks(
    old: Sequence[Sighting], new: Sequence[Sighting], split: Collection[tuple[int, int]] = ()
) -> Pairs:
    """The same for two weeks' files, where a ship's name recurs and so time must agree too."""
    return _pair(old, new, near_in_time, {}, split, in_order=False)


def near_in_time(old: Sighting, new: Sighting) -> bool:
    by_id = _same_id(old, new) and old.ship == new.ship
    if _comes_after_sailing(old, new):
        return _drift(old, new) < (HALF_A_WEEK if by_id else SLIP)
    return _drift(old, new) < (DRIFT_BY_ID if by_id else HALF_A_WEEK)


def merge_in_doubt(old: Sighting, new: Sighting, *, one_week: bool) -> bool:
    """Of two that were paired: they might be two calls."""
    if _same_id(old, new):
        return False
    if _comes_after_sailing(old, new):
        return True
    return _drift(old, new) >= (HALF_A_WEEK if one_week and _same_voyage(old, new) else SLIP)


def split_in_doubt(old: Sighting, new: Sighting, *, one_week: bool) -> bool:
    """Of two that were not paired: they might be one call."""
    if _same_id(old, new):
        return _drift(old, new) < DRIFT_BY_ID
    if old.ship != new.ship:
        return False
    if _other_id(old, new) or not may_be_one_voyage(old.legs, new.legs):
        return _drift(old, new) < SLIP
    # A week's own call that is gone may have been put off for longer than another week's.
    return _drift(old, new) < (2 * NEARLY_A_WEEK if one_week else NEARLY_A_WEEK)


def _in_one_week(old: Sighting, new: Sighting) -> bool:
    named = _same_id(old, new) or _same_voyage(old, new)
    if _comes_after_sailing(old, new):
        # Nobody tells us that a ship has sailed, so a little later she may only have been late.
        return _drift(old, new) < (HALF_A_WEEK if named else LONG_DELAY)
    return named or _drift(old, new) < (NEARLY_A_WEEK if old.legs == new.legs else HALF_A_WEEK)


def _drift(old: Sighting, new: Sighting) -> timedelta:
    return abs(old.due - new.due)


def _comes_after_sailing(old: Sighting, new: Sighting) -> bool:
    return old.leaves is not None and new.due > max(old.leaves, old.due)


def _same_id(old: Sighting, new: Sighting) -> bool:
    return bool(old.call_id) and old.call_id == new.call_id


def _other_id(old: Sighting, new: Sighting) -> bool:
    return bool(old.call_id and new.call_id) and old.call_id != new.call_id


def _same_voyage(old: Sighting, new: Sighting) -> bool:
    return bool(old.legs) and old.legs == new.legs


def _pair(
    old: Sequence[Sighting],
    new: Sequence[Sighting],
    plausible: Callable[[Sighting, Sighting], bool],
    pairs: Pairs,
    split: Collection[tuple[int, int]],
    in_order: bool,
) -> Pairs:
    taken = set(pairs.values())

    def drift(two: tuple[int, int]) -> timedelta:
        return _drift(old[two[0]], new[two[1]])

    def possible(was: int, now: int) -> bool:
        free = was not in taken and now not in pairs and (now, was) not in split
        return free and not _other_id(old[was], new[now]) and plausible(old[was], new[now])

    def overtakes(was: int, now: int, own: list[int]) -> bool:
        """A ship makes its calls in order."""
        return any(
            (old[pairs[other]].due < old[was].due) != (new[other].due < new[now].due)
            for other in own
            if other in pairs
        )

    def take_nearest(candidates: Iterable[tuple[int, int]], own: list[int]) -> None:
        for was, now in sorted(candidates, key=drift):
            if possible(was, now) and not overtakes(was, now, own):
                pairs[now] = was
                taken.add(was)

    def unpaired(olds: list[int], news: list[int]) -> tuple[list[int], list[int]]:
        return [was for was in olds if was not in taken], [now for now in news if now not in pairs]

    def respelt() -> list[tuple[int, int]]:
        ships = (unpaired(*group) for group in _groups(old, new, lambda call: call.ship))
        return [
            (was, now)
            for ship in ships
            for was, now in product(*ship)
            if old[was].legs != new[now].legs and may_be_one_voyage(old[was].legs, new[now].legs)
        ]

    for olds, news in _groups(old, new, lambda call: call.call_id):
        take_nearest(product(olds, news), [])
    voyages = [unpaired(*group) for group in _groups(old, new, lambda call: (call.ship, call.legs))]
    for olds, own in voyages:
        take_nearest((two for two in product(olds, own) if not drift(two)), [])
    # A voyage that is filled in at the same ETA is a better match than a bare name days away.
    take_nearest((two for two in respelt() if not drift(two)), [])
    for olds, own in voyages:
        olds, news = unpaired(olds, own)
        in_turn = list(zip(olds, news, strict=False))
        # Calls that have all moved by a week are a file that has rolled on.
        if in_order and len(olds) == len(news) and all(drift(t) < NEARLY_A_WEEK for t in in_turn):
            take_nearest(in_turn, own)
        take_nearest(product(olds, news), own)
    take_nearest(respelt(), [])
    return pairs


def _groups(
    old: Sequence[Sighting], new: Sequence[Sighting], name: Callable[[Sighting], object]
) -> list[tuple[list[int], list[int]]]:
    """The indices on each side that share a name, earliest first."""
    groups: dict[object, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, calls in enumerate((old, new)):
        for index, call in sorted(enumerate(calls), key=lambda pair: pair[1].due):
            if name(call):
                groups[name(call)][side].append(index)
    return list(groups.values())
