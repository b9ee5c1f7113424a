"""Terminals and weeks, on each database."""

from datetime import timedelta

import pytest
from sqlalchemy import event, func, select

from app.core.errors import Conflict, NotFound
from app.core.formats.runs import RunOptions
from app.core.tables.jobs import JobRow
from app.core.tables.runs import PlanRow, RunRow
from app.core.tables.weeks import UploadRow
from app.overview.week_states import list_weeks
from app.publishing.planning import start_run
from app.runs import queries as runs
from app.runs.starting import stop_run
from app.terminals import queries as terminals
from app.weeks import queries as schedules
from planner import InputError
from tests.support.samples import golden_calls, golden_terminal


@pytest.fixture
def settings(each_database):
    return each_database


def a_call(**changes):
    return golden_calls()[0].model_copy(update=changes)


def test_an_upload_comes_back_as_it_went_in(db, week):
    upload, calls = schedules.Upload("부산\0.csv", bytes(range(256))), golden_calls("weekday-gate")
    row = schedules.create_schedule(
        db,
        week.terminal_id,
        " 부산\0\n 44 ",
        calls,
        warnings=["w"],
        read_options={"unit": "teu"},
        upload=upload,
    )
    db.commit()
    db.expire_all()
    assert (row.name, row.calls, row.warnings) == ("부산 44", tuple(calls), ("w",))
    assert row.read_options == {"unit": "teu"}
    stored = schedules.find_upload(db, row.id)
    assert (stored.name, stored.data) == ("부산.csv", upload.data)


def test_each_edit_of_the_calls_raises_the_version_and_moves_the_dates(db, week):
    late = a_call(vessel="Late Lark", eta=week.last_eta + timedelta(days=2))
    schedules.add_call(db, week.id, late, version=1)
    schedules.update_call(db, week.id, 0, a_call(vessel="Renamed"), version=2)
    row = schedules.remove_call(db, week.id, 1, version=3)
    db.expire_all()
    assert [call.vessel for call in row.calls] == ["Renamed", "Late Lark"]
    assert (row.version, row.call_count, row.last_eta) == (4, 2, late.eta)


def test_a_call_that_cannot_be_planned_is_refused(db, week):
    schedules.add_call(db, week.id, a_call(call_id="X1"), version=1)
    with pytest.raises(InputError) as refusal:
        schedules.add_call(db, week.id, a_call(call_id="X1", allowed_berths=("Z",)), version=2)
    assert [line.split(":")[0] for line in refusal.value.messages] == ["call_id", "allowed_berths"]
    with pytest.raises(NotFound):
        schedules.remove_call(db, week.id, -1, version=2)


def test_an_edit_from_an_old_page_is_refused(db, week):
    schedules.remove_call(db, week.id, 0, version=1)
    with pytest.raises(Conflict, match="changed by someone else"):
        schedules.remove_call(db, week.id, 0, version=1)


def test_of_two_edits_at_the_same_instant_the_second_is_refused(services, db, week):
    mine = terminals.get_terminal(db, week.terminal_id)
    with services.database.session() as other:
        theirs = golden_terminal().model_copy(update={"name": "Theirs"})
        terminals.update_terminal(other, mine.id, theirs, version=1)
    with pytest.raises(Conflict):
        terminals.update_terminal(db, mine.id, golden_terminal("overtime"), version=1)
    assert mine.name == "Theirs"


def test_what_is_no_input_of_a_plan_leaves_its_run_current(services, db, week):
    run = start_run(db, services.queue, week.id, RunOptions())
    terminals.remember_mapping(db, week.terminal_id, {"eta": "Arrival"})
    terminals.update_terminal(db, week.terminal_id, golden_terminal(), version=1)
    schedules.rename_schedule(db, week.id, "Week 2")
    db.expire_all()
    assert (run.schedule.name, run.schedule.terminal.column_mapping) == (
        "Week 2",
        {"eta": "Arrival"},
    )
    assert not run.outdated


def test_deleting_a_week_takes_all_that_hangs_on_it(db, week, finished_run):
    with pytest.raises(Conflict, match="still has a week"):
        terminals.delete_terminal(db, week.terminal_id)
    schedules.delete_schedule(db, week.id)
    terminals.delete_terminal(db, week.terminal_id)
    for table in (RunRow, PlanRow, JobRow, UploadRow):
        assert db.scalar(select(func.count()).select_from(table)) == 0
    assert terminals.create_terminal(db, golden_terminal()).id != week.terminal_id


def test_weeks_are_listed_with_their_state_and_without_calls_or_plans(
    services, db, make_week, make_run
):
    planned, planning, _uploaded = make_week(), make_week(), make_week()
    run_id = make_run(planned, seconds=0.05)
    stop_run(db, start_run(db, services.queue, planned.id, RunOptions()).id)
    start_run(db, services.queue, planning.id, RunOptions())
    hours = runs.get_plan(db, run_id, "integrated").vessel_hours
    db.expunge_all()
    statements = []
    event.listen(db.get_bind(), "before_cursor_execute", lambda *call: statements.append(call[2]))

    weeks = list_weeks(db)

    assert [week.state for week in weeks] == ["uploaded", "planning", "planned"]
    assert (weeks[2].planned_run.id, weeks[2].planned_run.outdated) == (run_id, False)
    assert weeks[2].integrated.vessel_hours == hours
    words = set(" ".join(statements).replace(",", " ").split())
    assert "schedules.name" in words
    assert not words & {"plans.plan", "schedules.calls", "runs.calls"}
