"""The work of one part of each kind of study. Numba loads only in a worker, when it is needed."""

from collections.abc import Callable
from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.core.formats.studies import SearchOptions, StressOptions
from app.core.jobs.attempt import Attempt, Save
from app.core.jobs.kernels import await_kernels
from app.core.tables.studies import StudyRow
from app.runs.queries import get_plan
from app.studies import queries
from app.studies.results import cell_plans, cells_of, first_plan_of, searches_of
from planner import Plan, Search
from planner.model import MODES, Problem, Progress
from planner.studies import STEPS, Capacity, Cell, Figures

NEARLY_DONE = 0.99
ONE_WEEK_S = 10


@dataclass
class Part:
    """A part in a worker's hands."""

    attempt: Attempt
    study_id: int
    number: int
    fraction: float = 0
    compiling: bool = False

    def advance(self, fraction: float) -> None:
        # A stopped search counts its budget as spent, which would hide how far it had come.
        if not self.attempt.should_stop():
            self.fraction = min(fraction, NEARLY_DONE)

    def on_progress(self, progress: Progress) -> None:
        self.advance(progress.fraction)

    def save(self, db: Session, **values: object) -> None:
        so_far = {"fraction": self.fraction, "compiling": self.compiling}
        if not queries.save_part(db, self.study_id, self.number, **so_far | values):
            queries.drop_orphaned_jobs(db)

    def wait_until_ready(self) -> bool:
        """False if the part was stopped meanwhile."""

        def on_compiling() -> None:
            self.compiling = True

        await_kernels(on_compiling, self.attempt.should_stop)
        self.compiling = False
        return not self.attempt.should_stop()

    def search(self, study: StudyRow, problem: Problem) -> Search:
        """Starts the part's clock."""
        options = study.options
        assert isinstance(options, SearchOptions)
        return self.attempt.search(options.seconds, options.seed, calls=len(problem.calls))

    def problem(self, db: Session, study: StudyRow) -> Problem:
        """The first part finds which stand-ins give way, and the others read that in its plan."""
        from planner.replan import with_room_for_a_study

        plan = first_plan_of(db, study.id)
        problem = queries.problem_of(study, plan)
        return problem if plan else with_room_for_a_study(problem, self.attempt.should_stop)


Work = Callable[[], Save | None]
"""What is left to do once the inputs are read and the session is closed. None: nothing to keep."""


def cell_work(db: Session, study: StudyRow, part: Part) -> Work:
    from planner.studies import neighbours, plan_cell

    problem = part.problem(db, study)
    search = part.search(study, problem)
    capacity = queries.grid_of(study)[part.number - 1]
    planned = _Planned(db, study.id)
    starts = [planned.plan_at(other) for other in neighbours(capacity, planned.figures)]

    def work() -> Save | None:
        stop = part.attempt.should_stop
        plans = plan_cell(problem, capacity, search, starts, part.on_progress, stop)
        ours, theirs = plans["integrated"], plans["sequential"]

        def save(db: Session) -> None:
            queries.lock_study(db, part.study_id)
            cell = Cell.of(capacity, ours, theirs)
            part.save(db, fraction=1, cell=cell, integrated=ours, sequential=theirs)
            _Planned(db, part.study_id).pass_on(problem, capacity)

        # A search that was cut short would misstate what this capacity can do.
        return None if stop() else save

    return work


def step_work(db: Session, study: StudyRow, part: Part) -> Work:
    from planner.studies import plan_step

    problem = part.problem(db, study)
    search = part.search(study, problem)
    step, found = STEPS[part.number - 1], searches_of(db, study.id)

    def work() -> Save | None:
        plan = plan_step(problem, step, search, found, part.on_progress, part.attempt.should_stop)
        return lambda db: part.save(db, fraction=1, integrated=plan)

    return work


def stress_work(db: Session, study: StudyRow, part: Part) -> Work:
    from planner.studies import simulate

    upsets = study.options
    assert isinstance(upsets, StressOptions) and study.run_id
    problem, plan = queries.problem_of(study), get_plan(db, study.run_id, MODES[part.number - 1])

    def after_each_week(fraction: float) -> None:
        part.advance(fraction)
        # A stress test has no time of its own. It is stuck when its weeks stop coming.
        if not part.attempt.should_stop():
            part.attempt.allow(ONE_WEEK_S, calls=len(problem.calls))

    def work() -> Save | None:
        after_each_week(0)
        outcome = simulate(problem, plan, upsets, after_each_week, part.attempt.should_stop)
        # Plans are compared only over the same weeks.
        if outcome.weeks < upsets.weeks:
            return None
        return lambda db: part.save(db, fraction=1, outcome=outcome)

    return work


class _Planned:
    """The cells of a map that are stored now."""

    def __init__(self, db: Session, study_id: int) -> None:
        self._db, self._study_id, self._cells = db, study_id, cells_of(db, study_id)
        self._numbers = {cell.capacity: number for number, cell in self._cells.items()}
        self.figures = {cell.capacity: cell.integrated for cell in self._cells.values()}

    def plan_at(self, capacity: Capacity) -> Plan:
        return cell_plans(self._db, self._study_id, self._numbers[capacity])["integrated"]

    def pass_on(self, problem: Problem, newest: Capacity) -> None:
        from planner.studies import passed_on

        for capacity, plan in passed_on(problem, newest, self.figures, self.plan_at).items():
            number = self._numbers[capacity]
            cell = self._cells[number].model_copy(update={"integrated": Figures.of(plan)})
            queries.save_part(self._db, self._study_id, number, cell=cell, integrated=plan)
