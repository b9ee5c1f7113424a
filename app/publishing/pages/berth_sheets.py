"""The berth plan of a revision or a draft as a landscape page."""

from fastapi import APIRouter, Request, Response

from app.announce.text import clock_time
from app.core.web.dependencies import Db
from app.publishing.berth_plans import berths_of_draft, berths_of_revision
from app.publishing.queries.revisions import get_revision
from app.runs.pages.berth_sheet import Days, Paper, berth_sheet
from app.weeks.queries import get_schedule, latest_revision

router = APIRouter()


@router.get("/schedules/{schedule_id:int}/revisions/{number:int}/berths")
def revision_berth_sheet(
    request: Request, db: Db, schedule_id: int, number: int, paper: Paper = "A4", days: Days = None
) -> Response:
    schedule = get_schedule(db, schedule_id)
    revision, newest = get_revision(db, schedule, number), latest_revision(db, schedule)
    terminal = revision.terminal
    when = clock_time(terminal.local(revision.published_at), terminal.timezone)
    standing = f"Published by {revision.published_by} on {when}"
    if newest and newest.number != number:
        standing = f"Replaced by revision {newest.number}"
    back = f"/schedules/{schedule_id}/revisions/{number}"
    berths = berths_of_revision(revision, schedule.name)
    return berth_sheet(request, berths, paper, days, back, standing)


@router.get("/drafts/{draft_id:int}/berths")
def draft_berth_sheet(
    request: Request, db: Db, draft_id: int, paper: Paper = "A4", days: Days = None
) -> Response:
    berths, back = berths_of_draft(db, draft_id), f"/drafts/{draft_id}"
    return berth_sheet(request, berths, paper, days, back, "For discussion")
