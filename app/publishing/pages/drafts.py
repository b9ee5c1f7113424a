"""A draft: opening one, changing a call, pinning, undoing, and planning the rest."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from app.core.errors import Conflict
from app.core.jobs.kernels import warm_up
from app.core.tables.publishing import DraftRow
from app.core.web.dependencies import Actor, Db, Queue
from app.core.web.forms import FormError, SentForm, seen_version, typed_text
from app.core.web.templating import redirect, render
from app.publishing import drafts
from app.publishing.in_force import published_as
from app.publishing.pages import dragging, edit_form, parts_form, replan_form
from app.publishing.pages.difference import difference
from app.publishing.pages.plan_view import plan_charts, plan_view
from app.publishing.planning import plan_the_rest
from app.publishing.proposal import of_draft, of_run
from app.publishing.queries import drafts as stored
from app.runs.queries import get_run
from app.weeks.queries import get_schedule, is_published, latest_revision
from planner import InputError
from planner.replan import pin_conflicts, window_moves

router = APIRouter()


@router.post("/runs/{run_id:int}/plans/{mode}/draft")
def draft_from_run(db: Db, actor: Actor, run_id: int, mode: str) -> Response:
    proposal, source = of_run(db, run_id, mode), f"The {mode} plan of run {run_id}"
    # The run knows nothing of the promises that publishing it has made.
    if published_as(db, get_run(db, run_id), proposal.plan):
        return draft_from_revision(db, actor, proposal.schedule.id)
    return redirect(f"/drafts/{drafts.open_draft(db, proposal, actor, source).id}")


@router.post("/schedules/{schedule_id:int}/draft")
def draft_from_revision(db: Db, actor: Actor, schedule_id: int) -> Response:
    draft = drafts.draft_from_revision(db, get_schedule(db, schedule_id), actor)
    return redirect(f"/drafts/{draft.id}")


@router.get("/drafts/{draft_id:int}")
def draft_page(request: Request, db: Db, draft_id: int, call: str = "") -> Response:
    draft = stored.get_draft(db, draft_id)
    if draft.published_as:
        return redirect(f"/schedules/{draft.schedule_id}/revisions/{draft.published_as}")
    # The first edit must not wait for the kernels to load.
    warm_up()
    return _page(request, db, draft, call)


@router.get("/drafts/{draft_id:int}/charts")
def draft_charts(db: Db, draft_id: int) -> Response:
    proposal = of_draft(db, stored.get_draft(db, draft_id))
    return plan_charts(proposal.problem, proposal.plan)


@router.post("/drafts/{draft_id:int}/edit")
def edit_call(request: Request, db: Db, actor: Actor, draft_id: int, form: SentForm) -> Response:
    def edit(draft: DraftRow, version: int) -> None:
        stored.check_version(draft, version)
        (step,) = stored.last_steps(db, draft)
        drafts.edit_draft(
            db, draft, edit_form.read_edit(form, step.plan), version=version, actor=actor
        )

    typed: dict[str, Any] = {"typed": edit_form.typed_call(form), "ticked": form.getlist("pin")}
    typed["part_rows"] = parts_form.typed_parts(form)
    return _change(request, db, draft_id, form, edit, **typed)


@router.get("/drafts/{draft_id:int}/drop")
def foresee_drop(request: Request, db: Db, draft_id: int, version: int = 0) -> Response:
    draft = stored.get_draft(db, draft_id)
    try:
        stored.check_version(draft, version)
    except Conflict:
        says = f"{draft.updated_by} has changed this draft. Reload the page."
        return JSONResponse({"verdict": "refused", "says": says, "boxes": []})
    return JSONResponse(dragging.foresee(of_draft(db, draft), request.query_params))


@router.post("/drafts/{draft_id:int}/drop")
def drop_call(request: Request, db: Db, actor: Actor, draft_id: int, form: SentForm) -> Response:
    def drop(draft: DraftRow, version: int) -> None:
        dropped = dragging.read_drop(
            form, draft.assumptions.constraints.problem(draft.terminal, draft.calls)
        )
        drafts.edit_draft(db, draft, dropped, version=version, actor=actor)

    return _change(request, db, draft_id, form, drop)


@router.post("/drafts/{draft_id:int}/undo")
def undo(request: Request, db: Db, actor: Actor, draft_id: int, form: SentForm) -> Response:
    def step_back(draft: DraftRow, version: int) -> None:
        stored.undo_step(db, draft, version=version, actor=actor)

    return _change(request, db, draft_id, form, step_back)


@router.post("/drafts/{draft_id:int}/pins")
def pin_or_release(
    request: Request, db: Db, actor: Actor, draft_id: int, form: SentForm
) -> Response:
    def pin(draft: DraftRow, version: int) -> None:
        pinned = typed_text(form, "pins") == "all"
        drafts.pin_all(db, draft, pinned=pinned, version=version, actor=actor)

    return _change(request, db, draft_id, form, pin)


@router.post("/drafts/{draft_id:int}/rest")
def plan_rest(
    request: Request, db: Db, queue: Queue, actor: Actor, draft_id: int, form: SentForm
) -> Response:
    def start(draft: DraftRow, version: int) -> Response:
        stored.check_version(draft, version)
        if run := plan_the_rest(db, queue, draft, replan_form.read_options(form), actor):
            return redirect(f"/runs/{run.id}")
        return _page(request, db, draft, "", nothing_to_plan=True)

    return _change(request, db, draft_id, form, start, options=replan_form.typed_options(form))


@router.post("/drafts/{draft_id:int}/delete")
def discard(db: Db, actor: Actor, draft_id: int, form: SentForm) -> Response:
    draft = stored.get_draft(db, draft_id)
    stored.delete_draft(db, draft, version=seen_version(form), actor=actor)
    return redirect(f"/schedules/{draft.schedule_id}")


def _change(
    request: Request,
    db: Db,
    draft_id: int,
    form: SentForm,
    change: Callable[[DraftRow, int], Response | None],
    **typed: Any,
) -> Response:
    """Make the change, or show the draft as it is with the reason why not."""
    draft, key = stored.get_draft(db, draft_id), str(form.get("call", ""))
    try:
        answer = change(draft, seen_version(form))
    except FormError as error:
        return _page(request, db, draft, key, errors=error.errors, status_code=422, **typed)
    except InputError as error:
        return _page(request, db, draft, key, faults=error.messages, status_code=422, **typed)
    except Conflict as error:
        if draft.published_as:
            raise
        return _page(request, db, draft, key, conflict=str(error), status_code=409)
    return answer or redirect(
        f"/drafts/{draft_id}?{urlencode({'call': key, **request.query_params})}"
    )


def _page(request: Request, db: Db, draft: DraftRow, key: str, **values: Any) -> Response:
    step, *earlier = stored.last_steps(db, draft, 2)
    proposal = of_draft(db, draft, step)
    plan, constraints, terminal = step.plan, draft.assumptions.constraints, draft.terminal
    picked = next((call for call in plan.calls if call.key == key), None)
    revision = latest_revision(db, draft.schedule)
    # The page's script asks so, and fetches the table and the charts afterwards.
    only = key if "brief" in request.query_params else None
    context = plan_view(proposal.problem, plan, constraints.berthed, only) | {
        "draft": draft,
        "schedule": draft.schedule,
        "outdated": proposal.outdated,
        "revision": revision,
        "published": is_published(revision),
        "constraints": constraints,
        "step": step,
        "held": step.held,
        "difference": difference(earlier[0].plan, plan) if earlier else None,
        "moves": window_moves(constraints, plan),
        "conflicts": pin_conflicts(plan, constraints, step.held, terminal.rules.changeover_h),
        "picked": picked,
        "typed": picked and edit_form.shown_call(picked, terminal),
        "part_rows": picked and parts_form.shown_parts(picked, terminal),
        "berth_choices": [(berth.name, berth.name) for berth in terminal.berths],
        "zone_choices": [(zone.name, zone.name) for zone in terminal.zones],
        "ticked": step.held.get(key, ()),
        "options": replan_form.shown_options(draft.assumptions.options, terminal),
        "errors": {},
        "faults": (),
        "conflict": "",
        "nothing_to_plan": False,
    }
    return render(request, "publishing/draft.html", context, **values)
