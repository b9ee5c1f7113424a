"""The form that starts each kind of study."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeVar

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel, ValidationError

from app.core.formats.options import FOR_A_REAL_WEEK
from app.core.formats.studies import CapacityOptions, StressOptions, TradeOffOptions
from app.core.tables.studies import StudyRow
from app.core.tables.weeks import ScheduleRow
from app.core.web.dependencies import Db, Queue
from app.core.web.forms import FormError, SentForm, as_text, explain, filled, typed_text
from app.core.web.templating import redirect, render
from app.core.web.typed_numbers import plain_list, read_typed
from app.learning.queries import get_learnt
from app.runs.queries import get_plan, get_run, list_runs
from app.studies.queries import create_stress_test, create_study
from app.studies.starting import start_study
from app.weeks.queries import get_schedule
from planner import InputError
from planner.studies import own_capacity, parse_amounts, proposed_gates, proposed_yards

WeekStudy = Literal["capacity", "tradeoff"]
Options = TypeVar("Options", bound=BaseModel)

OPTIONS: dict[WeekStudy, type[CapacityOptions | TradeOffOptions]] = {
    "capacity": CapacityOptions,
    "tradeoff": TradeOffOptions,
}
PERIOD = ("horizon", "start", "days", "surround", "stays")

router = APIRouter()


@router.get("/schedules/{schedule_id:int}/studies/{kind}/new")
def week_study_form(request: Request, db: Db, schedule_id: int, kind: WeekStudy) -> Response:
    """For the period of the week's last run."""
    schedule, runs = get_schedule(db, schedule_id), list_runs(db, schedule_id)
    period = runs[0].options.model_dump(include=set(PERIOD)) if runs else {}
    return _week_form(request, schedule, kind, period)


@router.get("/runs/{run_id:int}/studies/{kind}/new")
def run_study_form(
    request: Request, db: Db, run_id: int, kind: WeekStudy | Literal["stress"]
) -> Response:
    """For this run's period, or of its plans."""
    run = get_run(db, run_id)
    if kind != "stress":
        period = run.options.model_dump(include=set(PERIOD))
        return _week_form(request, run.schedule, kind, period)
    get_plan(db, run_id, "integrated")
    starting = StressOptions.model_validate(get_learnt(db, run.schedule.terminal_id).spreads)
    typed = {name: as_text(value, run.terminal) for name, value in starting}
    return _form(request, run.schedule, kind, typed, run=run)


@router.post("/schedules/{schedule_id:int}/studies/{kind}")
def start_week_study(
    request: Request, db: Db, queue: Queue, schedule_id: int, kind: WeekStudy, form: SentForm
) -> Response:
    schedule, typed = get_schedule(db, schedule_id), _typed(form, OPTIONS[kind])
    own = own_capacity(schedule.terminal.definition)
    usual = {"yard": own.yard_teu, "gate": own.gate_per_h}
    plain = typed | {name: plain_list(typed[name], usual[name]) for name in usual if name in typed}
    return _start(
        lambda: start_study(db, queue, create_study(db, schedule_id, _read(OPTIONS[kind], plain))),
        lambda **wrong: _form(request, schedule, kind, typed, **wrong),
    )


@router.post("/runs/{run_id:int}/studies/stress")
def start_stress_test(
    request: Request, db: Db, queue: Queue, run_id: int, form: SentForm
) -> Response:
    run, typed = get_run(db, run_id), _typed(form, StressOptions)
    return _start(
        lambda: start_study(db, queue, create_stress_test(db, run_id, _read(StressOptions, typed))),
        lambda **wrong: _form(request, run.schedule, "stress", typed, run=run, **wrong),
    )


def _start(start: Callable[[], StudyRow], form_again: Callable[..., Response]) -> Response:
    try:
        return redirect(f"/studies/{start().id}")
    except FormError as error:
        return form_again(errors=error.errors, status_code=422)
    except InputError as error:
        return form_again(faults=error.messages, status_code=422)


def _typed(form: SentForm, options: type[BaseModel]) -> dict[str, str]:
    return {name: typed_text(form, name) for name in options.model_fields if name != "kind"}


def _read(options: type[Options], typed: Mapping[str, str]) -> Options:
    values, errors = filled(typed), {}
    for name in values.keys() & {"yard", "gate"}:
        try:
            values[name] = parse_amounts(values.pop(name), "This")
        except InputError as error:
            errors[name] = str(error)
    try:
        read = read_typed(options, values)
    except ValidationError as error:
        raise FormError(errors | {str(f["loc"][0]): explain(f) for f in error.errors()}) from None
    if errors:
        raise FormError(errors)
    return read


def _week_form(
    request: Request, schedule: ScheduleRow, kind: WeekStudy, period: Mapping[str, Any]
) -> Response:
    terminal, period = schedule.terminal.definition, {**FOR_A_REAL_WEEK, **period}
    typed = {name: as_text(value, terminal) for name, value in OPTIONS[kind](**period)}
    for name, sizes in (("yard", proposed_yards(terminal)), ("gate", proposed_gates(terminal))):
        typed[name] = ", ".join(as_text(size, terminal) for size in sizes if size)
    return _form(request, schedule, kind, typed)


def _form(
    request: Request, schedule: ScheduleRow, kind: str, typed: Mapping[str, str], **values: Any
) -> Response:
    terminal = schedule.terminal.definition
    context = {
        "schedule": schedule,
        "kind": kind,
        "options": typed,
        "own": own_capacity(terminal),
        "costs": terminal.costs,
        "errors": {},
        "faults": (),
    }
    return render(request, "studies/form.html", context, **values)
