"""Calls that may or may not be a published one, and what the planner rules on them."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from sqlalchemy.orm import Session

from app.core.errors import Conflict
from app.core.formats.rulings import Ruling
from app.core.tables.publishing import PublishedCallRow
from app.core.tables.rows import editing
from app.publishing.matching import MatchedWeek
from planner import Call
from planner.replan import merge_in_doubt, sightings, split_in_doubt


class Doubt(NamedTuple):
    key: str
    call: Call
    row: PublishedCallRow
    week: str
    """The name of the one that published `row`."""
    same: bool
    """They are taken for one call."""
    ruled: bool
    """The planner has said so."""
    sailed: bool


def doubts(matched: MatchedWeek) -> list[Doubt]:
    """In order of ETA. What the week has already published as it stands is in no doubt."""
    terminal = matched.schedule.terminal.definition
    return sorted(_doubts(matched), key=lambda one: terminal.local(one.call.eta))


def rule(
    db: Session, matched: MatchedWeek, same: Mapping[tuple[str, str], bool], version: int
) -> bool:
    """Take the planner's answers, by key and uid. True if the week must be planned again."""
    schedule, asked = matched.schedule, {(one.key, one.row.uid): one for one in doubts(matched)}
    for key, uid in same.keys() - asked.keys():
        raise Conflict(f"There is no doubt now about the calls {key} and {uid}. Review it again.")
    joined = [name for pair, is_one in same.items() if is_one for name in pair]
    if len(set(joined)) < len(joined):
        raise Conflict("A call can be the same as only one other call. Choose one of them.")
    changed = any(asked[pair].same != is_one for pair, is_one in same.items())
    terminal = schedule.terminal.definition
    kept = [
        ruling
        for pair, ruling in matched.rulings.items()
        if pair not in same and not (ruling.same and set(pair) & set(joined))
    ]
    given = [
        Ruling(key=key, eta=terminal.local(asked[key, uid].call.eta), uid=uid, same=is_one)
        for (key, uid), is_one in same.items()
    ]
    with editing(db, schedule, version):
        if changed:
            schedule.rulings = (*kept, *given)
    return changed


def _doubts(matched: MatchedWeek) -> Iterator[Doubt]:
    terminal, now = matched.schedule.terminal.definition, matched.now
    calls, own = matched.calls, {row.uid for row in matched.missing}
    loose = [row for row in (*matched.missing, *matched.others) if not row.dropped]
    theirs = sightings(terminal, [row.call for row in loose], now)
    for key, call, seen in zip(matched.keys, calls, sightings(terminal, calls), strict=True):
        if key in matched.settled:
            continue
        row = matched.published.get(key)
        for other, sighting in zip(loose, theirs, strict=True):
            unsure = row is None and split_in_doubt(sighting, seen, one_week=other.uid in own)
            if unsure or (key, other.uid) in matched.rulings:
                yield _doubt(matched, key, call, other)
        if row and not row.dropped:
            (sighting,) = sightings(terminal, [row.call], now)
            unsure = merge_in_doubt(sighting, seen, one_week=key in matched.former)
            if unsure or (key, row.uid) in matched.rulings:
                yield _doubt(matched, key, call, row)


def _doubt(matched: MatchedWeek, key: str, call: Call, row: PublishedCallRow) -> Doubt:
    return Doubt(
        key,
        call,
        row,
        week=row.schedule.name,
        same=matched.published.get(key) is row,
        ruled=(key, row.uid) in matched.rulings,
        sailed=row.departure <= matched.now,
    )
