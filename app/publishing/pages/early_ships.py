"""The review's button that closes an early ship's window sooner. The change goes into a draft."""

from typing import TYPE_CHECKING, Annotated

from fastapi import APIRouter, Form, Response
from sqlalchemy.orm import Session

from app.core.errors import Conflict
from app.core.tables.publishing import DraftRow
from app.core.web.dependencies import Actor, Db
from app.core.web.templating import redirect
from app.publishing import drafts
from app.publishing.proposal import Proposal, of_draft, of_run
from app.publishing.queries.drafts import check_version, get_draft
from app.publishing.review import Review, review
from planner.replan import Edit

if TYPE_CHECKING:
    from planner.replan import EarlyShips

router = APIRouter()

Key = Annotated[str, Form(alias="call")]


def early_ships(found: Review) -> "EarlyShips":
    from planner.replan import EarlyShips

    one = found.proposal
    constraints = one.assumptions.constraints
    return EarlyShips(one.terminal, one.calls, constraints, one.plan, one.held, found.now)


@router.post("/runs/{run_id:int}/plans/{mode}/close-sooner")
def close_sooner_in_a_run(db: Db, actor: Actor, run_id: int, mode: str, key: Key) -> Response:
    proposal = of_run(db, run_id, mode)
    edit = _cure(db, proposal, key)
    draft = drafts.open_draft(db, proposal, actor, f"The {mode} plan of run {run_id}")
    return _edited(db, draft, edit, draft.version, actor)


@router.post("/drafts/{draft_id:int}/close-sooner")
def close_sooner_in_a_draft(
    db: Db, actor: Actor, draft_id: int, key: Key, version: Annotated[int, Form()]
) -> Response:
    draft = get_draft(db, draft_id)
    check_version(draft, version)
    return _edited(db, draft, _cure(db, of_draft(db, draft), key), version, actor)


def _cure(db: Session, proposal: Proposal, key: str) -> Edit:
    found = review(db, proposal)
    if found.obstacle:
        raise Conflict(found.obstacle)
    return early_ships(found).cure_for(key).edit


def _edited(db: Session, draft: DraftRow, edit: Edit, version: int, actor: str) -> Response:
    drafts.edit_draft(db, draft, edit, version=version, actor=actor)
    return redirect(f"/drafts/{draft.id}/publish")
