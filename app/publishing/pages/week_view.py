"""What a week's page says about publishing."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy.orm import Session

from app.core.tables.rows import preload
from app.core.tables.runs import RunRow
from app.core.tables.weeks import ScheduleRow
from app.publishing.drafts import last_replan_options
from app.publishing.matching import match_week
from app.publishing.pages.replan_form import shown_options
from app.publishing.queries.drafts import list_drafts
from app.publishing.queries.revisions import list_revisions
from planner.replan import compare_calls


def publishing_state(db: Session, schedule: ScheduleRow, runs: Sequence[RunRow]) -> dict[str, Any]:
    terminal, revisions = schedule.terminal.definition, list_revisions(db, schedule)
    published = revisions[0] if revisions and not revisions[0].withdrawal else None
    since = published or next((run for run in runs if run.plans), None)
    edited = since is not None and since.schedule_version != schedule.version
    matched = match_week(db, schedule) if published else None
    return {
        "on_withdrawn_figures": matched.on_withdrawn_figures if matched else [],
        "trial_as_of": matched.now if matched and matched.is_a_trial else None,
        "revisions": revisions,
        "published": published and preload(published, "held"),
        "drafts": list_drafts(db, schedule.id),
        "changes": compare_calls(terminal, since.calls, schedule.calls) if since and edited else [],
        "since": since,
        "replan_options": shown_options(last_replan_options(db, schedule), terminal),
        "replan_errors": {},
    }
