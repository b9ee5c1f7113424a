from datetime import date

import pytest

from app.overview.week_states import list_weeks
from app.terminals.queries import list_terminals
from app.weeks.demo import load_demo
from app.weeks.queries import rename_schedule
from planner import Search, make_problem, solve
from planner.intake import read_schedule, read_terminal
from tests.support.samples import ROOT

EXAMPLES = ROOT / "examples"


@pytest.mark.parametrize(
    ("today", "monday"),
    [(date(2027, 5, 30), date(2027, 6, 7)), (date(2027, 5, 31), date(2027, 6, 14))],
)
def test_the_week_and_its_closure_move_to_a_coming_monday(db, today, monday):
    load_demo(db, today)
    (week,) = list_weeks(db)
    assert week.schedule.calls[0].eta.date() == monday
    (closure,) = week.schedule.terminal.definition.berths[-1].unavailable
    assert 0 <= (closure.start.date() - monday).days < 7


def test_loading_it_again_adds_nothing(db):
    load_demo(db, date(2027, 6, 2))
    rename_schedule(db, list_weeks(db)[0].schedule.id, "Mine now")
    load_demo(db, date(2027, 9, 1))
    assert (len(list_terminals(db)), len(list_weeks(db))) == (1, 1)


def test_its_three_plans_can_be_announced_and_no_window_has_opened(db):
    load_demo(db, today := date(2027, 5, 30))
    week = list_weeks(db)[0].schedule
    problem = make_problem(week.terminal.definition, week.calls)
    for plan in solve(problem, Search(evaluations=10_000, threads=1)).values():
        assert plan.feasible
        assert min(call.window_opens for call in plan.calls).date() > today
        assert all(call.cranes for call in plan.calls)
        assert {call.window_closes.hour for call in plan.calls} <= {8, 12, 16}


@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.toml")), ids=lambda file: file.stem)
def test_an_example_terminal_takes_a_week_without_lengths(file):
    terminal = read_terminal(file.read_bytes(), file.name)
    week = EXAMPLES / "reference/week-a.csv"
    calls = read_schedule(week.read_bytes(), week.name, terminal).calls
    assert len(make_problem(terminal, calls).calls) == 56


def test_on_a_jammed_terminal_the_three_plans_clearly_differ():
    files = [EXAMPLES / f"reference/jammed.{kind}" for kind in ("toml", "csv")]
    terminal = read_terminal(files[0].read_bytes(), files[0].name)
    problem = make_problem(terminal, read_schedule(files[1].read_bytes(), "week", terminal).calls)
    plans = solve(problem, Search(evaluations=200_000, threads=1))
    assert all(plan.feasible for plan in plans.values())
    integrated, sequential, fixed = (plans[mode] for mode in ("integrated", "sequential", "fixed"))
    assert integrated.objective + 50 < sequential.objective < fixed.objective - 50
    assert 2 * integrated.truck_wait_hours < sequential.truck_wait_hours
