"""The berth plan as a landscape page, for the operations meeting."""

import math
from datetime import datetime
from functools import partial
from itertools import pairwise
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from app.announce.berth_plan import BerthPlan
from app.announce.text import clock_time
from app.charts.board import board_view, chart_board
from app.charts.timeline import Span, Timeline
from app.core.tables.columns import now
from app.core.web.dependencies import Db
from app.core.web.templating import render
from app.runs.berth_plans import berths_of_run

Paper = Literal["A4", "A3"]
Days = Annotated[int | None, Query(ge=1, le=31)]
# With more on one sheet, the times no longer fit on a feeder.
MOST_DAYS = {"A4": 9, "A3": 12}

router = APIRouter()


@router.get("/runs/{run_id}/plans/{mode}/berths")
def run_berth_sheet(
    request: Request, db: Db, run_id: int, mode: str, paper: Paper = "A4", days: Days = None
) -> Response:
    berths, back = berths_of_run(db, run_id, mode), f"/runs/{run_id}/comparison"
    return berth_sheet(request, berths, paper, days, back, "Not published")


def berth_sheet(
    request: Request, berths: BerthPlan, paper: Paper, days: int | None, back: str, standing: str
) -> Response:
    """The files are at the page's own address, within the API."""
    problem, plans = berths.problem, {"shown": berths.plan}
    terminal = problem.terminal
    timeline = Timeline(terminal, [berths.plan], problem)
    return render(
        request,
        "runs/berth_sheet.html",
        board_view(problem, plans),
        berths=berths,
        board=chart_board(terminal, plans, problem, kinds=("berths",)),
        sheets=[(span, *_dates(timeline, span)) for span in _sheets(timeline, paper, days)],
        paper=paper,
        days=days,
        back=back,
        standing=standing,
        printed=terminal.local(now()),
        clock=partial(clock_time, timezone=terminal.timezone),
    )


def _dates(timeline: Timeline, span: Span) -> tuple[datetime, datetime]:
    """The first and the last moment of a sheet, without the air around the ships."""
    calls = timeline.plans[0].calls
    first, last = timeline.moment(span[0]), timeline.moment(span[1] - 0.01)
    if timeline.repeating:
        return first, last
    return max(first, min(c.eta for c in calls)), min(last, max(c.departure for c in calls))


def _sheets(timeline: Timeline, paper: Paper, days: int | None) -> list[Span]:
    """Each begins at a midnight, and all have one scale. Those without a ship are left out."""
    first, last = timeline.in_port
    if days is None and last - first <= 24 * MOST_DAYS[paper]:
        return [(first, last)]
    calls, days = timeline.plans[0].calls, days or 7
    stays = [span for call in calls for span in timeline.pieces(call.eta, call.departure)]
    first = min(begins for begins, _ in stays)
    count = math.ceil((last - first) / (24 * days)) + 1
    edges = [timeline.midnight(first, days * number) for number in range(count + 1)]
    return [
        (begins, ends)
        for begins, ends in pairwise(edges)
        if any(comes < ends and goes > begins for comes, goes in stays)
    ]
