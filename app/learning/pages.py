"""A terminal's page for learning: send a history, look at the fit, and accept parts of it."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Form, Request, Response
from sqlalchemy.orm import Session

from app.core.setting_names import SETTINGS
from app.core.tables.terminals import TerminalRow
from app.core.web.dependencies import Db
from app.core.web.forms import seen_version, typed_text
from app.core.web.templating import redirect, render
from app.learning.form import Fit, LearningForm, fit_form
from app.learning.pictures import Picture, shares_picture, stays_picture
from app.learning.queries import accept, forget, get_learnt, learnt_keys
from app.terminals.queries import get_terminal
from app.weeks.pages.upload_form import carried
from app.weeks.pages.upload_preview import FIELD_LABELS, reading_view
from planner import InputError
from planner.learn import Lessons, split_key

router = APIRouter(prefix="/terminals/{terminal_id:int}/learn")

COLUMNS = {
    **{name: FIELD_LABELS[name] for name in ("vessel", "voyage", "service", "eta", "etb", "etd")},
    "ata": "Real arrival (ATA)",
    "atb": "Real berthing (ATB)",
    "atd": "Real sailing (ATD)",
    **{
        name: FIELD_LABELS[name]
        for name in (
            *("discharge_teu", "load_teu", "total", "status", "terminal", "imo", "loa_m"),
            *("berth", "cranes", "receiving_opens", "cut_off"),
        )
    },
}
LABELS = {name: setting.label for name, setting in SETTINGS.items()} | {
    "mooring_h": "Mooring time",
    "teu_per_crane_h": "Rate of one crane",
    "cranes": "Cranes",
    "truck_share": "Share by truck",
    "other_trucks_per_week": "Other trucks a week",
}
UNITS = {"teu_per_h": "TEU an hour", "teu_per_crane_h": "TEU an hour", "_h": "hours", "_m": "m"}


@router.get("")
def choose_history(request: Request, db: Db, terminal_id: int, saved: bool = False) -> Response:
    return _start_page(request, db, get_terminal(db, terminal_id), saved=saved)


@router.post("")
def fit_or_accept(request: Request, db: Db, terminal_id: int, form: LearningForm) -> Response:
    row = get_terminal(db, terminal_id)
    try:
        fit = fit_form(db, row, form)
    except InputError as error:
        return _start_page(request, db, row, faults=error.messages, status_code=422)
    typed = {name: typed_text(form, name) for name in ("handling", "gate_rows", "log_dates")}
    warning = ""
    if fit.lessons and "accept" in form:
        topics = [topic for topic in fit.lessons.findings if topic in form.getlist("topics")]
        if (form.get("seen"), seen_version(form)) != (fit.fingerprint, row.version):
            warning = "The fit or the terminal has changed. Look at the figures, and accept again."
        elif not topics:
            warning = "Tick at least one topic."
        else:
            accept(db, row, fit.lessons, topics, row.version)
            return redirect(f"/terminals/{row.id}/learn?saved=true")
    ticked = {str(topic): topic in form.getlist("topics") for topic in form.getlist("listed")}
    return _fit_page(request, row, fit, typed=typed, warning=warning, ticked=ticked)


@router.post("/forget")
def forget_figures(
    db: Db,
    terminal_id: int,
    topic: Annotated[Literal["volumes", "spreads"], Form()],
    version: Annotated[int, Form()],
) -> Response:
    forget(db, get_terminal(db, terminal_id), topic, version)
    return redirect(f"/terminals/{terminal_id}/learn")


def _label(key: str) -> str:
    _, berth, name = split_key(key)
    unit = next((f" ({unit})" for end, unit in UNITS.items() if name.endswith(end)), "")
    return f"{LABELS.get(name, name)}{berth and f' at {berth}'}{unit}"


def _start_page(request: Request, db: Session, row: TerminalRow, **values: Any) -> Response:
    context = {
        "row": row,
        "learnt": get_learnt(db, row.id),
        "dates": {key: row.definition.local(at) for key, at in learnt_keys(db, row).items()},
        "label": _label,
        "saved": False,
        "faults": (),
    }
    return render(request, "learning/start.html", context, **values)


def _fit_page(request: Request, row: TerminalRow, fit: Fit, **values: Any) -> Response:
    # Default volumes teach nothing, so they are not asked for.
    schedule = replace(fit.history.schedule, wants_defaults=False)
    context = vars(fit) | {
        "row": row,
        "schedule": schedule,
        "content": carried(fit.upload),
        "seen": fit.fingerprint,
        "pictures": _pictures(fit.lessons) if fit.lessons else {},
        "label": _label,
        "columns": COLUMNS,
        "services": (),
    }
    return render(request, "learning/fit.html", context | reading_view(schedule), **values)


def _pictures(lessons: Lessons) -> dict[str, Picture]:
    pictures = {"stays": stays_picture(lessons.handling)} if lessons.handling else {}
    if gate := lessons.gate:
        pictures["hours"] = shares_picture(gate.by_hour, [f"{h:02}:00" for h in range(0, 25, 4)])
        if gate.by_part:
            pictures["window"] = shares_picture(gate.by_part, ["Opening", "Halfway", "Cut-off"])
    return pictures
