"""Every schedule with its state, in a few queries and without its calls or plans."""

from dataclasses import dataclass
from typing import Literal

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session, selectinload

from app.core.tables.publishing import RevisionRow
from app.core.tables.runs import PlanRow, RunRow
from app.core.tables.weeks import ScheduleRow
from app.publishing.queries.revisions import latest_revisions
from app.weeks.queries import is_published

State = Literal["uploaded", "planning", "planned", "published"]


@dataclass(frozen=True)
class Week:
    schedule: ScheduleRow
    latest_run: RunRow | None
    planned_run: RunRow | None
    """The newest run that has plans. See its `outdated`."""
    revision: RevisionRow | None = None
    """The newest."""

    @property
    def state(self) -> State:
        if self.latest_run and self.latest_run.active:
            return "planning"
        if is_published(self.revision):
            return "published"
        return "planned" if self.planned_run else "uploaded"

    @property
    def waiting_run(self) -> RunRow | None:
        """One whose plan is up to date, and newer than what is published."""
        run, revision = self.planned_run, self.revision
        if not (run and revision and is_published(revision)) or run.outdated:
            return None
        return run if run.created_at > revision.published_at else None

    @property
    def integrated(self) -> PlanRow | None:
        """The headline figures of the newest integrated plan."""
        plans = self.planned_run.plans if self.planned_run else []
        return next((plan for plan in plans if plan.mode == "integrated"), None)


def list_weeks(db: Session, *, skip: int = 0, most: int | None = None) -> list[Week]:
    """Newest first."""
    schedules = select(ScheduleRow).order_by(ScheduleRow.id.desc())
    schedules = schedules.offset(skip).limit(most)
    listed = schedules.with_only_columns(ScheduleRow.id)
    newest = select(func.max(RunRow.id)).where(RunRow.schedule_id.in_(listed))
    newest = newest.group_by(RunRow.schedule_id)
    latest = _by_schedule(db, newest)
    planned = {week: run for week, run in latest.items() if run.plans}
    if unplanned := latest.keys() - planned.keys():
        planned |= _by_schedule(
            db, newest.where(RunRow.schedule_id.in_(unplanned), RunRow.plans.any())
        )
    of_listed = latest_revisions(db, RevisionRow.schedule_id.in_(listed))
    revisions = {revision.schedule_id: revision for revision in of_listed}
    return [
        Week(row, latest.get(row.id), planned.get(row.id), revisions.get(row.id))
        for row in db.scalars(schedules.options(selectinload(ScheduleRow.terminal)))
    ]


def _by_schedule(db: Session, run_ids: Select[int]) -> dict[int, RunRow]:
    runs = select(RunRow).where(RunRow.id.in_(run_ids)).options(selectinload(RunRow.plans))
    return {run.schedule_id: run for run in db.scalars(runs)}
