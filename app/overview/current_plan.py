"""The comparison's part about the file's own plan, and taking the settings that would fit it."""

from typing import Annotated, Any

from fastapi import APIRouter, Form, Response
from sqlalchemy.orm import Session

from app.core.errors import Conflict
from app.core.tables.columns import now
from app.core.tables.runs import RunRow
from app.core.web.dependencies import Db, Queue
from app.core.web.templating import redirect
from app.publishing.in_force import published_as
from app.publishing.planning import start_again
from app.runs import current_summary as summary
from app.runs.queries import get_plan, get_run, problem_of
from app.terminals.queries import update_terminal
from planner import InputError, Plan
from planner.current import announced_in_the_file, find_misfits, fitted, gain_over
from planner.model import Problem

router = APIRouter()


def current_view(
    db: Session, run: RunRow, problem: Problem, ours: Plan, current: Plan
) -> dict[str, Any]:
    """What templates/overview/comparison/current.html shows."""
    gain, own, moment = (
        gain_over(problem, current, ours),
        announced_in_the_file(problem, current),
        now(),
    )
    compared = problem, ours, gain
    opened = [
        c for c in current.calls if c.key in own and c.window_opens and c.window_opens <= moment
    ]
    return {
        "headline": summary.headline(*compared) if ours.feasible else None,
        "gains": summary.gains_anything(*compared),
        "notes": list(summary.caveats(*compared)),
        "formula": list(summary.formula_lines(problem)),
        "changes": sorted(
            (one for one in gain.changes if one.differs),
            key=lambda one: (-round(abs(one.hours), 1), not one.moved),
        ),
        "misfits": find_misfits(problem, current),
        "already_open": len(opened) if any(c.departure > moment for c in current.calls) else 0,
        "published_as": published_as(db, run, current),
    }


@router.post("/runs/{run_id:int}/fit")
def take_fitting_values(
    db: Db, queue: Queue, run_id: int, setting: Annotated[list[str] | None, Form()] = None
) -> Response:
    """Give the terminal the ticked values, and plan again."""
    run, current = get_run(db, run_id), get_plan(db, run_id, "current")
    if run.outdated:
        raise Conflict("The week or its terminal has been edited since this run. Plan it again.")
    offers = [one.offer for one in find_misfits(problem_of(run), current) if one.offer]
    if not (ticked := [offer for offer in offers if offer.name in (setting or ())]):
        raise InputError("No setting was ticked, so nothing was changed.")
    terminal = fitted(run.terminal, ticked)
    update_terminal(db, run.schedule.terminal_id, terminal, version=run.terminal_version)
    return redirect(f"/runs/{start_again(db, queue, run).id}")
