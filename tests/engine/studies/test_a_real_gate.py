"""Rush hours, other trucks and a gradual fill: in the stress test, and as a driver's minutes."""

from dataclasses import replace

import pytest

from planner.explain import hourly_quotas, shared_zones, truck_waits
from planner.model.pins import Booking
from planner.studies.stress.outcome import Upsets, outcome_conclusion
from planner.studies.stress.simulate import simulate
from tests.engine.studies.cases import at, priced, stressed, terminal, visit

CALM = Upsets(weeks=30, eta_spread_h=0, handling_spread=0)
HORIZONS = pytest.mark.parametrize("horizon", ["dated", "repeating"])
MORNINGS = [1, 3] + [1] * 22


@HORIZONS
def test_trucks_come_by_popularity(horizon):
    outcome = stressed(terminal({"popularity": MORNINGS}), visit("A", 0, 3, 5000), horizon=horizon)

    assert outcome.gate.arrivals.p50[:4] == pytest.approx([1000, 3000, 1000, 0], rel=0.03)


@HORIZONS
def test_a_plan_answers_for_what_it_adds_to_the_other_trucks_wait(horizon):
    # 25 others an hour leave 25 of the lane. 75 of ours an hour for 10 h pile up 500, and these
    # take 20 h to go: 7,500 truck hours. Ours stand behind 250 on average, which takes 5 h.
    gate = {"trucks_per_lane_h": 50, "erlang_k": 1000, "other_trucks_per_week": 25 * 168}
    problem, plan = priced(terminal(gate), [visit("A", 0, 10, 750)], horizon)

    outcome, waits = simulate(problem, plan, CALM), truck_waits(plan, problem)

    assert outcome.truck_wait_hours.mean == pytest.approx(7500, rel=0.05)
    assert outcome.truck_wait_hours.planned == pytest.approx(7500, rel=0.05)
    assert [outcome.minutes_a_truck.mean, waits.average] == pytest.approx([300, 300], rel=0.04)
    assert (waits.worst, waits.worst_hour) == (pytest.approx(570, rel=0.03), 9)


def test_a_jam_is_followed_for_as_long_as_other_trucks_feel_it():
    # The lane has 1 an hour to spare, so 600 trucks take 600 h to work off.
    gate = {"trucks_per_lane_h": 2, "erlang_k": 1000, "other_trucks_per_week": 168}

    outcome = stressed(terminal(gate), visit("A", 0, 6, 606))

    assert outcome.truck_wait_hours.mean == pytest.approx(600 * 606 / 2, rel=0.05)


def test_a_plan_with_no_trucks_adds_nothing_and_all_plans_meet_the_same_other_trucks():
    site = terminal({"trucks_per_lane_h": 30, "other_trucks_per_week": 25 * 168})

    none = stressed(site, visit("A", 0, 400, 0, discharge_teu=100), weeks=3)
    some = stressed(site, visit("A", -200, -190, 50, eta=400), weeks=3)

    assert none.truck_wait_hours.p90 == 0 < some.truck_wait_hours.mean
    assert max(none.gate.queue.p50) > 0
    assert some.gate.arrivals.p50[200:500] == none.gate.arrivals.p50[:300]


@HORIZONS
def test_a_zone_fills_as_the_trucks_really_come(horizon):
    # A is whole until it sails at 15, by when half of B's trucks are due.
    visits = (visit("A", 0, 10, 500), visit("B", 10, 20, 400))

    def peak(**rules):
        site = terminal(rules={"yard_fill": "gradual"} | rules, capacity_teu=700)
        return stressed(site, *visits, horizon=horizon, weeks=200)

    by_truck, by_rail, reserved = peak(), peak(truck_share=0), peak(yard_fill="reserved")

    # The deviation of 400 tosses is 10.
    assert by_truck.zones[0].peak_teu.mean == pytest.approx(700, abs=3)
    assert by_truck.zones[0].peak_teu.p90 == pytest.approx(713, abs=4)
    assert by_truck.zones[0].overflow_chance == pytest.approx(0.48, abs=0.12)
    assert "but seldom by more than" in outcome_conclusion(by_truck)
    assert (by_rail.zones[0].peak_teu.p90, by_rail.zones[0].overflow_chance) == (700, 0)
    assert reserved.zones[0].peak_teu.mean == 900


