"""Making a plan the week's next revision, or withdrawing the week."""

import logging
from collections.abc import Collection, Iterator
from datetime import datetime
from typing import Any

from sqlalchemy.orm import Session

from app.core.errors import Conflict
from app.core.formats.bulletin import Bulletin, Notice
from app.core.formats.runs import FreePlan
from app.core.tables.columns import now
from app.core.tables.publishing import PublishedCallRow, RevisionRow
from app.core.tables.weeks import ScheduleRow
from app.publishing.matching import MatchedWeek, match_week
from app.publishing.proposal import Proposal
from app.publishing.queries.revisions import edition, take_turn_to_publish
from app.publishing.review import Review, ReviewedCall, dropped_entries, review
from app.publishing.window_changes import list_windows
from app.weeks.queries import is_published

log = logging.getLogger(__name__)


def publish(
    db: Session,
    proposal: Proposal,
    actor: str,
    *,
    replaces: int | None = None,
    accept_overfull: Collection[str] = (),
    seen_edition: int | None = None,
) -> RevisionRow:
    """Raises Conflict, and says why, if the plan cannot be published.

    `replaces` is the revision that the publisher knows to be the newest: by default the one that
    the plan was made against. `seen_edition` is that of the review which the publisher read.
    """
    terminal_id = proposal.schedule.terminal_id
    # Pricing can take a while, so it is done before others are made to wait.
    found = review(db, proposal)
    take_turn_to_publish(db, terminal_id)
    db.refresh(proposal.schedule, ["version"])
    db.refresh(proposal.schedule.terminal, ["version"])
    if edition(db, terminal_id) != found.edition:
        db.expire_all()
        found = review(db, proposal)
    _check_newest(found.matched, proposal.assumptions.revision if replaces is None else replaces)
    if seen_edition not in (None, found.edition):
        raise Conflict("Another week was published while you read this. Check it again.")
    if reasons := list(refusals(found, accept_overfull)):
        raise Conflict("\n".join(reasons))

    plan, assumptions = found.plan, proposal.assumptions
    constraints = assumptions.constraints.model_copy(
        update={"bookings": found.bookings, "earlier": {}}
    )
    free = assumptions.free
    if not assumptions.keeps_promises:
        free = FreePlan(
            feasible=plan.feasible,
            vessel_hours=plan.vessel_hours,
            truck_wait_hours=plan.truck_wait_hours,
            windows_changed=0,
        )
    uids = {key: row.uid for key, row in found.matched.published.items()}
    uids |= {entry.call.key: entry.uid for entry in found.entries if entry.call}
    return _add_revision(
        db,
        found.matched,
        found.entries,
        actor,
        found.issued,
        calls=proposal.schedule.calls,
        planned_calls=proposal.calls,
        uids=tuple(uids.get(key) for key in found.matched.keys),
        plan=plan,
        vessel_hours=plan.vessel_hours,
        assumptions=assumptions.model_copy(update={"constraints": constraints, "free": free}),
        held=dict(proposal.lasting_pins),
        overfull_zones=tuple(found.overfull),
    )


def withdraw(db: Session, schedule: ScheduleRow, actor: str, *, replaces: int) -> RevisionRow:
    """A revision with no calls: it cancels their windows, and frees their room."""
    take_turn_to_publish(db, schedule.terminal_id)
    matched, issued = match_week(db, schedule, calls=()), now()
    _check_newest(matched, replaces)
    if not is_published(matched.revision):
        raise Conflict(f"{schedule.name} is not published.")
    entries = dropped_entries(matched, issued)
    empty = dict.fromkeys(("calls", "planned_calls", "uids", "overfull_zones"), ())
    return _add_revision(db, matched, entries, actor, issued, held={}, **empty)


def _check_newest(matched: MatchedWeek, known: int) -> None:
    if known == matched.number:
        return
    if (newest := matched.revision) is None or known > newest.number:
        raise Conflict(f"{matched.schedule.name} has no revision {known} to replace.")
    raise Conflict(
        f"{newest.published_by} has since published revision {newest.number} of "
        f"{matched.schedule.name}, so nothing was published. Look at it before you replace it."
    )


def refusals(found: Review, accepted: Collection[str]) -> Iterator[str]:
    if found.obstacle:
        yield f"{found.obstacle} Plan it again."
    elif found.breaches:
        yield "A plan that breaks a rule cannot be published."
        yield from (f"Rule {breach.rule}: {breach.message}" for breach in found.breaches)
    else:
        for zone, breaches in found.overfull.items():
            if zone not in accepted:
                yield f"{breaches[-1].message} To publish all the same, accept zone {zone} by name."


def _add_revision(
    db: Session,
    matched: MatchedWeek,
    entries: list[ReviewedCall],
    actor: str,
    issued: datetime,
    **values: Any,
) -> RevisionRow:
    schedule, terminal = matched.schedule, matched.schedule.terminal.definition
    windows = [entry.window for entry in entries if entry.window]
    changed = [entry.window for entry in entries if entry.window and entry.changed]
    revision = RevisionRow(
        terminal_id=schedule.terminal_id,
        schedule=schedule,
        number=matched.number + 1,
        published_by=actor,
        published_at=issued,
        schedule_version=schedule.version,
        terminal_version=schedule.terminal.version,
        terminal=terminal,
        window_count=sum(not window.cancelled for window in windows),
        change_count=len(changed),
        bulletin=list_windows(Bulletin, terminal, issued, windows),
        notice=list_windows(Notice, terminal, issued, changed),
        **values,
    )
    db.add(revision)
    for entry in entries:
        row = entry.row or PublishedCallRow(uid=entry.uid, terminal_id=schedule.terminal_id)
        row.schedule_id, row.dropped, row.window = schedule.id, entry.call is None, entry.window
        if entry.row:
            row.first_eta = row.first_eta or row.call.eta
        if entry.call:
            row.call, row.departure = entry.call, entry.call.departure
        db.add(row)
    for row in matched.missing:
        if row.schedule_id == schedule.id and row.uid in matched.listed_by:
            row.schedule_id = matched.listed_by[row.uid].id
    db.flush()
    log.info(
        "schedule %d: revision %d published, with %d changes",
        *(schedule.id, revision.number, len(changed)),
    )
    return revision
