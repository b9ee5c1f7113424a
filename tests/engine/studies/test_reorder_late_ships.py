"""The stress test's choice between holding the order and letting others pass a late ship."""

import numpy as np
import pytest

from planner import Call, Search, make_problem, solve
from planner.studies.stress.draws import Ships, draw_ships
from planner.studies.stress.outcome import Upsets
from planner.studies.stress.quay import sailing_of
from tests.engine.quay_problems import quay, random_quay_problem
from tests.engine.studies.cases import at, priced, stressed, terminal, visit

NO_TRUCKS = np.array(-np.inf)


def departures(problem, plan, arrivals, late_ships):
    ships = Ships(np.array([arrivals], float), np.ones((1, len(arrivals))))
    return sailing_of(problem, plan).sail(ships, NO_TRUCKS, late_ships).departures[0].tolist()


def in_a_row(horizon="dated", **first):
    """Ten hours each, due at 10, 20 and 30."""
    visits = [visit("A", 0, 10, 1000, **first), visit("B", 10, 20, 1000), visit("C", 20, 30, 1000)]
    return priced(terminal(), visits, horizon)


@pytest.mark.parametrize("horizon", ["dated", "repeating"])
def test_a_ship_that_is_a_day_late_lets_the_others_pass(horizon):
    week = in_a_row(horizon)
    assert departures(*week, [34, 20, 30], "hold") == [44, 54, 64]
    assert departures(*week, [34, 20, 30], "reorder") == [50, 30, 40]


def test_a_ship_that_is_a_little_late_keeps_her_turn():
    assert departures(*in_a_row(), [12, 20, 30], "reorder") == [22, 32, 42]


def test_she_gives_way_no_further_than_her_latest_departure_allows():
    week = in_a_row(latest_departure=at(45))
    assert departures(*week, [34, 20, 30], "reorder") == [44, 30, 54]


def test_at_a_quay_she_keeps_her_metres_and_others_pass():
    calls = [
        Call(vessel=name, eta=at(eta), discharge_teu=1000, load_teu=0, loa_m=400)
        for name, eta in (("A", 10), ("B", 20))
    ]
    problem = make_problem(quay(), calls)
    plan = solve(problem, Search(evaluations=1), mode="fixed")["fixed"]
    assert departures(problem, plan, [34, 20], "hold") == [44, 54]
    assert departures(problem, plan, [34, 20], "reorder") == [44, 30]


@pytest.mark.parametrize("seed", range(12))
def test_with_work_as_planned_reordering_never_loses_a_dated_week(seed):
    problem = random_quay_problem(seed)
    calls = [call.model_copy(update={"latest_departure": None}) for call in problem.calls]
    problem = make_problem(problem.terminal, calls)
    sailing = sailing_of(problem, solve(problem, Search(evaluations=1), mode="fixed")["fixed"])
    ships = draw_ships(problem, Upsets(eta_spread_h=12, handling_spread=0), 30)
    reordered, held = (
        sailing.sail(ships, NO_TRUCKS, way).departures @ [call.priority for call in problem.calls]
        for way in ("reorder", "hold")
    )
    assert (reordered <= held + 1e-6).all()


def test_the_stress_test_holds_the_order_unless_asked():
    visits = visit("A", 0, 10, 1000), visit("B", 10, 20, 1000), visit("C", 20, 30, 1000)
    held = stressed(terminal(), *visits, eta_spread_h=12)
    reordered = stressed(terminal(), *visits, eta_spread_h=12, late_ships="reorder")
    assert reordered.vessel_hours.mean < held.vessel_hours.mean - 1
    assert "late_ships" not in held.model_dump()
    assert reordered.model_dump()["late_ships"] == "reorder"
