import pytest

from planner import InputError, Search, make_problem, solve
from tests.engine.problems import at, call, reference, terminal

QUICK = Search(evaluations=3000, threads=1)


def plan_of(site, *calls, horizon="dated"):
    return solve(make_problem(site, calls, horizon=horizon), QUICK)["integrated"]


def proof(plan):
    assert (plan.feasible, plan.verdict) == (False, "impossible")
    assert plan.problems[0].proved
    return f"{plan.problems[0].message} {plan.problems[0].cure}"


def test_a_week_with_more_trucks_than_the_gate_serves():
    plan = solve(reference("yard40-gate200"), QUICK)["integrated"]

    assert proof(plan) == (
        "The week brings 17,050 export trucks; the gate serves 16,800. "
        "Raise trucks_per_lane_h from 50 to at least 50.8, or add lanes or shifts."
    )
    assert len(plan.calls) == 56


def test_a_load_larger_than_every_zone():
    text = proof(plan_of(terminal(zones=[500, 800]), call("Large", 20, load=900)))

    assert "Large loads 900 TEU, and the largest zone, Z2, holds 800. Merge zones" in text


def test_a_ship_that_no_berth_takes_is_told_once():
    plan = plan_of(terminal(max_draft_m=12), call("Deep", 20, discharge=100, draft_m=14.5))

    assert "No berth takes Deep: it draws 14.5 m and B1 takes 12 m." in proof(plan)
    assert len(plan.problems) == 1


def test_a_deadline_that_a_closure_puts_out_of_reach():
    site = terminal(unavailable=[{"from": at(4), "to": at(10)}])

    text = proof(plan_of(site, call("Hasty", 0, discharge=500, latest_departure=at(12))))

    assert "must leave by Mon 4 Jan 12:00" in text
    assert "not done until Mon 4 Jan 15:00" in text


def test_more_trucks_than_the_longest_window_serves():
    text = proof(plan_of(terminal(rules={"max_window_h": 8}), call("Full", 20, load=900)))

    assert "(8 h) leaves it 8 h, in which the gate serves at most 800 of its 900" in text


def test_a_stay_that_never_fits_between_weekly_closures():
    site = terminal(unavailable=[{"from": at(10), "to": at(170)}])

    plan = plan_of(site, call("Slow", 0, discharge=900), horizon="repeating")

    assert "its stay does not fit between B1's closures" in proof(plan)


def test_more_work_than_the_allowed_berths_week():
    calls = [call(name, 0, discharge=9000, allowed_berths=["B2"]) for name in "AB"]

    text = proof(plan_of(terminal(berths=2), *calls, horizon="repeating"))

    assert "need at least 180 h at B2, which can give 168 h" in text


def test_more_cargo_than_the_yards_week():
    site = terminal(berths=3, zones=[1000], rules={"min_window_h": 80})

    text = proof(plan_of(site, call("A", 0, 1000), call("B", 90, 1000), horizon="repeating"))

    assert "fill 1,071 TEU on average; the zones hold 1,000" in text


def test_what_is_not_proved_is_only_not_found():
    # Each fits alone, and one must wait for the other.
    calls = [call(name, 0, discharge=500, latest_departure=at(7)) for name in "AB"]

    plan = plan_of(terminal(), *calls)

    assert plan.verdict == "none_found"
    assert [(one.rule, one.proved) for one in plan.problems] == [("latest_departure", False)]
    assert "leaves 3 h after its latest departure" in plan.problems[0].message


def test_a_yard_that_the_gates_queue_overfills_blames_the_gate():
    site = terminal(
        berths=3, zones=[2000], gate={"trucks_per_lane_h": 10}, rules={"max_stay_h": 90}
    )

    plan = plan_of(site, *(call(name, 10, load=700) for name in "ABC"))

    assert not plan.feasible
    assert all("gate" in problem.cure for problem in plan.problems)


def test_a_gate_far_too_small_is_refused_rather_than_simulated_for_years():
    with pytest.raises(InputError, match="To serve 9,000 trucks, this gate would need more than"):
        plan_of(terminal(gate={"trucks_per_lane_h": 0.1}), call("A", 0, load=9000))


def test_a_repeating_week_that_is_all_holiday_is_refused():
    site = terminal(gate={"closed": [{"from": at(0), "to": at(168)}]})

    with pytest.raises(InputError, match="The gate never opens in the week from 2027-01-04"):
        plan_of(site, call("A", 0, load=100), horizon="repeating")
