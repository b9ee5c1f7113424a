"""The last look at a run's plan or a draft, and the Publish button."""

from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response
from pydantic import BaseModel

from app.announce.download import download
from app.announce.formats import NoticeExtension
from app.announce.text import clock_time
from app.charts.board import board_view
from app.core.errors import Conflict
from app.core.tables.publishing import RevisionRow
from app.core.web.dependencies import Actor, Db
from app.core.web.templating import redirect, render
from app.publishing.doubts import doubts
from app.publishing.etas import new_etas
from app.publishing.in_force import published_as
from app.publishing.pages.early_ships import early_ships
from app.publishing.pages.plan_view import NAME, plan_charts
from app.publishing.proposal import Proposal, of_draft, of_run
from app.publishing.publish import publish
from app.publishing.queries import drafts
from app.publishing.queries.links import shows_eta
from app.publishing.review import Review, review
from app.publishing.waits import longer_waits
from app.runs.queries import get_run
from planner.replan import pin_conflicts

router = APIRouter()

OF_RUN, OF_DRAFT = "/runs/{run_id:int}/plans/{mode}", "/drafts/{draft_id:int}"


class SeenInReview(BaseModel):
    """What the page showed, and what the planner accepted on it."""

    replaces: int
    edition: int
    version: int = 0
    accept: list[str] = []


@router.get(f"{OF_RUN}/publish")
def review_run(request: Request, db: Db, run_id: int, mode: str) -> Response:
    proposal = of_run(db, run_id, mode)
    if number := published_as(db, get_run(db, run_id), proposal.plan):
        return redirect(f"/schedules/{proposal.schedule.id}/revisions/{number}")
    return _page(request, db, proposal, f"/runs/{run_id}/plans/{mode}")


@router.get(f"{OF_DRAFT}/publish")
def review_draft(request: Request, db: Db, draft_id: int) -> Response:
    draft = drafts.get_draft(db, draft_id)
    if draft.published_as:
        return redirect(f"/drafts/{draft_id}")
    return _page(request, db, of_draft(db, draft), f"/drafts/{draft_id}", draft=draft)


@router.get(f"{OF_RUN}/publish/charts")
def charts_of_run(db: Db, run_id: int, mode: str) -> Response:
    return _charts(review(db, of_run(db, run_id, mode)))


@router.get(f"{OF_DRAFT}/publish/charts")
def charts_of_draft(db: Db, draft_id: int) -> Response:
    return _charts(review(db, of_draft(db, drafts.get_draft(db, draft_id))))


@router.get(f"{OF_RUN}/changes.{{extension}}")
def notice_of_run(db: Db, run_id: int, mode: str, extension: NoticeExtension) -> Response:
    return download(review(db, of_run(db, run_id, mode)).notice, extension)


@router.get(f"{OF_DRAFT}/changes.{{extension}}")
def notice_of_draft(db: Db, draft_id: int, extension: NoticeExtension) -> Response:
    return download(review(db, of_draft(db, drafts.get_draft(db, draft_id))).notice, extension)


@router.post(f"{OF_RUN}/publish")
def publish_run(
    request: Request,
    db: Db,
    actor: Actor,
    run_id: int,
    mode: str,
    seen: Annotated[SeenInReview, Form()],
) -> Response:
    try:
        revision = _publish(db, of_run(db, run_id, mode), actor, seen)
    except Conflict as error:
        db.rollback()
        address = f"/runs/{run_id}/plans/{mode}"
        return _refused(request, db, of_run(db, run_id, mode), address, error)
    return _published(revision)


@router.post(f"{OF_DRAFT}/publish")
def publish_draft(
    request: Request, db: Db, actor: Actor, draft_id: int, seen: Annotated[SeenInReview, Form()]
) -> Response:
    draft = drafts.get_draft(db, draft_id)
    try:
        drafts.check_version(draft, seen.version)
        revision = _publish(db, of_draft(db, draft), actor, seen)
        drafts.advance(db, draft, seen.version, actor, published_as=revision.number)
    except Conflict as error:
        db.rollback()
        if draft.published_as:
            raise
        return _refused(request, db, of_draft(db, draft), f"/drafts/{draft_id}", error, draft=draft)
    return _published(revision)


def _charts(found: Review) -> Response:
    return plan_charts(found.problem, found.plan)


def _publish(db: Db, proposal: Proposal, actor: str, seen: SeenInReview) -> RevisionRow:
    return publish(
        db,
        proposal,
        actor,
        replaces=seen.replaces,
        accept_overfull=seen.accept,
        seen_edition=seen.edition,
    )


def _published(revision: RevisionRow) -> Response:
    return redirect(f"/schedules/{revision.schedule_id}/revisions/{revision.number}")


def _refused(
    request: Request, db: Db, proposal: Proposal, address: str, error: Conflict, **values: Any
) -> Response:
    refusals = str(error).splitlines()
    return _page(request, db, proposal, address, refusals=refusals, status_code=409, **values)


def _page(request: Request, db: Db, proposal: Proposal, address: str, **values: Any) -> Response:
    found, assumptions = review(db, proposal), proposal.assumptions
    conflicts = pin_conflicts(
        found.plan, assumptions.constraints, proposal.held, proposal.terminal.rules.changeover_h
    )
    context = board_view(found.problem, {NAME: found.plan}) | {
        "review": found,
        "schedule": proposal.schedule,
        "assumptions": assumptions,
        "plan": found.plan,
        "revision": found.matched.revision,
        "conflicts": [one for one in conflicts if one.breach in found.breaches],
        "left_out": found.left_out,
        "doubts": [] if proposal.outdated else doubts(found.matched),
        "waits": longer_waits(found.plan, found.matched.published),
        "early": [] if found.obstacle else early_ships(found).all(),
        "new_etas": new_etas(found.entries) if shows_eta(db, proposal.schedule.terminal_id) else 0,
        "address": address,
        "clock": partial(clock_time, timezone=proposal.terminal.timezone),
        "draft": None,
        "refusals": (),
    }
    return render(request, "publishing/review.html", context, **values)
