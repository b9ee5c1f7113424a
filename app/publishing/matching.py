"""Matches a week's calls with those that its terminal has published, in any week."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import false
from sqlalchemy.orm import Session

from app.core.tables.publishing import PublishedCallRow, RevisionRow
from app.core.tables.weeks import ScheduleRow
from app.publishing.queries.revisions import published_calls, weeks_listing
from app.weeks.queries import latest_revision
from planner import Call, Plan, Terminal
from planner.model import Booking, PlannedCall
from planner.replan import DRIFT_BY_ID, keys_of, pair_versions, pair_weeks, sightings

# What another week's file may know better than this one's.
NEWS = ("eta", "discharge_teu", "load_teu", "estimated")


@dataclass(frozen=True)
class MatchedWeek:
    schedule: ScheduleRow
    revision: RevisionRow | None
    """The week's newest."""
    calls: tuple[Call, ...]
    """The week's, with any newer ETA and volumes that another week has published for them."""
    keys: list[str]
    published: dict[str, PublishedCallRow]
    """By key. A call that was dropped and is back is here too."""
    former: dict[str, str]
    """By key, the call's key in the week's newest revision."""
    missing: list[PublishedCallRow]
    """In that revision, and no longer in the week."""
    listed_by: dict[str, ScheduleRow]
    """By uid, another week that still has a missing call."""
    others: list[PublishedCallRow]
    """Every other published call that is near in time."""

    @property
    def number(self) -> int:
        return self.revision.number if self.revision else 0

    def dropped(self, now: datetime) -> list[PublishedCallRow]:
        """The missing calls that will not come. A newer file also leaves out those that have."""
        terminal = self.schedule.terminal.definition
        first = min((terminal.local(call.eta) for call in self.calls), default=None)
        return [
            row
            for row in self.missing
            if row.uid not in self.listed_by
            and not (first and row.call.planned_berthing <= now and row.call.eta < first)
        ]

    def bookings(
        self, planned: Collection[str], now: datetime, plan: Plan | None = None
    ) -> tuple[Booking, ...]:
        """The fixed load beside a plan of these keys: any that a search finds, and `plan`."""
        terminal = self.schedule.terminal.definition
        rules, keyed = terminal.rules, zip(self.keys, self.calls, strict=True)
        # Ships that have left before any window can open would only slow the search.
        reach = timedelta(hours=max(rules.max_stay_h, rules.fixed_window_h + rules.cutoff_lead_h))
        known = [row.call for key, row in self.published.items() if key in planned]
        beginnings = [terminal.local(call.eta) - reach for key, call in keyed if key in planned]
        beginnings += [
            c.window_opens for c in (*known, *(plan.calls if plan else ())) if c.window_opens
        ]
        since = min(beginnings, default=now)
        left_out = [row for key, row in self.published.items() if key not in planned]
        rows, dropped = [*self.others, *self.missing, *left_out], set(self.dropped(now))
        standing = (row for row in rows if not row.dropped and row not in dropped)
        standing = (row for row in standing if row.departure > since)
        return tuple(map(_booking, sorted(standing, key=lambda row: (row.departure, row.uid))))


def match_week(
    db: Session, schedule: ScheduleRow, calls: Sequence[Call] | None = None
) -> MatchedWeek:
    """By default for the week's present calls."""
    terminal, revision = schedule.terminal.definition, latest_revision(db, schedule)
    calls = list(schedule.calls if calls is None else calls)
    before, uids = (revision.calls, revision.uids) if revision else ((), ())
    rows = {row.uid: row for row in _nearby(db, schedule, calls, uids)}
    seen = sightings(terminal, calls)

    versions = pair_versions(sightings(terminal, before), seen)
    found = {index: rows.pop(uid) for index, old in versions.items() if (uid := uids[old])}
    missing = [rows.pop(uid) for uid in uids if uid in rows]
    for index, row in found.items():
        was, call = before[versions[index]], calls[index]
        untouched = all(getattr(was, name) == getattr(call, name) for name in NEWS)
        if untouched and not row.dropped:
            calls[index] = _with_news(terminal, call, row.call)

    for dropped in (False, True):
        pool = [row for row in rows.values() if row.dropped == dropped]
        rest = [index for index in range(len(calls)) if index not in found]
        theirs = sightings(terminal, [row.call for row in pool])
        for new, old in pair_weeks(theirs, [seen[index] for index in rest]).items():
            found[rest[new]] = rows.pop(pool[old].uid)

    keys, old_keys = keys_of(terminal, calls), keys_of(terminal, before)
    return MatchedWeek(
        schedule=schedule,
        revision=revision,
        calls=tuple(calls),
        keys=keys,
        published={keys[index]: row for index, row in found.items()},
        former={keys[index]: old_keys[old] for index, old in versions.items()},
        missing=[row for row in missing if not row.dropped],
        listed_by=weeks_listing(db, schedule) if missing else {},
        others=list(rows.values()),
    )


def _with_news(terminal: Terminal, call: Call, published: PlannedCall) -> Call:
    news = {name: getattr(published, name) for name in NEWS}
    if terminal.local(call.eta) == published.eta:
        del news["eta"]
    return call.model_copy(update=news)


def _nearby(
    db: Session, schedule: ScheduleRow, calls: Sequence[Call], uids: Sequence[str | None]
) -> Sequence[PublishedCallRow]:
    terminal = schedule.terminal.definition
    etas = [terminal.local(call.eta) for call in calls]
    reach = DRIFT_BY_ID + timedelta(hours=terminal.rules.max_stay_h)
    near = (
        PublishedCallRow.departure.between(min(etas) - reach, max(etas) + reach)
        if etas
        else false()
    )
    own = PublishedCallRow.uid.in_([uid for uid in uids if uid])
    return published_calls(db, schedule.terminal_id, near | own)


def _booking(row: PublishedCallRow) -> Booking:
    return Booking.of(row.call, f"{row.call.label} of {row.schedule.name}")
