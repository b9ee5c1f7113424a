"""What the stress test reports, on weeks whose answers are known."""

import math
from dataclasses import replace
from statistics import NormalDist

import pytest

from planner import InputError, Search, check, make_problem, solve
from planner.model.pins import Booking
from planner.model.plan import Decisions
from planner.studies.gate_strain import gate_load
from planner.studies.stress.outcome import Upsets, as_percent
from planner.studies.stress.simulate import problem_behind, simulate
from tests.engine.studies.cases import at, priced, stressed, terminal, visit
from tests.support.samples import GOLDEN, golden_calls, golden_terminal, reference_week

CALM = Upsets(weeks=40, eta_spread_h=0, handling_spread=0)
SLOW_GATE = {"trucks_per_lane_h": 50, "erlang_k": 1000}


@pytest.mark.parametrize("horizon", ["dated", "repeating"])
def test_with_an_idle_gate_and_no_spreads_the_plan_comes_true(horizon):
    site = terminal(rules={"mooring_h": 1}, unavailable=[{"from": at(40), "to": at(50)}])
    visits = (
        visit("Behind last week's", 0, 2, 100, priority=3),
        visit("Before the closure", 10, 50, 900, eta=35),
        visit("No exports", 0, 60, 0, eta=55, discharge_teu=300),
        visit("Into next week", 100, 160, 1500),
    )

    hours = stressed(site, *visits, horizon=horizon).vessel_hours

    assert hours.planned == 3 * (2 if horizon == "dated" else 8) + 25 + 9 + 16
    assert [hours.mean, hours.p50, hours.p90] == pytest.approx([hours.planned] * 3, abs=0.01)


@pytest.mark.parametrize(("horizon", "opens"), [("dated", 0), ("repeating", 0), ("repeating", -6)])
def test_a_jam_delays_the_ship_or_else_leaves_boxes_behind(horizon, opens):
    # 1,000 trucks in 10 hours at 50 an hour: half are still outside, for 10 hours more.
    site = terminal(SLOW_GATE, {"teu_per_box": 2})

    outcome = stressed(site, visit("A", opens, opens + 10, 1000), horizon=horizon)

    (call,) = outcome.calls
    assert outcome.vessel_hours.mean == pytest.approx(10 + 10, abs=0.1)
    assert outcome.truck_wait_hours.mean == pytest.approx(500 * 20 / 2, rel=0.02)
    assert call.missed_boxes.mean == outcome.missed_boxes.mean == pytest.approx(250, abs=2)
    assert call.gate_delay_chance == 1
    peak = max(outcome.gate.queue.p50)
    assert outcome.gate.first_hour + outcome.gate.queue.p50.index(peak) == opens + 9
    assert peak == pytest.approx(500, abs=3)


def test_arrivals_have_the_terminals_shape_and_a_band_around_it():
    site = terminal(rules={"arrival_shape": (1.29, 3.25)})
    problem, plan = priced(site, [visit("A", 0, 10, 5000)])

    band = simulate(problem, plan, CALM).gate.arrivals

    assert band.p50 == pytest.approx(plan.profile.arrivals, rel=0.05, abs=6)
    assert all(band.p10[hour] < plan.profile.arrivals[hour] < band.p90[hour] for hour in range(9))


def test_an_early_ship_waits_for_its_cut_off_and_a_late_one_overfills_the_zone():
    # The zone holds one load. B's window opens two hours, or one deviation, after A should sail.
    visits = (visit("A", 0, 10, 100, latest_departure=at(13)), visit("B", 13, 100, 100))

    outcome = stressed(terminal(capacity_teu=150), *visits, weeks=1500, eta_spread_h=2)

    mean_earliness_h, late = 2 / math.sqrt(2 * math.pi), NormalDist(sigma=2).cdf
    assert outcome.vessel_hours.mean == pytest.approx(2 * (1 + mean_earliness_h), rel=0.05)
    assert outcome.zones[0].overflow_chance == pytest.approx(late(-2), abs=0.025)
    first = next(call for call in outcome.calls if call.vessel == "A")
    assert first.deadline_chance == outcome.zones[0].overflow_chance
    assert first.late_chance == pytest.approx(late(-4), abs=0.012)


