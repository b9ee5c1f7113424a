"""The learning form. The history rides along in it, and of a gate log only the totals."""

from dataclasses import dataclass, field
from typing import Annotated, get_args

from fastapi import Depends, Request
from pydantic import ValidationError
from sqlalchemy.orm import Session
from starlette.datastructures import FormData, UploadFile

from app.core.tables.terminals import TerminalRow
from app.core.web.forms import fingerprint_of, typed_text
from app.ships.fleet import Fleet
from app.ships.queries import list_ships
from app.weeks.pages.upload_form import MAX_FORM_BYTES, NO_COLUMN, Choices, sent_upload
from app.weeks.queries import Upload
from app.weeks.uploads import named_upload
from planner import InputError, Terminal
from planner.intake import ReadOptions, check_size
from planner.learn import (
    REAL_TIMES,
    Formula,
    GateRows,
    GateTotals,
    History,
    Lessons,
    examine_history,
    learn_from,
    read_gate_log,
)


async def _read_form(request: Request) -> FormData:
    return await request.form(max_files=2, max_part_size=MAX_FORM_BYTES)


LearningForm = Annotated[FormData, Depends(_read_form)]


@dataclass
class Fit:
    upload: Upload
    choices: Choices
    options: ReadOptions
    history: History
    faults: list[str] = field(default_factory=list)
    totals: GateTotals | None = None
    lessons: Lessons | None = None

    @property
    def fingerprint(self) -> str:
        """Only figures that the page has shown can be accepted."""
        found = self.lessons
        figures = found and (found.changes, found.volumes, found.ships, found.spreads)
        return fingerprint_of(figures)


def fit_form(db: Session, row: TerminalRow, form: FormData) -> Fit:
    terminal, upload, choices = row.definition, sent_upload(form), Choices.sent(form)
    check_size(upload.data)
    options, faults = choices.options()
    real = {kind: column for kind in REAL_TIMES if (column := choices[f"map.{kind}"])}
    real = {kind: "" if column == NO_COLUMN else column for kind, column in real.items()}
    options = options.model_copy(update={"mapping": options.mapping | real})
    remembered = row.column_mapping if choices.fresh else {}
    history = examine_history(upload.data, upload.name, terminal, options, remembered)
    fit = Fit(upload, choices, options, history, faults)
    try:
        fit.totals = _totals(form, terminal)
    except InputError as error:
        fit.faults += error.messages
    if not (faults or history.schedule.faults):
        fleet = Fleet(list_ships(db, row.id))
        history = history.with_calls(fleet.measured(terminal, [one.call for one in history.calls]))
        formula = next((one for one in get_args(Formula) if one == form.get("handling")), None)
        try:
            fit.lessons = learn_from(terminal, history, fit.totals, formula)
        except InputError as error:
            fit.faults += error.messages
    return fit


def _totals(form: FormData, terminal: Terminal) -> GateTotals | None:
    rows = next((one for one in get_args(GateRows) if one == form.get("gate_rows")), None)
    file = form.get("gate_log")
    if isinstance(file, UploadFile) and file.filename:
        log = named_upload(file.filename, file.file.read())
        day_first = {"day": True, "month": False}.get(typed_text(form, "log_dates"))
        return read_gate_log(log.data, log.name, terminal, rows, day_first)
    if not (carried := typed_text(form, "totals")):
        return None
    try:
        totals = GateTotals.model_validate_json(carried)
    except ValidationError:
        raise InputError("The gate log was damaged on its way. Choose it again.") from None
    return totals.model_copy(update={"rows": rows or totals.rows})
