"""A plan's windows as files for trucking firms."""

from typing import Annotated

from fastapi import Path, Response

from app.announce.announcement import Announcement
from app.announce.download import download
from app.announce.formats import FORMATS, Extension
from app.announce.runs import announce_run
from app.api.common import api_router
from app.dependencies import Db
from planner.model.plan import MODES

router = api_router("announcements")


@router.get(
    "/runs/{run_id}/plans/{mode}/announcement.{extension}",
    response_model=Announcement,
    responses={200: {"content": {form.media_type: {} for form in FORMATS.values()}}},
)
def download_announcement(
    db: Db,
    run_id: int,
    mode: Annotated[str, Path(json_schema_extra={"enum": list(MODES)})],
    extension: Extension,
) -> Response:
    """The receiving windows. 409 if the plan breaks a rule, or its run has not ended."""
    return download(announce_run(db, run_id, mode), extension)
