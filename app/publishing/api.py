"""Publishing a plan, its revisions, and the link for trucking firms."""

from datetime import datetime
from typing import Annotated

from fastapi import Request, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, ConfigDict, Field, StrictBool

from app.announce.download import download
from app.announce.formats import FORMATS, Extension, NoticeExtension, documented
from app.core.formats.bulletin import Bulletin, Notice
from app.core.tables.publishing import LinkRow
from app.core.web.api import ModeName, api_router
from app.core.web.dependencies import Actor, Db
from app.core.web.templating import site_url
from app.publishing import publish
from app.publishing.proposal import of_run
from app.publishing.queries import links, revisions
from app.runs.api import PlanDocument
from app.weeks.queries import get_schedule
from planner.model import NO_FLAG, Frozen, Name

router = api_router("publishing")
Number = Annotated[int, Field(ge=0), NO_FLAG]
FILES = documented(*FORMATS)


class Publication(Frozen):
    replaces: Number | None = Field(
        default=None,
        description="The newest revision that you know of. By default, that when the run began.",
    )
    accept_overfull: tuple[Name, ...] = Field(
        default=(), description="Zones that the kept windows alone overfill."
    )


class Withdrawal(Frozen):
    replaces: Number = Field(description="The newest revision that you know of.")


class Revision(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    schedule_id: int
    number: int
    published_by: str
    published_at: datetime
    withdrawal: bool
    vessel_hours: float | None
    window_count: int
    change_count: int
    overfull_zones: list[str]


class LinkOptions(Frozen):
    show_eta: StrictBool = Field(description="Whether trucking firms see each ship's ETA.")


class Link(BaseModel):
    token: str
    url: str
    created_by: str
    created_at: datetime
    show_eta: bool = False


@router.post("/runs/{run_id}/plans/{mode}/publish", status_code=201)
def publish_plan(
    db: Db, actor: Actor, run_id: int, mode: ModeName, options: Publication | None = None
) -> Revision:
    """409 if the plan breaks a rule, or the week has been edited or published since the run."""
    proposal, given = of_run(db, run_id, mode), dict(options or Publication())
    return Revision.model_validate(publish.publish(db, proposal, actor, **given))


@router.post("/schedules/{schedule_id}/withdraw", status_code=201)
def withdraw_schedule(db: Db, actor: Actor, schedule_id: int, options: Withdrawal) -> Revision:
    """Cancel its windows and free its room, in a revision of its own."""
    schedule = get_schedule(db, schedule_id)
    return Revision.model_validate(publish.withdraw(db, schedule, actor, replaces=options.replaces))


@router.get("/schedules/{schedule_id}/revisions")
def list_revisions(db: Db, schedule_id: int) -> list[Revision]:
    """Newest first."""
    rows = revisions.list_revisions(db, get_schedule(db, schedule_id))
    return [Revision.model_validate(row) for row in rows]


@router.get("/schedules/{schedule_id}/revisions/{number}/plan", response_model=PlanDocument)
def get_published_plan(db: Db, schedule_id: int, number: int) -> Response:
    revision = revisions.get_revision(db, get_schedule(db, schedule_id), number)
    return JSONResponse(revisions.published_plan(revision).document())


@router.get(
    "/schedules/{schedule_id}/revisions/{number}/announcement.{extension}",
    response_model=Bulletin,
    responses=FILES,
)
def download_revision(db: Db, schedule_id: int, number: int, extension: Extension) -> Response:
    """The revision's windows, as they were published."""
    revision = revisions.get_revision(db, get_schedule(db, schedule_id), number)
    base = {"sequence_base": revision.schedule.terminal.sequence_base}
    return download(revision.bulletin.model_copy(update=base), extension)


@router.get(
    "/schedules/{schedule_id}/revisions/{number}/changes.{extension}",
    response_model=Notice,
    responses=FILES,
)
def download_notice(db: Db, schedule_id: int, number: int, extension: NoticeExtension) -> Response:
    """Only the windows that the revision added, changed or cancelled."""
    revision = revisions.get_revision(db, get_schedule(db, schedule_id), number)
    return download(revision.notice, extension)


@router.post("/terminals/{terminal_id}/link", status_code=201)
def make_link(request: Request, db: Db, actor: Actor, terminal_id: int) -> Link:
    """A new link for trucking firms. Any earlier one stops working."""
    return _describe(request, links.make_link(db, terminal_id, actor))


@router.get("/terminals/{terminal_id}/link")
def get_link(request: Request, db: Db, terminal_id: int) -> Link:
    return _describe(request, links.get_link(db, terminal_id))


@router.patch("/terminals/{terminal_id}/link")
def change_link(request: Request, db: Db, terminal_id: int, options: LinkOptions) -> Link:
    """Choose what the link shows. Its address stays."""
    link = links.get_link(db, terminal_id)
    link.show_eta = options.show_eta
    return _describe(request, link)


@router.delete("/terminals/{terminal_id}/link", status_code=204)
def revoke_link(db: Db, terminal_id: int) -> None:
    links.revoke_link(db, terminal_id)


def _describe(request: Request, link: LinkRow) -> Link:
    return Link(
        token=link.token,
        url=f"{site_url(request)}/public/{link.token}",
        created_by=link.created_by,
        created_at=link.created_at,
        show_eta=link.show_eta,
    )
