"""Matches a week's calls with those that its terminal has published, in any week."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import false
from sqlalchemy.orm import Session

from app.core.formats.rulings import Ruling
from app.core.tables.columns import now as clock
from app.core.tables.publishing import PublishedCallRow, RevisionRow
from app.core.tables.weeks import ScheduleRow
from app.publishing.as_of import trial_as_of
from app.publishing.pairing import pair_with_published
from app.publishing.queries.revisions import calls_listed_as, published_calls, weeks_listing
from app.ships.queries import measured_calls
from app.weeks.queries import latest_revision
from planner import Call, Plan, Terminal
from planner.model import Booking, PlannedCall
from planner.replan import DRIFT_BY_ID, SLIP, PublishedWeek, Surround, keys_of

# What another week's file may know better than this one's.
NEWS = ("eta", "discharge_teu", "load_teu", "estimated")


@dataclass(frozen=True)
class MatchedWeek:
    schedule: ScheduleRow
    revision: RevisionRow | None
    """The week's newest."""
    now: datetime
    """What lies before it is past."""
    is_a_trial: bool
    """The week lies in the past, and is planned as if it were still ahead."""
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
    rulings: dict[tuple[str, str], Ruling]
    """By key and uid."""
    settled: set[str]
    """Keys of the calls that the week has published with the voyage and the ETA that they have."""
    on_withdrawn_figures: list[Call]
    """Published with the ETA or the volumes of a week that has been withdrawn."""

    @property
    def number(self) -> int:
        return self.revision.number if self.revision else 0

    def dropped(self) -> list[PublishedCallRow]:
        """The missing calls that will not come. A newer file also leaves out those that have."""
        terminal, now = self.schedule.terminal.definition, self.now
        first = min((terminal.local(call.eta) for call in self.calls), default=None)
        return [
            row
            for row in self.missing
            if row.uid not in self.listed_by
            and row.departure > now
            and not (first and row.call.planned_berthing <= now and row.call.eta < first)
        ]

    def bookings(self, planned: Collection[str], plan: Plan | None = None) -> tuple[Booking, ...]:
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
        since = min(beginnings, default=self.now)
        left_out = [row for key, row in self.published.items() if key not in planned]
        rows, dropped = [*self.others, *self.missing, *left_out], set(self.dropped())
        standing = (row for row in rows if not row.dropped and row not in dropped)
        standing = (row for row in standing if row.departure > since)
        return tuple(map(_booking, sorted(standing, key=lambda row: (row.departure, row.uid))))

    def surround(self, planned: Collection[str]) -> Surround:
        """What is published around a plan of these keys, and so takes the place of stand-ins."""
        weeks: dict[int, list[datetime]] = {}
        for row in (*self.others, *self.missing):
            if not row.dropped:
                weeks.setdefault(row.schedule_id, []).append(row.call.eta)
        standing = {key for key, row in self.published.items() if not row.dropped}
        return Surround(
            calls=tuple(sorted(standing.difference(planned))),
            weeks=tuple(PublishedWeek.of(weeks[number]) for number in sorted(weeks)),
        )


def match_week(
    db: Session,
    schedule: ScheduleRow,
    calls: Sequence[Call] | None = None,
    now: datetime | None = None,
) -> MatchedWeek:
    """By default for the week's present calls, and as of its own time."""
    terminal, revision = schedule.terminal.definition, latest_revision(db, schedule)
    trial = None if now else trial_as_of(db, schedule, revision)
    now = terminal.local(now or trial or clock().replace(microsecond=0))
    own = tuple(measured_calls(db, schedule) if calls is None else calls)
    before, uids = (revision.calls, revision.uids) if revision else ((), ())
    rows = {row.uid: row for row in _nearby(db, schedule, own, uids)}
    keys, old_keys = keys_of(terminal, own), keys_of(terminal, before)
    rulings = _rulings(schedule, dict(zip(keys, own, strict=True)), rows)
    index_of = {key: index for index, key in enumerate(keys)}
    said = {(index_of[key], uid): ruling.same for (key, uid), ruling in rulings.items()}
    versions, found = pair_with_published(terminal, own, (before, uids), rows, said, now)

    calls, settled, outvoted = list(own), set(), []
    for index, old in versions.items():
        was, call, row = before[old], own[index], found.get(index)
        if row is None or row.uid != uids[old] or row.dropped:
            continue
        if terminal.local(was.eta) == terminal.local(call.eta) and was.voyage == call.voyage:
            settled.add(keys[index])
        figures = _news(terminal, call)
        if figures == _news(terminal, was) and figures != (news := _news(terminal, row.call)):
            sources = calls_listed_as(db, schedule, row.uid)
            if any(_news(terminal, source) == news for source in sources):
                calls[index] = _with_news(terminal, call, row.call)
            else:
                outvoted.append(call)

    # Newer ETAs can change the order of a ship's calls, and so their keys.
    keys, taken = keys_of(terminal, calls), {row.uid for row in found.values()}
    missing = [rows[uid] for uid in uids if uid and uid not in taken]
    taken.update(row.uid for row in missing)
    return MatchedWeek(
        schedule=schedule,
        revision=revision,
        now=now,
        is_a_trial=trial is not None,
        calls=tuple(calls),
        keys=keys,
        published={keys[index]: row for index, row in found.items()},
        former={keys[index]: old_keys[old] for index, old in versions.items()},
        missing=[row for row in missing if not row.dropped],
        listed_by=weeks_listing(db, schedule) if missing else {},
        others=[row for uid, row in rows.items() if uid not in taken],
        rulings=rulings,
        settled=settled,
        on_withdrawn_figures=outvoted,
    )


def _rulings(
    schedule: ScheduleRow, calls: Mapping[str, Call], uids: Collection[str]
) -> dict[tuple[str, str], Ruling]:
    """Those that are about the calls as they are now."""
    local = schedule.terminal.definition.local
    return {
        (one.key, one.uid): one
        for one in schedule.rulings
        if one.key in calls and one.uid in uids and abs(local(calls[one.key].eta) - one.eta) < SLIP
    }


def _news(terminal: Terminal, call: Call | PlannedCall) -> dict[str, object]:
    return {name: getattr(call, name) for name in NEWS} | {"eta": terminal.local(call.eta)}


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