def test_filling_the_yard_reports_each_week_so_that_a_long_test_is_not_taken_for_stuck():
    site, seen = terminal(rules={"yard_fill": "gradual"}), []

    simulate(*priced(site, [visit("A", 0, 10, 50)]), CALM, seen.append)

    assert seen[CALM.weeks :] == [1] * CALM.weeks


def test_each_part_and_another_weeks_load_fill_their_own_zones():
    site = terminal(rules={"yard_fill": "gradual", "max_zones_per_call": 2})
    site = site.model_copy(
        update={"zones": (*site.zones, site.zones[0].model_copy(update={"name": "Y 1"}))}
    )
    call, decided = visit("A", 0, 10, 500)
    parts = [{"zone": "Z", "teu": 499.5}, {"zone": "Y\u00a0 1", "teu": 0.5}]
    problem, plan = priced(site, [(call, decided | {"zones": parts})])
    cargo = {"zone": "Y 1", "load_teu": 70, "trucks": 70, "window": (at(0), at(5))}
    booking = Booking(label="X", berth=None, work_starts=at(40), departure=at(50), **cargo)

    outcome = simulate(replace(problem, bookings=(booking,)), plan, CALM)

    assert [part.zone for part in plan.calls[0].zones] == ["Z", "Y 1"]
    assert [zone.peak_teu.p90 for zone in outcome.zones] == [499.5, 70.5]


@HORIZONS
def test_without_other_trucks_the_minutes_are_the_plans_truck_hours(horizon):
    problem, plan = priced(terminal({"trucks_per_lane_h": 50}), [visit("A", 0, 10, 700)], horizon)

    assert truck_waits(plan, problem).average * 700 / 60 == pytest.approx(
        plan.truck_wait_hours, rel=0.001
    )


def test_a_truck_left_in_line_at_closing_time_waits_for_the_morning():
    # Of 20 trucks in the last hour, the first 10 wait a quarter of an hour on average. The others
    # come at 23:45 and are served at 06:30.
    night = {"days": ["tue"], "from": 0, "to": 6, "lanes": 0}
    gate = {"trucks_per_lane_h": 10, "queue": "fluid", "overtime_h": 0, "shifts": [night]}
    problem, plan = priced(terminal(gate), [visit("A", 23, 24, 20)])

    assert truck_waits(plan, problem).worst == pytest.approx((15 + 405) / 2, rel=0.01)


def test_quotas_are_whole_trucks_in_open_hours_that_add_up():
    lunch = {"days": ["mon"], "from": 2, "to": 3, "lanes": 0}
    site = terminal({"popularity": MORNINGS, "shifts": [lunch]})
    visits = [visit("A", 0, 4, 101.6), visit("Few", 24, 124, 3), visit("None", 0, 200, 0)]

    many, few = hourly_quotas(*priced(site, visits))

    assert [(hour.hour, trucks) for hour, trucks in many.hours] == [(0, 20), (1, 62), (3, 20)]
    assert sorted(trucks for _, trucks in few.hours) == [0] * 97 + [1] * 3


def test_ships_share_a_zone_only_while_both_are_worked():
    problem, plan = priced(terminal(), [visit("A", 0, 10, 500), visit("B", 0, 15, 100)])
    cargo = {"label": "X", "berth": "B", "load_teu": 1, "work_starts": at(14), "departure": at(30)}
    bookings = (Booking(zone="Z", **cargo), Booking(zone="Y", **cargo))

    assert shared_zones(plan, problem) == []
    assert shared_zones(plan, replace(problem, bookings=bookings)) == [
        ("Z", 14, 15, ("A", "X")),
        ("Z", 15, 16, ("X", "B")),
    ]
