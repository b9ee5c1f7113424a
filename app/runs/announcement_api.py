"""A plan's windows as files for trucking firms."""

from fastapi import Response

from app.announce.download import download
from app.announce.formats import FORMATS, Extension, documented
from app.core.formats.announcement import Announcement
from app.core.web.api import ModeName, api_router
from app.core.web.dependencies import Db
from app.runs.announcements import announce_run

router = api_router("announcements")


@router.get(
    "/runs/{run_id}/plans/{mode}/announcement.{extension}",
    response_model=Announcement,
    responses=documented(*FORMATS),
)
def download_announcement(
    db: Db,
    run_id: int,
    mode: ModeName,
    extension: Extension,
) -> Response:
    """The receiving windows. 409 if the plan breaks a rule, or its run has not ended."""
    return download(announce_run(db, run_id, mode), extension)
