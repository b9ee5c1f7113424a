"""The ships that a terminal remembers: look one up, correct her, or upload a list."""

from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response, UploadFile
from sqlalchemy.orm import Session

from app.core.tables.ships import ShipRow
from app.core.web.dependencies import Db
from app.core.web.forms import FormError, SentForm, as_text, content_of, typed_text
from app.core.web.templating import redirect, render
from app.ships import queries
from app.ships.pages.typed_ships import COLUMNS, Row, to_ships, typed_rows
from app.terminals.queries import get_terminal
from planner import InputError, Terminal
from planner.intake import read_ship_list

router = APIRouter(prefix="/terminals/{terminal_id:int}/ships")

SHOWN = 200
# A row also sends back the figures that it showed, so that only a changed one is saved.
KEPT = ("id", "was", "entered")


@router.get("")
def ship_list(
    request: Request, db: Db, terminal_id: int, search: str = "", saved: bool = False
) -> Response:
    return _page(request, db, terminal_id, search, saved=saved)


@router.post("")
def save_ships(request: Request, db: Db, terminal_id: int, form: SentForm) -> Response:
    """A ship that is left with neither figure is forgotten."""
    stored = {str(row.id): row for row in queries.list_ships(db, terminal_id)}
    rows, search = typed_rows(form, *KEPT), typed_text(form, "search")
    changed = {index: row for index, row in enumerate(rows) if _figures(row) != row["was"]}
    try:
        ships = to_ships(changed)
        for index, row in enumerate(rows):
            if index not in changed and not row["id"] and (row["name"] or row["imo"]):
                raise FormError({f"ships.{index}.loa_m": "Enter her length or her draft."})
    except FormError as error:
        faulty = {"rows": rows, "errors": error.errors, "status_code": 422}
        return _page(request, db, terminal_id, search, **faulty)
    with queries.changing_ships(db, terminal_id):
        for index, ship in ships.items():
            if known := stored.get(rows[index]["id"]):
                known.loa_m, known.draft_m, known.entered = ship.loa_m, ship.draft_m, True
                if not (ship.loa_m or ship.draft_m):
                    db.delete(known)
    new = [ship for index, ship in ships.items() if rows[index]["id"] not in stored]
    queries.enter_ships(db, terminal_id, [ship for ship in new if ship.loa_m or ship.draft_m])
    query = urlencode({"search": search, "saved": "true"})
    return redirect(f"/terminals/{terminal_id}/ships?{query}")


@router.post("/import")
def import_ships(request: Request, db: Db, terminal_id: int, file: UploadFile) -> Response:
    timezone = get_terminal(db, terminal_id).definition.timezone
    try:
        listed = read_ship_list(content_of(file), timezone)
    except InputError as error:
        return _page(request, db, terminal_id, "", faults=error.messages, status_code=422)
    queries.enter_ships(db, terminal_id, listed.ships)
    return _page(request, db, terminal_id, "", listed=listed)


def _figures(row: Row) -> str:
    return f"{row['loa_m']}/{row['draft_m']}"


def _shown(ship: ShipRow | None, terminal: Terminal) -> Row:
    row = {name: as_text(getattr(ship, name, None), terminal) for name in (*COLUMNS, "id")}
    return row | {"was": _figures(row), "entered": "yes" if ship and ship.entered else ""}


def _page(request: Request, db: Session, terminal_id: int, search: str, **values: Any) -> Response:
    row = get_terminal(db, terminal_id)
    ships = queries.list_ships(db, row.id, search, SHOWN)
    context: dict[str, Any] = {
        "row": row,
        "rows": [_shown(ship, row.definition) for ship in (None, *ships)],
        "total": queries.count_ships(db, row.id),
        "search": search,
        "listed": None,
        "saved": False,
        "errors": {},
        "faults": (),
    }
    return render(request, "ships/list.html", context, **values)
