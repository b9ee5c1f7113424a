from datetime import date

import pytest

from app.overview.week_states import list_weeks
from app.terminals.queries import list_terminals
from app.weeks.demo import load_demo
from app.weeks.queries import rename_schedule
from planner import Search, make_problem, solve


@pytest.mark.parametrize(
    ("today", "monday"),
    [(date(2027, 6, 2), date(2027, 6, 7)), (date(2027, 6, 3), date(2027, 6, 14))],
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


def test_its_three_plans_are_feasible_and_clearly_differ(db):
    load_demo(db, date(2027, 6, 2))
    week = list_weeks(db)[0].schedule
    problem = make_problem(week.terminal.definition, week.calls)
    plans = solve(problem, Search(evaluations=200_000, threads=1))
    assert all(plan.feasible for plan in plans.values())
    integrated, sequential, fixed = (plans[mode] for mode in ("integrated", "sequential", "fixed"))
    assert integrated.objective + 50 < sequential.objective < fixed.objective - 50
    assert 2 * integrated.truck_wait_hours < sequential.truck_wait_hours
