"""A run's plans in the same random weeks, and the choice of the steadiest."""

import math
from statistics import NormalDist

import numpy as np
import pytest

from planner import Search, check, make_problem, solve
from planner.studies import Rehearsal, Upsets
from planner.studies.expected import weeks
from planner.studies.expected.choosing import ceiling_of
from planner.studies.expected.summing import sum_up
from tests.engine import problems
from tests.engine.quay_problems import random_quay_problem
from tests.engine.studies.cases import priced, terminal, visit

WHOLE = Search(evaluations=60_000, threads=1)


def tried(problem, *plans, **upsets):
    return weeks.Bench(problem).try_plans(plans, Upsets(**upsets), lambda done: done < 12)


def finished(problem, plans, robust=True, should_stop=lambda: False, search=WHOLE):
    rehearsal = Rehearsal(search, robust=robust, should_stop=should_stop)
    return rehearsal.finish(problem, plans, Upsets())


def back_to_back():
    """Two ships fit end to end at one berth. The other berth is as good, and is left empty."""
    calls = [problems.call("A", 10, discharge=1000), problems.call("B", 20, discharge=1000)]
    problem = make_problem(problems.terminal(berths=2), calls)
    fixed = solve(problem, Search(evaluations=1), mode="fixed")["fixed"]
    at_one = [
        call.model_copy(update={"berth": "B1", "order": turn})
        for turn, call in enumerate(fixed.calls, 1)
    ]
    tight = check(problem.terminal, calls, fixed.model_copy(update={"calls": at_one}))
    return problem, dict.fromkeys(("integrated", "sequential", "fixed"), tight)


def test_an_early_ship_waits_for_her_cut_off_as_long_as_the_normal_curve_says():
    problem, plan = priced(terminal(), [visit("A", 0, 10, 100)])
    (one,) = tried(problem, plan, handling_spread=0)
    hours = weeks.estimate(one.vessel_hours)
    assert hours.mean == pytest.approx(1 + 2 * NormalDist().pdf(0), abs=2 * hours.margin)
    assert 0 < hours.margin < 0.15


def test_plans_meet_the_same_weeks_so_that_a_plan_saves_exactly_nothing_over_itself():
    problem, plan = priced(terminal({"trucks_per_lane_h": 11}), [visit("A", 0, 10, 100)])
    both = dict(zip(("integrated", "fixed"), tried(problem, plan, plan), strict=True))
    expected = sum_up(problem, both, Upsets(), None)
    assert expected.plans["fixed"].truck_wait_hours.margin > 0
    saving = expected.savings["fixed"]
    assert dict(saving.vessel_hours) == dict(saving.truck_wait_hours) == {"mean": 0, "margin": 0}


def test_a_margin_is_students():
    found = weeks.estimate(np.array([1.0, 2, 3, 4]))
    assert found.margin == pytest.approx(3.182 * math.sqrt(5 / 3) / 2, abs=0.001)
    assert found.sure == 2.5
    assert weeks.estimate(np.array([-1.0, 2, 3, 4])).sure == 0


def test_a_saving_is_traced_to_the_gate_and_to_default_volumes():
    # 1,000 trucks at 50 an hour need 20 hours. In a window of 10, the ship waits 10 more.
    site = terminal({"trucks_per_lane_h": 50, "erlang_k": 1000})
    plans = [
        priced(site, [visit("A", opens, 40, 1000, estimated=True), visit("B", 0, 90, 0)])
        for opens in (0, 30)
    ]
    problem, calm = plans[0][0], {"eta_spread_h": 0, "handling_spread": 0}
    runs = tried(problem, *(plan for _, plan in plans), **calm)
    both = dict(zip(("integrated", "fixed"), runs, strict=True))
    saving = sum_up(problem, both, Upsets(), None).savings["fixed"]
    parts = saving.vessel_hours.mean, saving.at_the_gate_h, saving.default_volumes_h
    assert parts == pytest.approx([10] * 3, abs=0.1)
    assert saving.by_distance_h == saving.estimated_lengths_h == 0


def test_a_berthing_time_that_only_repeats_the_eta_is_no_handicap():
    problem, plan = priced(terminal(), [visit("A", 0, 10, 0, discharge_teu=100)])
    held = plan.calls[0].model_copy(update={"not_before": plan.calls[0].eta})
    free, timed = tried(problem, plan, plan.model_copy(update={"calls": (held,)}))
    assert timed.vessel_hours.tolist() == free.vessel_hours.tolist()


def test_of_two_equal_plans_the_one_with_room_for_a_late_ship_is_recommended():
    problem, given = back_to_back()
    plans, expected = finished(problem, given)
    assert {call.berth for call in plans["integrated"].calls} == {"B1", "B2"}
    assert plans["integrated"].objective == given["integrated"].objective == 20
    # B waited for the positive part of: A's lateness, plus her extra work, less B's lateness.
    saving = expected.choice.saving.vessel_hours
    assert saving.mean == pytest.approx(3 * NormalDist().pdf(0), abs=2 * saving.margin)
    assert finished(problem, given) == (plans, expected)


@pytest.mark.parametrize("how", [{"robust": False}, {"should_stop": lambda: True}])
def test_unasked_or_stopped_the_plans_stay_and_still_get_figures(how):
    problem, given = back_to_back()
    plans, expected = finished(problem, given, **how)
    assert plans == given
    assert expected.choice is None
    assert expected.plans["integrated"].vessel_hours.mean > 20


def test_the_ceiling_is_half_a_percent_or_the_best_feasible_rival():
    plan = back_to_back()[1]["fixed"]

    def ceiling(**rival):
        return ceiling_of({"integrated": plan, "current": plan.model_copy(update=rival)})

    assert ceiling(objective=30) == ceiling(objective=10, feasible=False) == pytest.approx(20.1)
    assert ceiling(objective=20.04) == 20.04


@pytest.mark.parametrize("seed", range(3))
def test_the_recommended_plan_keeps_every_rule_and_the_ceiling(seed):
    problem, search = random_quay_problem(seed), Search(evaluations=3000, threads=1)
    given = solve(problem, search)
    ours = finished(problem, given)[0]["integrated"]
    assert ours.feasible == given["integrated"].feasible
    assert not ours.feasible or ours.objective <= ceiling_of(given) + 1e-6


def test_weeks_that_cannot_be_finished_in_time_are_not_begun():
    problem, plan = priced(terminal(), [visit("A", 0, 10, 90_000)])
    plans = dict.fromkeys(("integrated", "sequential", "fixed"), plan)
    assert finished(problem, plans, search=Search(seconds=0.01)) == (plans, None)


def test_the_search_gets_what_the_weeks_leave():
    def seconds(whole, robust):
        return Rehearsal(Search(seconds=whole), robust=robust, should_stop=bool).search.seconds

    assert (seconds(10, False), seconds(10, True)) == pytest.approx((9.2, 7.4))
    assert seconds(600, False) == pytest.approx(595)
