"""Which call in one list is which call in another."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from itertools import product
from typing import NamedTuple

from planner.model.call import Call
from planner.model.plan import Decision
from planner.model.terminal import Terminal

# How far apart two weeks' files may put one call. A weekly service returns after seven days.
DRIFT_BY_NAME = timedelta(days=3.5)
DRIFT_BY_VOYAGE = timedelta(days=6)
DRIFT_BY_ID = timedelta(days=30)


class Sighting(NamedTuple):
    """As much of a call as tells it from others."""

    vessel: str
    voyage: str
    call_id: str | None
    due: datetime


def sightings(terminal: Terminal, calls: Sequence[Call | Decision]) -> list[Sighting]:
    def due(call: Call | Decision) -> datetime:
        return call.eta if isinstance(call, Call) else call.eta or call.planned_berthing

    return [
        Sighting(
            call.vessel.casefold(),
            (call.voyage or "").casefold(),
            call.call_id,
            terminal.local(due(call)),
        )
        for call in calls
    ]


def pair_versions(
    old: Sequence[Sighting],
    new: Sequence[Sighting],
    plausible: Callable[[Sighting, Sighting], bool] = lambda old, new: True,
) -> dict[int, int]:
    """Two versions of one schedule: for each index of `new` that was there before, its old one."""
    return _pair(old, new, plausible, in_order=True)


def pair_weeks(old: Sequence[Sighting], new: Sequence[Sighting]) -> dict[int, int]:
    """The same for two weeks' files, where a ship's name recurs and so time must agree too."""
    return _pair(old, new, near_in_time, in_order=False)


def near_in_time(old: Sighting, new: Sighting) -> bool:
    limit = DRIFT_BY_NAME
    if old.vessel == new.vessel:
        if old.call_id and old.call_id == new.call_id:
            limit = DRIFT_BY_ID
        elif old.voyage:
            limit = DRIFT_BY_VOYAGE
    return abs(old.due - new.due) < limit


def _pair(
    old: Sequence[Sighting],
    new: Sequence[Sighting],
    plausible: Callable[[Sighting, Sighting], bool],
    in_order: bool,
) -> dict[int, int]:
    pairs: dict[int, int] = {}
    taken: set[int] = set()

    def drift(two: tuple[int, int]) -> timedelta:
        return abs(old[two[0]].due - new[two[1]].due)

    def possible(was: int, now: int) -> bool:
        before, after = old[was], new[now]
        other_id = before.call_id and after.call_id and before.call_id != after.call_id
        return was not in taken and now not in pairs and not other_id and plausible(before, after)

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

    for olds, news in _groups(old, new, lambda call: call.call_id):
        take_nearest(product(olds, news), [])
    for olds, own in _groups(old, new, lambda call: (call.vessel, call.voyage)):
        olds, own = [a for a in olds if a not in taken], [b for b in own if b not in pairs]
        take_nearest((two for two in product(olds, own) if not drift(two)), [])
        olds, news = [a for a in olds if a not in taken], [b for b in own if b not in pairs]
        in_turn = list(zip(olds, news, strict=False))
        # Calls that have all moved by a week are a file that has rolled on.
        if in_order and len(olds) == len(news) and all(drift(t) < DRIFT_BY_VOYAGE for t in in_turn):
            take_nearest(in_turn, own)
        take_nearest(product(olds, news), own)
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