def test_uneven_handling_is_as_planned_on_average_and_hits_the_long_call_most():
    visits = (
        visit("Short", 0, 10, 0, discharge_teu=100),
        visit("Long", 0, 50, 0, discharge_teu=1e4),
    )

    outcome = stressed(terminal(), *visits, weeks=1500, handling_spread=0.1)

    assert outcome.vessel_hours.mean == pytest.approx(101, abs=1)
    assert outcome.vessel_hours.p90 == pytest.approx(101 + 1.28 * 10, abs=1.5)
    assert [call.vessel for call in outcome.calls] == ["Long", "Short"]


def test_plans_that_are_compared_face_the_same_weeks():
    site, upsets = terminal(SLOW_GATE), {"eta_spread_h": 3, "handling_spread": 0.2}
    same = visit("Same", 100, 110, 400)

    one, other, reseeded = (
        stressed(site, visit("Moved", opens, 20, 400), same, seed=seed, **upsets)
        for opens, seed in [(0, 1), (14, 1), (0, 2)]
    )

    def of_same(outcome):
        return [call for call in outcome.calls if call.vessel == "Same"], outcome.gate.queue.p90[
            100:
        ]

    assert of_same(one) == of_same(other) != of_same(reseeded)
    assert other.truck_wait_hours.mean > 2 * one.truck_wait_hours.mean


def test_another_weeks_booking_takes_gate_and_yard():
    problem, plan = priced(terminal(SLOW_GATE, capacity_teu=1050), [visit("A", 10, 12, 60)])
    cargo = {"zone": "Z", "load_teu": 1000, "trucks": 1000, "window": (at(0), at(10))}
    booking = Booking(label="X", berth="B", work_starts=at(40), departure=at(50), **cargo)

    outcome = simulate(replace(problem, bookings=(booking,)), plan, CALM)

    # The booked trucks keep the lane until hour 20, and then ours take 1.2 hours.
    assert outcome.vessel_hours.mean == pytest.approx(21.2 - 12 + 0.6, abs=0.1)
    assert outcome.zones[0].overflow_chance == 1


@pytest.mark.parametrize("name", ["dated", "repeating", "queue-over-sunday"])
def test_the_queue_model_holds_at_a_gate_with_shifts(name):
    site, calls = golden_terminal("weekday-gate"), golden_calls("weekday-gate")
    text = (GOLDEN / "weekday-gate" / f"{name}.json").read_text()
    plan = check(site, calls, Decisions.model_validate_json(text))

    waiting = simulate(problem_behind(site, calls, plan), plan, CALM).truck_wait_hours

    assert waiting.planned == pytest.approx(waiting.mean, rel=0.15)


def test_the_queue_model_holds_on_a_reference_week_below_95_percent():
    site, calls = reference_week()
    tight = make_problem(site, calls, horizon="repeating")
    gate = site.gate.model_copy(update={"trucks_per_lane_h": 55})
    problem = replace(tight, terminal=site.model_copy(update={"gate": gate}))
    plan = solve(problem, Search(evaluations=30_000, threads=1))["integrated"]

    waiting = simulate(problem, plan, CALM).truck_wait_hours

    trucks = sum(call.load_teu for call in calls) / 1.8
    assert [gate_load(tight), gate_load(problem)] == pytest.approx(
        [trucks / 168 / 102, trucks / 168 / 110]
    )
    assert waiting.planned == pytest.approx(waiting.mean, rel=0.15)


def test_a_long_plans_gate_load_is_that_of_its_busiest_seven_days():
    calls = [visit(str(hour), 0, hour, 2100)[0] for hour in (10, 400, 450, 500)]

    assert gate_load(make_problem(terminal(SLOW_GATE), calls)) == pytest.approx(6300 / 8400)


def test_a_stopped_simulation_says_how_many_weeks_it_has():
    seen = []

    outcome = simulate(
        *priced(terminal(), [visit("A", 0, 10, 50)]), CALM, seen.append, lambda: len(seen) == 3
    )

    assert (outcome.weeks, seen) == (3, [1 / 40, 2 / 40, 3 / 40])


def test_too_many_trucks_are_refused():
    with pytest.raises(InputError, match="at most 5,000,000 trucks"):
        stressed(terminal(rules={"teu_per_truck": 0.1}), visit("A", 0, 10, 6e5, hours={"B": 1}))


def test_a_chance_is_never_rounded_to_certainty():
    shown = ["0%", "under 1%", "50%", "over 99%", "100%"]

    assert [as_percent(chance) for chance in (0, 0.004, 0.5, 0.996, 1)] == shown
