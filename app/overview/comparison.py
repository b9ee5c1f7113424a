"""The dashboard that sets a run's plans side by side."""

from functools import partial
from typing import Any, Literal, get_args

from fastapi import APIRouter, Request, Response

from app.announce.text import clock_time
from app.charts.board import board_view
from app.charts.other_weeks import OtherWeeks
from app.core.tables.rows import preload
from app.core.web.dependencies import Db
from app.core.web.templating import redirect, render
from app.overview.comparison_charts import charts_json
from app.overview.current_plan import current_view
from app.publishing.in_force import published_as
from app.runs import comparison_figures as figures
from app.runs import comparison_summary as summary
from app.runs.landside_figures import landside
from app.runs.pages.expected import expected_view
from app.runs.queries import get_plans, get_run, problem_of
from planner import Plan, Terminal
from planner.explain import bottleneck, resource_losses, why_lines
from planner.model import MODES, Mode, Problem

Rival = Literal["current", "sequential", "fixed"]
RIVALS: tuple[Rival, ...] = get_args(Rival)


router = APIRouter()


@router.get("/runs/{run_id}/comparison")
def comparison_page(
    request: Request, db: Db, run_id: int, against: Rival = "sequential"
) -> Response:
    run = get_run(db, run_id)
    if run.active or not run.plans:
        return redirect(f"/runs/{run.id}")
    plans, problem = get_plans(db, run.id), problem_of(run)
    others = OtherWeeks(problem, list(plans.values()))
    rivals = [rival for rival in RIVALS if rival in plans]
    current = (
        current_view(db, run, problem, plans["integrated"], plans["current"])
        if "current" in plans
        else None
    )
    expected = expected_view(db, run, problem, plans)
    return render(
        request,
        "overview/comparison/page.html",
        board_view(problem, dict(plans.items())) | _findings(run.terminal, plans),
        **_gate_warnings(problem, plans["integrated"]),
        run=preload(run, "schedule.terminal"),
        published_as=published_as(db, run, plans["integrated"]),
        left_out=problem.left_out,
        why=why_lines(
            problem,
            plans["integrated"],
            run.assumptions.constraints.berthed if run.assumptions else (),
        ),
        landside={mode: landside(problem, one, others.waits(one)) for mode, one in plans.items()},
        current=current,
        expected=expected,
        keep_current=_keeps_current(current, expected),
        stand_ins=[one for one in problem.bookings if one.stand_in],
        rivals=rivals,
        against=against if "against" in request.query_params and against in rivals else rivals[0],
        clock=partial(clock_time, timezone=run.terminal.timezone),
    )


@router.get("/runs/{run_id}/comparison/charts")
def comparison_charts(db: Db, run_id: int, against: Rival = "sequential") -> Response:
    return Response(charts_json(db, run_id, against), media_type="application/json")


def _findings(terminal: Terminal, plans: dict[Mode, Plan]) -> dict[str, Any]:
    ours, three = plans["integrated"], {mode: plans[mode] for mode in MODES}
    return {
        "headlines": [summary.headline(three, rival) for rival in MODES[1:]],
        "quality": summary.quality(ours),
        # A broken rule can flatter a plan, so only plans that keep them all show a difference.
        "savings": {
            rival: summary.savings(ours, plans[rival])
            for rival in MODES[1:]
            if ours.feasible and plans[rival].feasible
        },
        "parts": figures.parts(plans.values()),
        "greatest_loss_h": figures.greatest_loss_h(plans.values()),
        "resources": resource_losses(ours, terminal),
        "bottleneck": bottleneck(ours, terminal),
        "visits": {mode: figures.visits(plan) for mode, plan in plans.items()},
    }


def _keeps_current(current: dict[str, Any] | None, expected: dict[str, Any] | None) -> bool:
    """The page does not urge a plan whose gain over the current one its headline does not claim."""
    if current is None:
        return False
    claim = expected["leading"] if expected else None
    return not (current["gains"] and (claim is None or claim.gains))


def _gate_warnings(problem: Problem, ours: Plan) -> dict[str, Any]:
    """A load is worrying if it is too high to trust the queue model."""
    from planner.studies import TRUSTED_LOAD, gate_load

    load = gate_load(problem)
    too_small = ours.feasible and load > 1 and bottleneck(ours, problem.terminal) == "gate"
    return {
        "worrying_gate_load": load if load >= TRUSTED_LOAD else None,
        "gate_too_small": too_small,
    }
