"""Stored drafts and their steps. Each change names the version that its author saw."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.core.errors import Conflict
from app.core.tables.columns import now
from app.core.tables.publishing import DraftRow, DraftStepRow
from app.core.tables.rows import find
from planner import Plan
from planner.replan import Held

UNDO_STEPS = 50


def get_draft(db: Session, draft_id: int) -> DraftRow:
    return find(db, DraftRow, draft_id, "draft")


def list_drafts(db: Session, schedule_id: int) -> Sequence[DraftRow]:
    """Those not yet published, the last touched first."""
    rows = select(DraftRow).where(
        DraftRow.schedule_id == schedule_id, DraftRow.published_as.is_(None)
    )
    return db.scalars(rows.order_by(DraftRow.updated_at.desc())).all()


def last_steps(db: Session, draft: DraftRow, count: int = 1) -> Sequence[DraftStepRow]:
    """Newest first."""
    steps = select(DraftStepRow).where(DraftStepRow.draft_id == draft.id)
    return db.scalars(steps.order_by(DraftStepRow.number.desc()).limit(count)).all()


def add_step(
    db: Session, draft: DraftRow, number: int, summary: str, plan: Plan, held: Held
) -> None:
    db.add(
        DraftStepRow(draft_id=draft.id, number=number, summary=summary, plan=plan, held=dict(held))
    )
    forgotten = DraftStepRow.number < number - UNDO_STEPS
    db.execute(delete(DraftStepRow).where(DraftStepRow.draft_id == draft.id, forgotten))


def undo_step(db: Session, draft: DraftRow, *, version: int, actor: str) -> None:
    steps = last_steps(db, draft, 2)
    check_version(draft, version)
    if len(steps) < 2:
        raise Conflict("There is nothing to undo.")
    advance(db, draft, version, actor)
    db.delete(steps[0])


def delete_draft(db: Session, draft: DraftRow, *, version: int, actor: str) -> None:
    advance(db, draft, version, actor)
    db.execute(delete(DraftRow).where(DraftRow.id == draft.id))


def check_version(draft: DraftRow, version: int) -> None:
    if draft.published_as:
        raise Conflict(
            f"{draft.updated_by} has published this draft as revision {draft.published_as}, "
            "so it cannot be changed."
        )
    if draft.version != version:
        raise _overtaken(draft.updated_by)


def advance(db: Session, draft: DraftRow, version: int, actor: str, **values: Any) -> None:
    """Claim the next version. Of two changes at the same instant, only one does."""
    check_version(draft, version)
    seen = update(DraftRow).where(DraftRow.id == draft.id, DraftRow.version == version)
    changed = seen.values(version=version + 1, updated_by=actor, updated_at=now(), **values)
    if db.scalar(changed.returning(DraftRow.id)) is None:
        db.rollback()
        raise _overtaken("Someone")


def _overtaken(who: str) -> Conflict:
    return Conflict(
        f"{who} changed this draft after you opened it, so what you did was not saved. Look at "
        "it as it is now, and do it again."
    )
