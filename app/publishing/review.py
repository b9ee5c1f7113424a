"""What publishing a plan would do, and what stands in its way. Nothing here writes."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from itertools import chain
from typing import NamedTuple
from uuid import UUID, uuid4

from sqlalchemy.orm import Session

from app.announce.announcement import call_uid, window_of_call
from app.core.formats.bulletin import Notice, PublishedWindow
from app.core.tables.columns import now
from app.core.tables.publishing import PublishedCallRow
from app.core.tables.weeks import ScheduleRow
from app.publishing.matching import MatchedWeek, match_week
from app.publishing.neighbours import beside_neighbours, upset
from app.publishing.past import overtaken, same_cargo, stranded, window_is_history
from app.publishing.proposal import Proposal
from app.publishing.queries.revisions import edition, published_calls
from app.publishing.window_changes import list_windows, next_state
from app.runs.announcements import week_identity
from planner import Call, Plan
from planner.model import Booking, Breach, PlannedCall, Problem
from planner.replan import is_frozen


class ReviewedCall(NamedTuple):
    """One call, as it is published now and as it would be."""

    uid: str
    row: PublishedCallRow | None
    call: PlannedCall | None
    """None: it is dropped."""
    window: PublishedWindow | None

    @property
    def changed(self) -> bool:
        return self.window is not (self.row and self.row.window)


@dataclass(frozen=True)
class Review:
    proposal: Proposal
    matched: MatchedWeek
    edition: int
    issued: datetime
    plan: Plan
    """Priced beside what the other weeks have published by now."""
    entries: list[ReviewedCall]
    bookings: tuple[Booking, ...]

    @property
    def now(self) -> datetime:
        return self.matched.now

    @cached_property
    def problem(self) -> Problem:
        return replace(self.proposal.problem, bookings=self.bookings)

    @property
    def only_fits_alone(self) -> bool:
        """It breaks a rule beside its stand-ins, and none without them."""
        return self.plan.feasible and not self.proposal.plan.feasible and self.plan.surround

    @property
    def left_out(self) -> list[Call]:
        """Calls that are not planned, and have not sailed either."""
        rows = self.matched.published.values()
        sailed = {(row.call.vessel, row.call.eta) for row in rows if row.departure <= self.now}
        return [call for call in self.problem.left_out if (call.vessel, call.eta) not in sailed]

    @cached_property
    def notice(self) -> Notice:
        changed = (entry.window for entry in self.entries if entry.changed and entry.window)
        return list_windows(Notice, self.proposal.terminal, self.issued, changed)

    @property
    def kept(self) -> int:
        return sum(
            bool(e.window and not e.window.cancelled and not e.changed) for e in self.entries
        )

    @cached_property
    def overfull(self) -> dict[str, list[Breach]]:
        """By zone, the breaches that windows make by staying as they were published."""
        kept = {entry.call.key for entry in self.entries if entry.call and _stays(entry)}
        zones: dict[str, list[Breach]] = {}
        for breach in self.plan.problems:
            if breach.rule == "yard" and breach.zone and kept.issuperset(breach.calls):
                zones.setdefault(breach.zone, []).append(breach)
        return zones

    @cached_property
    def breaches(self) -> list[Breach]:
        """The broken rules that cannot be accepted."""
        accepted = [breach for breaches in self.overfull.values() for breach in breaches]
        excused = {key for breach in accepted for key in breach.calls}
        return [
            breach
            for breach in self.plan.problems
            if breach not in accepted
            and not (breach.rule == "yard" and breach.proved and excused.issuperset(breach.calls))
        ]

    @property
    def obstacle(self) -> str | None:
        """Why this plan no longer describes the week."""
        proposal = self.proposal
        if proposal.outdated:
            return "The week or its terminal has been edited since this plan was made."
        if proposal.calls != self.matched.calls:
            return (
                "Another week has since published or withdrawn figures for a call that both have."
            )
        constraints = proposal.assumptions.constraints
        for reason in chain(
            stranded(self.matched), overtaken(self.matched, self.plan, constraints)
        ):
            return reason
        clashes = upset(proposal, self.plan)
        if clashes or len(self.plan.problems) > len(proposal.plan.problems):
            delayed = f", and would delay {', '.join(clashes[:6])}" if clashes else ""
            return f"Another week has since been published. It uses room this plan needs{delayed}."
        return None

    def at_short_notice(self, window: PublishedWindow) -> bool:
        """It changes, and was to open within the freeze period."""
        was = window if window.cancelled else window.previous
        if was is None or window.change == "renamed":
            return False
        return is_frozen(
            was.receiving_opens, self.now, self.proposal.assumptions.options.freeze_hours
        )

    @property
    def short_notice(self) -> list[PublishedWindow]:
        return list(filter(self.at_short_notice, self.notice.windows))

    @property
    def shared(self) -> int:
        """How many of its calls another week published last."""
        own = self.matched.schedule.id
        return sum(
            bool(e.row and not e.row.dropped and e.row.schedule_id != own) for e in self.entries
        )

    @property
    def listed_elsewhere(self) -> list[tuple[PlannedCall, ScheduleRow]]:
        weeks = self.matched.listed_by
        return [(row.call, weeks[row.uid]) for row in self.matched.missing if row.uid in weeks]

    @property
    def opening_in_the_past(self) -> list[PublishedWindow]:
        return [
            window
            for window in self.notice.windows
            if not window.cancelled
            and window.receiving_opens < self.now
            and not (window.previous and window.previous.receiving_opens == window.receiving_opens)
        ]


def review(db: Session, proposal: Proposal) -> Review:
    schedule = proposal.schedule
    seen = edition(db, schedule.terminal_id)
    calls = proposal.calls if proposal.outdated else None
    matched, issued = match_week(db, schedule, calls, proposal.assumptions.options.now), now()
    plan, bookings = beside_neighbours(proposal, matched)
    entries = planned_entries(db, matched, plan, issued) + dropped_entries(matched, issued)
    return Review(proposal, matched, seen, issued, plan, entries, bookings)


def planned_entries(
    db: Session, matched: MatchedWeek, plan: Plan, issued: datetime
) -> list[ReviewedCall]:
    week = week_identity(matched.schedule)
    fresh = {call.key: str(call_uid(week, call.key)) for call in plan.calls}
    # A key can pass from a ship's call that is gone to its next.
    in_use = PublishedCallRow.uid.in_([fresh[key] for key in fresh.keys() - matched.published])
    taken = {row.uid for row in published_calls(db, matched.schedule.terminal_id, in_use)}
    entries = []
    for call in plan.calls:
        row = matched.published.get(call.key)
        uid = row.uid if row else str(uuid4()) if fresh[call.key] in taken else fresh[call.key]
        window = row.window if row else None
        if not (row and window_is_history(row, call, matched.now)):
            window = next_state(window, window_of_call(call, UUID(uid)), issued)
        entries.append(ReviewedCall(uid, row, call, window))
    return entries


def dropped_entries(matched: MatchedWeek, issued: datetime) -> list[ReviewedCall]:
    return [
        ReviewedCall(row.uid, row, None, next_state(row.window, None, issued))
        for row in matched.dropped()
    ]


def _stays(entry: ReviewedCall) -> bool:
    if not (entry.call and entry.row) or entry.row.dropped:
        return False
    return same_cargo(entry.row.call, entry.call)
