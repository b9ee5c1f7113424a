"""The plans between ships and trucks, and their costs."""

from itertools import pairwise

import pytest

from planner import Search, check, make_problem
from planner.model.terminal import Costs
from planner.studies.figures import bill
from planner.studies.front import non_dominated
from planner.studies.front import tradeoff_conclusion as conclusion
from planner.studies.steps import STEPS
from planner.studies.tradeoff import plan_step, plan_steps
from tests.engine.studies.cases import COSTS, priced, terminal, two_ships_with_a_choice, visit
from tests.support.samples import golden_calls, reference_week


@pytest.fixture(scope="module")
def plan():
    """500 TEU, held from hour 0 until the ship sails at hour 48."""
    return priced(terminal({"queue": "fluid"}), [visit("A", 0, 43, 500)])[1]


def points(plan, *figures):
    return [plan.model_copy(update={"vessel_hours": v, "truck_wait_hours": t}) for v, t in figures]


def test_the_steps_spend_the_whole_budget():
    assert sum(step.share for step in STEPS) == pytest.approx(1)


def test_a_real_week_gives_a_curve_of_plans_that_check():
    site, calls = reference_week()
    gate = site.gate.model_copy(update={"trucks_per_lane_h": 60})
    problem = make_problem(site.model_copy(update={"gate": gate}), calls)

    front = non_dominated(plan_steps(problem, Search(evaluations=200_000, threads=1)))

    assert len(front) >= 3
    for one, other in pairwise(front):
        assert one.vessel_hours < other.vessel_hours
        assert one.truck_wait_hours > other.truck_wait_hours
    for plan in front:
        again = check(problem.terminal, calls, plan)
        assert again.feasible
        assert plan.objective == plan.vessel_hours == pytest.approx(again.vessel_hours)
        assert plan.truck_wait_hours == pytest.approx(again.truck_wait_hours)


def test_a_step_need_not_wait_for_the_first():
    problem = make_problem(two_ships_with_a_choice(), golden_calls())

    plan = plan_step(problem, STEPS[7], Search(evaluations=50_000, threads=1), found=[])

    assert (plan.vessel_hours, plan.truck_wait_hours) == (55, 0)


def test_dominated_infeasible_and_twin_plans_are_left_out(plan):
    broken = plan.model_copy(update={"feasible": False})
    found = points(plan, (12, 50), (10, 120), (10, 100), (10.01, 99), (11, 100), (13, 60), (20, 0))

    front = non_dominated([broken, *found])

    assert front == points(plan, (10, 100), (12, 50), (20, 0))


def test_each_rate_prices_its_own_part(plan):
    (waiting,) = points(plan, (5, 30))

    cost = bill(waiting, Costs(**COSTS))

    assert dict(cost) == {"vessels": 5000, "trucks": 1500, "yard": 500 * 2 * 2, "total": 8500}
    assert bill(waiting, Costs(truck_hour=1)).total == 30
    assert bill(waiting, Costs(currency="EUR")) is None


@pytest.mark.parametrize(
    ("costs", "start"),
    [
        ({}, "Plan 3, the best for trucks, saves 100 truck hours (100%) for 10.0 more"),
        (COSTS, "Plan 2 costs 500 EUR less than the best plan for ships. It saves 50 truck hours"),
        (
            {"vessel_hour": 1},
            "The best plan for ships is also the cheapest. Plan 3, the best for trucks, saves",
        ),
    ],
)
def test_the_conclusion_names_the_cheapest_plan(plan, costs, start):
    front = points(plan, (10, 100), (12, 50), (20, 0))

    assert conclusion(front, Costs(**costs)).startswith(start)
