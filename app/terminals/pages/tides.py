"""A terminal's tides: the depth of its approach, and a table that is shown before it is saved."""

from collections.abc import Sequence
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response
from pydantic import ValidationError

from app.core.tables.terminals import TerminalRow
from app.core.web.dependencies import Db
from app.core.web.forms import (
    SentFiles,
    as_text,
    errors_by_field,
    filled,
    fingerprint_of,
    seen_version,
    sent_file,
    typed_text,
)
from app.core.web.templating import redirect, render
from app.core.web.typed_numbers import read_typed
from app.terminals import queries
from app.terminals.pages.tide_chart import tide_chart
from planner import InputError, Terminal
from planner.intake import TideOptions, TideReading, join_tables, read_tides, tide_text
from planner.model import Tide, Water

router = APIRouter(prefix="/terminals/{terminal_id:int}/tides")

DEPTHS = ("depth_m", "under_keel")
FIELDS = (*DEPTHS, "pasted", *TideOptions.model_fields)


@router.get("")
def tides(request: Request, db: Db, terminal_id: int, saved: bool = False) -> Response:
    row = queries.get_terminal(db, terminal_id)
    tide = row.definition.tide
    typed = dict.fromkeys(FIELDS, "") | {"under_keel": str(Tide.model_fields["under_keel"].default)}
    if tide:
        typed |= {name: as_text(getattr(tide, name), row.definition) for name in DEPTHS}
    waters = tide.heights if tide else ()
    return _page(request, row, typed, waters, version=row.version, saved=saved)


@router.post("")
def change_tides(request: Request, db: Db, terminal_id: int, form: SentFiles) -> Response:
    """Saves only waters that the page has shown."""
    row = queries.get_terminal(db, terminal_id)
    terminal, typed = row.definition, {name: typed_text(form, name) for name in FIELDS}
    stored = terminal.tide.heights if terminal.tide else ()
    waters: Sequence[Water] = stored
    shown: dict[str, Any] = {"version": seen_version(form)}
    try:
        if file := sent_file(form):
            typed["pasted"] = tide_text(file)
        if typed["pasted"] or not stored:
            answers = filled({name: typed[name] for name in TideOptions.model_fields})
            reading = read_tides(typed["pasted"], terminal, read_typed(TideOptions, answers))
            waters = _with_stored(reading, stored, terminal)
            shown |= {"reading": reading, "errors": reading.questions}
        if not waters or "save" not in form or form.get("seen") != _fingerprint(waters):
            return _page(request, row, typed, waters, **shown)
        depths = filled({name: typed[name] for name in DEPTHS})
        tide = read_typed(Tide, depths | {"heights": waters})
    except ValidationError as error:
        shown["errors"] = errors_by_field(error)
        return _page(request, row, typed, waters, **shown, status_code=422)
    except InputError as error:
        return _page(request, row, typed, (), **shown, faults=error.messages, status_code=422)
    changed = terminal.model_copy(update={"tide": tide})
    queries.update_terminal(db, row.id, changed, version=shown["version"])
    return redirect(f"/terminals/{row.id}/tides?saved=true")


@router.post("/delete")
def remove_tides(db: Db, terminal_id: int, version: Annotated[int, Form()]) -> Response:
    terminal = queries.get_terminal(db, terminal_id).definition.model_copy(update={"tide": None})
    queries.update_terminal(db, terminal_id, terminal, version=version)
    return redirect(f"/terminals/{terminal_id}/tides")


def _with_stored(reading: TideReading, stored: Sequence[Water], terminal: Terminal) -> list[Water]:
    if not reading.waters:
        return []
    waters = join_tables(stored, reading.waters, terminal)
    if kept := len(waters) - len(reading.waters):
        reading.understood.append(f"{kept:,} waters of the saved table are kept too.")
    first, last = (terminal.local(waters[end].at).date() for end in (0, -1))
    lost = [one.at for one in stored if not first <= terminal.local(one.at).date() <= last]
    if lost:
        reading.warnings.append(
            f"Saving removes {len(lost):,} saved waters, from {lost[0]:%Y-%m-%d} to "
            f"{lost[-1]:%Y-%m-%d}. A gap lies between them and this table, or it would be too long."
        )
    return waters


def _fingerprint(waters: Sequence[Water]) -> str:
    return fingerprint_of([(one.at.isoformat(), one.m) for one in waters])


def _page(
    request: Request,
    row: TerminalRow,
    typed: dict[str, str],
    waters: Sequence[Water],
    **values: Any,
) -> Response:
    context: dict[str, Any] = {
        "row": row,
        "typed": typed,
        "chart": tide_chart(waters, row.definition) if waters else None,
        "seen": _fingerprint(waters),
        "deepest_draft": Tide.deepest_draft,
        "reading": None,
        "errors": {},
        "faults": (),
        "saved": False,
    }
    return render(request, "terminals/tides.html", context, **values)
