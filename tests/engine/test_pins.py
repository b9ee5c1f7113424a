from dataclasses import replace

from planner import Search, check, make_problem, solve
from planner.model.pins import Booking, Pin, Promise
from planner.model.plan import Decisions
from tests.engine.plain_model import PlainModel
from tests.engine.problems import at, call, terminal


def plan_with(site, calls, pins=None, bookings=(), mode="integrated"):
    problem = make_problem(site, calls)
    pins = {f"{name}||1": pin for name, pin in (pins or {}).items()}
    problem = replace(problem, pins=pins, bookings=bookings)
    plan = solve(problem, Search(evaluations=20_000, threads=1))[mode]
    if not bookings:
        again = check(site, calls, Decisions.model_validate(plan.document()))
        assert again.calls == plan.calls
        assert abs(PlainModel(problem).price_plan(plan).vessel_hours - plan.vessel_hours) < 1e-6
    return plan, {one.vessel: one for one in plan.calls}


def hours(*moments):
    return tuple((moment.replace(tzinfo=None) - at(0)).total_seconds() / 3600 for moment in moments)


def test_pinned_berth_zone_and_order_hold_in_every_mode_though_they_cost():
    calls = [call("Long", 0, load=900), call("Short", 0, load=100)]
    pins = {"Long": Pin(berth="B2", zone="Z1"), "Short": Pin(berth="B2", place=1)}

    for mode in ("integrated", "sequential", "fixed"):
        plan, given = plan_with(terminal(berths=2, zones=[999, 999]), calls, pins, mode=mode)

        assert plan.feasible
        assert [(one.vessel, one.berth) for one in plan.calls] == [("Long", "B2"), ("Short", "B2")]
        assert (given["Long"].zone, given["Long"].pinned) == ("Z1", ("berth", "zone"))


def test_a_ship_waits_for_its_pinned_window_and_slack_and_stay_do_not_bind_it():
    site = terminal(berths=2, rules={"cutoff_lead_h": 2, "max_stay_h": 20})
    pins = dict.fromkeys(("Early", "Late"), Pin(window=(at(0), at(30))))

    plan, given = plan_with(site, [call("Early", 5, load=100), call("Late", 90, load=100)], pins)

    assert plan.feasible
    assert hours(given["Early"].work_starts, given["Late"].window_closes) == (32, 30)


def test_a_call_is_held_until_there_has_been_time_for_its_window():
    pins = {"A": Pin(opens_from=at(9.5))}

    plan, given = plan_with(terminal(rules={"cutoff_lead_h": 1}), [call("A", 5, load=750)], pins)

    assert plan.feasible
    assert hours(given["A"].window_opens, given["A"].not_before, given["A"].work_starts) == (
        10,
        19,
        19,
    )


def test_a_promised_window_moves_only_for_a_gain_above_its_price():
    def closes(eta):
        pins = {"A": Pin(promise=Promise(window=(at(0), at(20)), zone="Z1", price=2))}
        return hours(plan_with(terminal(), [call("A", eta, load=100)], pins)[1]["A"].window_closes)

    # To shorten it costs 3 h.
    assert [closes(eta) for eta in (40, 17.5, 16)] == [(20,), (20,), (16,)]


def test_pins_that_conflict_are_named():
    window = Pin(window=(at(0), at(10)), zone="Z1", berth="B1", place=0)

    plan, _ = plan_with(
        terminal(zones=[500]), [call(n, 10, load=300) for n in "AB"], dict.fromkeys("AB", window)
    )

    assert [problem.message for problem in plan.problems if problem.proved] == [
        "A and B are all pinned as call 1 at B1.",
        "The pinned windows of A and B overfill zone Z1 by 100 TEU from Mon 4 Jan 00:00.",
    ]


def test_another_plans_call_takes_quay_yard_and_gate():
    other = Booking(
        label="Other",
        berth="B1",
        work_starts=at(18),
        departure=at(26),
        zone="Z1",
        load_teu=800,
        trucks=2200,
        window=(at(-2), at(18)),
    )

    plan, given = plan_with(
        terminal(zones=[1000, 1000]), [call("A", 20, load=300)], bookings=(other,)
    )

    assert (given["A"].zone, *hours(given["A"].work_starts)) == ("Z2", 26)
    # The other's queue of 200 is gone by hour 20, and its waiting is not this plan's.
    assert (*hours(given["A"].window_opens), plan.truck_wait_hours) == (20, 0)
