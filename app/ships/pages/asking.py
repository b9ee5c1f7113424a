"""One table for all the lengths and drafts that a week lacks."""

from typing import Any

from fastapi import APIRouter, Request, Response
from pydantic import ValidationError
from sqlalchemy.orm import Session

from app.core.tables.rows import find, preload
from app.core.tables.weeks import ScheduleRow
from app.core.web.dependencies import Db
from app.core.web.forms import FormError, SentFiles, errors_by_field, sent_file, typed_text
from app.core.web.templating import redirect, render
from app.core.web.typed_numbers import read_typed
from app.ships import queries
from app.ships.pages.typed_ships import Row, to_ships, typed_rows
from app.ships.week_ships import WeekShips, week_ships
from app.terminals.queries import update_terminal
from planner import InputError
from planner.intake import Ship, imo_number, read_ship_list

router = APIRouter(prefix="/schedules/{schedule_id:int}/ships")


@router.get("")
def ask(request: Request, db: Db, schedule_id: int) -> Response:
    return _page(request, db, find(db, ScheduleRow, schedule_id, "schedule"))


@router.post("")
def answer(request: Request, db: Db, schedule_id: int, form: SentFiles) -> Response:
    """Saves what is filled in, and asks again for the rest."""
    week, rows = find(db, ScheduleRow, schedule_id, "schedule"), typed_rows(form)
    typed: dict[str, Any] = {"rows": rows, "others": typed_text(form, "others"), "status_code": 422}
    try:
        given = {index: row for index, row in enumerate(rows) if row["loa_m"] or row["draft_m"]}
        ships, others_m = to_ships(given).values(), _length(typed["others"])
        file = sent_file(form)
        listed = read_ship_list(file, week.terminal.definition.timezone) if file else None
    except FormError as error:
        return _page(request, db, week, errors=error.errors, **typed)
    except InputError as error:
        return _page(request, db, week, faults=error.messages, **typed)
    queries.enter_ships(db, week.terminal_id, [*(listed.ships if listed else ()), *ships])
    if others_m:
        row = week.terminal
        rules = row.definition.rules.model_copy(update={"default_loa_m": others_m})
        terminal = row.definition.model_copy(update={"rules": rules})
        update_terminal(db, row.id, terminal, version=row.version)
    if listed or week_ships(db, week).count("loa", "missing"):
        return _page(request, db, week, listed=listed, answered=True)
    return redirect(f"/schedules/{week.id}")


def _length(text: str) -> float | None:
    try:
        return read_typed(Ship, {"name": "any", "loa_m": text or None}).loa_m
    except ValidationError as error:
        raise FormError({"others": errors_by_field(error)["loa_m"]}) from None


def _rows(ships: WeekShips) -> list[Row]:
    return [
        {"name": call.vessel, "imo": imo_number(call.imo), "loa_m": "", "draft_m": ""}
        for call in ships.to_ask
    ]


def _page(request: Request, db: Session, week: ScheduleRow, **values: Any) -> Response:
    ships = week_ships(db, week)
    context: dict[str, Any] = {
        "schedule": preload(week, "terminal"),
        "ships": ships,
        "rows": _rows(ships),
        "known": {call.vessel: call for call in ships.to_ask},
        "others": "",
        "listed": None,
        "answered": False,
        "errors": {},
        "faults": (),
    }
    return render(request, "ships/ask.html", context, **values)
