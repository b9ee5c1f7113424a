"""What a week's page says about publishing."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy.orm import Session

from app.publishing.drafts import lasting_options
from app.store.drafts import list_drafts
from app.store.revisions import list_revisions
from app.store.tables import RunRow, ScheduleRow
from app.web.publishing.replan_form import shown_options
from planner.replan.changes import compare_calls


def publishing_state(db: Session, schedule: ScheduleRow, runs: Sequence[RunRow]) -> dict[str, Any]:
    terminal, revisions = schedule.terminal.definition, list_revisions(db, schedule)
    published = revisions[0] if revisions and not revisions[0].withdrawal else None
    since = published or next((run for run in runs if run.plans), None)
    edited = since is not None and since.schedule_version != schedule.version
    return {
        "revisions": revisions,
        "published": published,
        "drafts": list_drafts(db, schedule.id),
        "changes": compare_calls(terminal, since.calls, schedule.calls) if since and edited else [],
        "since": since,
        "replan_options": shown_options(lasting_options(db, schedule), terminal),
        "replan_errors": {},
    }
