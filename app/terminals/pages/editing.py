"""The list of terminals, and a terminal's form."""

from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response, UploadFile

from app.core.errors import Conflict
from app.core.tables.rows import check_before_deleting
from app.core.tables.terminals import TerminalRow
from app.core.web.dependencies import Db
from app.core.web.downloads import attachment
from app.core.web.forms import FormError, SentForm, content_of, seen_version, typed_text
from app.core.web.templating import redirect, render
from app.terminals import queries
from app.terminals.pages import buttons, pictures
from app.terminals.pages.questions import Questions
from app.terminals.pages.typed_terminal import TypedTerminal
from app.terminals.pages.validation import to_terminal
from app.terminals.queries import count_weeks
from planner import InputError, Terminal
from planner.intake import read_terminal, write_terminal
from planner.model import DAYS, time_zone_names

router = APIRouter(prefix="/terminals")


@router.get("")
def terminal_list(request: Request, db: Db, saved: int | None = None) -> Response:
    return _list_page(request, db, saved=saved)


@router.post("/import")
def import_terminal(request: Request, db: Db, file: UploadFile) -> Response:
    try:
        row = queries.create_terminal(db, _read(file))
    except InputError as error:
        return _list_page(request, db, faults=error.messages, status_code=422)
    return redirect(f"/terminals?saved={row.id}")


@router.get("/new")
def new_terminal(request: Request) -> Response:
    draft, questions = buttons.new_draft(), Questions()
    questions.follow(draft)
    return _form_page(request, None, draft, questions, version=0)


@router.post("/new")
def create_terminal(request: Request, db: Db, form: SentForm) -> Response:
    return _submit(request, db, None, form)


@router.get("/{terminal_id:int}")
def edit_terminal(request: Request, db: Db, terminal_id: int) -> Response:
    row = queries.get_terminal(db, terminal_id)
    return _form_page(request, row, TypedTerminal.of(row.definition), version=row.version)


@router.post("/{terminal_id:int}")
def update_terminal(request: Request, db: Db, terminal_id: int, form: SentForm) -> Response:
    return _submit(request, db, queries.get_terminal(db, terminal_id), form)


@router.post("/{terminal_id:int}/import")
def fill_from_file(request: Request, db: Db, terminal_id: int, file: UploadFile) -> Response:
    """The file only fills the form, so that the planner sees it before it replaces anything."""
    row = queries.get_terminal(db, terminal_id)
    try:
        draft = TypedTerminal.of(_read(file))
    except InputError as error:
        draft, faults = TypedTerminal.of(row.definition), error.messages
        return _form_page(request, row, draft, version=row.version, faults=faults, status_code=422)
    return _form_page(request, row, draft, version=row.version, imported=file.filename)


@router.get("/{terminal_id:int}/terminal.toml")
def export_terminal(db: Db, terminal_id: int) -> Response:
    return Response(
        write_terminal(queries.get_terminal(db, terminal_id).definition),
        media_type="application/toml; charset=utf-8",
        headers=attachment(f"terminal-{terminal_id}.toml"),
    )


@router.post("/{terminal_id:int}/delete")
def delete_terminal(db: Db, terminal_id: int, version: Annotated[int, Form()]) -> Response:
    check_before_deleting(queries.get_terminal(db, terminal_id), version)
    queries.delete_terminal(db, terminal_id)
    return redirect("/terminals")


def _read(file: UploadFile) -> Terminal:
    return read_terminal(content_of(file), file.filename or "The file")


def _submit(request: Request, db: Db, row: TerminalRow | None, form: SentForm) -> Response:
    """Do what the button that was pressed does to the form, and otherwise save it."""
    draft = TypedTerminal.typed(form, row.definition if row else None)
    questions, version = Questions.typed(form), seen_version(form)
    questions.write_into(draft)
    page = partial(_form_page, request, row, draft, questions, version=version)
    try:
        if command := typed_text(form, "change"):
            return page(focus=buttons.press(draft, command), errors=questions.errors)
        terminal = to_terminal(draft)
        if questions.errors:
            raise FormError({})
        if row is None:
            row = queries.create_terminal(db, terminal)
        else:
            queries.update_terminal(
                db, row.id, terminal, version=version, former=draft.former_names()
            )
    except FormError as error:
        # A script shows the answer to a button in place, and takes any other status for a failure.
        return page(errors=error.errors | questions.errors, status_code=200 if command else 422)
    except InputError as error:
        return page(errors={"": " ".join(error.messages)}, status_code=422)
    except Conflict:
        return page(status_code=409)
    return redirect(f"/terminals?saved={row.id}")


def _list_page(request: Request, db: Db, **values: Any) -> Response:
    context = {
        "rows": queries.list_terminals(db),
        "weeks": count_weeks(db),
        "saved": None,
        "faults": (),
    }
    return render(request, "terminals/list.html", context, **values)


def _form_page(
    request: Request,
    row: TerminalRow | None,
    draft: TypedTerminal,
    questions: Questions | None = None,
    **values: Any,
) -> Response:
    context: dict[str, Any] = {
        "row": row,
        "draft": draft,
        "questions": (questions or Questions()).for_page(draft),
        "offer": buttons.offer(draft) if row else [],
        "own_tide": draft.tide != (TypedTerminal.of(row.definition).tide if row else ""),
        "site": pictures.site_plan(draft),
        "arrival_bars": pictures.arrival_bars(draft),
        "rush_bars": pictures.rush_bars(draft),
        "days": DAYS,
        "time_zones": sorted(time_zone_names()),
        "errors": {},
        "faults": (),
        "focus": "",
        "imported": "",
    }
    return render(request, "terminals/form.html", context, **values)
