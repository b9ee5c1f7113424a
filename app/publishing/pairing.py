"""Which published call, if any, each of a week's calls is."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from app.core.tables.publishing import PublishedCallRow
from planner import Call, Terminal
from planner.replan import SLIP, leaving, pair_versions, pair_weeks, sightings


def pair_with_published(
    terminal: Terminal,
    calls: Sequence[Call],
    revision: tuple[Sequence[Call], Sequence[str | None]],
    rows: Mapping[str, PublishedCallRow],
    same: Mapping[tuple[int, str], bool],
    now: datetime,
) -> tuple[dict[int, int], dict[int, PublishedCallRow]]:
    """By index of a call: its index in the week's newest revision, and its published row.

    `revision` is that one's calls and their uids. `same` is what the planner has ruled.
    """
    (before, uids), seen = revision, sightings(terminal, calls)
    old = [
        one._replace(leaves=leaving(terminal, rows[uid].call, now))
        if uid and not rows[uid].dropped
        else one
        for one, uid in zip(sightings(terminal, before), uids, strict=True)
    ]
    number_of = {uid: number for number, uid in enumerate(uids) if uid}
    found = {index: rows[uid] for (index, uid), is_one in same.items() if is_one}

    def in_other_weeks(indices: Sequence[int], *, dropped: bool) -> dict[int, PublishedCallRow]:
        taken = {row.uid for row in found.values()} | number_of.keys()
        pool = [row for uid, row in rows.items() if uid not in taken and row.dropped == dropped]
        theirs = sightings(terminal, [row.call for row in pool], None if dropped else now)
        place = {row.uid: number for number, row in enumerate(pool)}
        split = {(indices.index(i), place[uid]) for i, uid in same if i in indices and uid in place}
        pairs = pair_weeks(theirs, [seen[index] for index in indices], split)
        return {indices[new]: pool[number] for new, number in pairs.items()}

    versions = pair_versions(
        old,
        seen,
        joined={index: number_of[row.uid] for index, row in found.items() if row.uid in number_of},
        split={(index, number_of[uid]) for index, uid in same if uid in number_of}
        | {(index, number) for index in found for number in range(len(old))},
    )
    # A call that has moved onto one that another week has published is that one.
    far = [
        i for i, n in versions.items() if i not in found and abs(old[n].due - seen[i].due) >= SLIP
    ]
    for index, row in in_other_weeks(far, dropped=False).items():
        if abs(row.call.eta - seen[index].due) < SLIP:
            found[index] = row
            del versions[index]
    found |= {index: rows[uid] for index, number in versions.items() if (uid := uids[number])}
    for dropped in (False, True):
        found |= in_other_weeks([i for i in range(len(calls)) if i not in found], dropped=dropped)
    return versions, found
