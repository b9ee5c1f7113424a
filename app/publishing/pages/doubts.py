"""The planner says, in a review, which calls are one and which are two."""

from fastapi import APIRouter, Response
from starlette.datastructures import FormData

from app.core.web.dependencies import Db, Queue
from app.core.web.forms import SentForm, seen_version, typed_text
from app.core.web.templating import redirect
from app.publishing.doubts import rule
from app.publishing.matching import match_week
from app.publishing.planning import start_again
from app.publishing.proposal import Proposal, of_draft, of_run
from app.publishing.queries.drafts import get_draft
from app.runs.queries import get_run

router = APIRouter()


@router.post("/runs/{run_id:int}/plans/{mode}/same-calls")
def rule_on_run(db: Db, queue: Queue, run_id: int, mode: str, form: SentForm) -> Response:
    if not _rule(db, of_run(db, run_id, mode), form):
        return redirect(f"/runs/{run_id}/plans/{mode}/publish")
    return redirect(f"/runs/{start_again(db, queue, get_run(db, run_id)).id}")


@router.post("/drafts/{draft_id:int}/same-calls")
def rule_on_draft(db: Db, draft_id: int, form: SentForm) -> Response:
    changed = _rule(db, of_draft(db, get_draft(db, draft_id)), form)
    return redirect(f"/drafts/{draft_id}" if changed else f"/drafts/{draft_id}/publish")


def _rule(db: Db, proposal: Proposal, form: FormData) -> bool:
    pairs = zip(form.getlist("key"), form.getlist("uid"), strict=False)
    same = {
        (str(key), str(uid)): typed_text(form, f"calls.{index}") == "one"
        for index, (key, uid) in enumerate(pairs)
    }
    matched = match_week(db, proposal.schedule, now=proposal.assumptions.options.now)
    return rule(db, matched, same, seen_version(form))
