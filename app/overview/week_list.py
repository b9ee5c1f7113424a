"""The list of weeks."""

import math

from fastapi import APIRouter, Request, Response

from app.core.web.dependencies import Db
from app.core.web.templating import render
from app.overview.week_states import list_weeks
from app.terminals.queries import count_weeks, list_terminals
from app.weeks.demo import WEEK_NAME

WEEKS_A_PAGE = 25

router = APIRouter()


@router.get("/")
def week_list(request: Request, db: Db, page: int = 1) -> Response:
    total = count_weeks(db).total()
    pages = math.ceil(total / WEEKS_A_PAGE)
    # A page that deletions have emptied gives the last one.
    page = max(1, min(page, pages))
    weeks = list_weeks(db, skip=(page - 1) * WEEKS_A_PAGE, most=WEEKS_A_PAGE)
    terminals = list_terminals(db)
    return render(
        request,
        "overview/week_list.html",
        {"weeks": weeks, "terminals": terminals, "page": page, "pages": pages, "total": total},
        only_the_demo=total == len(terminals) == 1 and weeks[0].schedule.name == WEEK_NAME,
    )
