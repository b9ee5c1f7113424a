"""What the studies' templates call, here and where other pages include them."""

from collections.abc import Sequence

from sqlalchemy.orm import object_session

from app.store.runs import problem_of
from app.store.studies import list_studies
from app.store.study_tables import StudyRow
from app.store.tables import RunRow, ScheduleRow
from app.web.comparison import PLOTLY_ADDRESS, PLOTLY_VERSION
from app.web.templating import environment
from planner.studies.stress.outcome import as_percent


def studies_of(schedule: ScheduleRow) -> Sequence[StudyRow]:
    db = object_session(schedule)
    assert db
    return list_studies(db, schedule.id)


def worrying_gate_load(run: RunRow) -> float | None:
    """The run's gate load, if it is too high to trust the queue model."""
    from planner.studies.gate_load import TRUSTED_LOAD, gate_load

    load = gate_load(problem_of(run))
    return load if load >= TRUSTED_LOAD else None


def size(amount: float) -> str:
    """`20,000` or `25.5`."""
    return f"{amount:,.10g}"


def register() -> None:
    environment.filters.update(chance=as_percent, size=size)
    environment.globals.update(
        studies_of=studies_of,
        worrying_gate_load=worrying_gate_load,
        plotly_script=f"{PLOTLY_ADDRESS}?v={PLOTLY_VERSION}",
    )
