"""Replanning at a quay, and what is past."""

import random
from datetime import timedelta

import pytest

from planner import Decisions, Search, Terminal, check, make_problem, solve
from planner.explain import why_lines
from planner.replan import Keeping, against_plan, replan, window_moves
from tests.engine.landside_problems import random_landside_problem
from tests.engine.plain_model import PlainModel
from tests.engine.problems import at, call, terminal
from tests.engine.quay_problems import quay, random_quay_problem, tide

QUICK = Search(evaluations=4000, threads=1)


def planned(site, calls):
    return solve(make_problem(site, calls), QUICK)["integrated"]


def again(site, plan, calls, now):
    constraints = against_plan(site, calls, plan, Keeping(now=now)).constraints
    problem = constraints.problem(site, calls)
    return constraints, replan(problem, constraints.earlier, QUICK)["integrated"]


def as_file(plan):
    return Decisions.model_validate(plan.document())


def where_and_when(one):
    return one.berth, one.position_m, one.cranes, one.planned_berthing


@pytest.mark.parametrize("draw", [random_quay_problem, random_landside_problem])
@pytest.mark.parametrize("seed", range(20))
def test_berthed_ships_and_frozen_windows_stay_while_others_are_late(draw, seed):
    problem, dice = draw(seed), random.Random(seed)
    site, first = problem.terminal, planned(problem.terminal, problem.calls)
    now = dice.choice(first.calls).planned_berthing + timedelta(minutes=30)
    late = timedelta(hours=dice.randint(0, 12))
    calls = [
        one.model_copy(update={"eta": one.eta + late * (one.eta > now)}) for one in problem.calls
    ]

    constraints, plan = again(site, as_file(first), calls, now)

    before, asked = {one.key: one for one in first.calls}, constraints.problem(site, calls)
    for one in plan.calls:
        if before[one.key].planned_berthing <= now:
            assert where_and_when(one)[:3] == where_and_when(before[one.key])[:3]
            assert abs(one.planned_berthing - before[one.key].planned_berthing).total_seconds() <= 3
        else:
            assert one.planned_berthing >= now
    assert not any(constraints.pins[key].window for key in window_moves(constraints, plan))
    assert check(site, calls, as_file(plan)).objective == pytest.approx(plan.objective, abs=0.05)
    assert all(why_lines(asked, plan, constraints.berthed).values())
    if not site.tide:
        assert PlainModel(asked).price_plan(plan).objective == pytest.approx(
            plan.objective, abs=0.05
        )


def test_a_berthed_ship_needs_no_tide_to_come_in():
    calls = [call("A", 3, discharge=2400, loa_m=200, draft_m=11)]
    first = planned(quay(tide=tide()), calls)

    # The newer table begins after she came.
    _, plan = again(quay(tide=tide(start=at(12))), as_file(first), calls, at(13))

    assert (plan.feasible, plan.calls[0].phase, plan.vessel_hours) == (True, "berthed", 24)


def test_berths_that_have_become_sections_keep_their_ships():
    calls = [call(name, 0, discharge=1000, loa_m=200) for name in "AB"]
    first = planned(terminal(berths=2, zones=[]), calls)
    sections = [{"name": f"B{n + 1}", "from_m": 300 * n, "to_m": 300 * n + 300} for n in range(2)]
    site = Terminal.model_validate(quay(zones=[], name="Quay", sections=sections).model_dump())

    _, plan = again(site, first, calls, at(1))

    marks = {"B1": 50, "B2": 350}
    assert {one.vessel: one.position_m for one in plan.calls} == {
        one.vessel: marks[one.berth] for one in first.calls
    }
    assert (plan.feasible, plan.vessel_hours) == (True, 20)


@pytest.mark.parametrize("keep", [as_file, lambda plan: plan], ids=["a file", "a plan of our own"])
def test_a_ship_that_has_sailed_is_not_judged_by_todays_rules(keep):
    calls = [call("Gone", 10, load=900, loa_m=300), call("Coming", 200, load=100)]
    first = planned(terminal(zones=[1000], rules={"min_window_h": 10, "max_window_h": 12}), calls)
    site = terminal(zones=[500], rules={"max_window_h": 6}, max_loa_m=250)
    calls[0] = calls[0].model_copy(update={"load_teu": 1200})

    _, plan = again(site, keep(first), calls, at(100))

    assert (plan.feasible, plan.calls[0].phase) == (True, "sailed")
    assert max(plan.profile.yard_teu["Z1"]) == 1200
    assert (plan.calls[0].departure == first.calls[0].departure) == (keep is not as_file)


def test_one_late_ship_leaves_most_split_loads_where_they_were_announced():
    marks, rules = [100, 300, 500, 700, 900], {"max_zones_per_call": 3, "distance_effect": 0.1}
    rules |= {"min_window_h": 24, "yard_fill": "gradual", "default_loa_m": 200}
    site = quay(1000, [1400] * 5, rules, marks=marks)
    calls = [call(f"S{n}", 5 * n, load=500 + 70 * (n % 7), discharge=900) for n in range(24)]
    search = Search(evaluations=60_000, threads=1)
    first = solve(make_problem(site, calls), search)["integrated"]
    calls[12] = calls[12].model_copy(update={"eta": calls[12].eta + timedelta(hours=12)})

    constraints = against_plan(site, calls, first, Keeping(now=at(-400))).constraints
    plan = replan(constraints.problem(site, calls), constraints.earlier, search)["integrated"]

    assert plan.feasible
    assert sum(bool(one.zones) for one in first.calls) > 8 > len(window_moves(constraints, plan))
