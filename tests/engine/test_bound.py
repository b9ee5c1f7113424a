"""The lower bound that counts the yard: by hand, and against the best plans of random cases."""

import math
from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np
import pytest

from planner import Search, make_problem, solve
from planner.model.pins import Booking, Pin, Promise
from planner.pricing.tabulate import tabulate
from planner.search.bound import ascent, whole
from planner.search.bound.holds import least_holds
from planner.search.bound.rulers import STEPS, measured
from planner.search.bound.tabulate import open_market
from planner.search.budget import Budget, Meter
from planner.studies.capacity import passed_on
from planner.studies.figures import Figures
from planner.studies.grid import Capacity, scaled
from tests.engine.crowded_problems import crowded_problem, with_a_past
from tests.engine.exhaustive import best_outcome
from tests.engine.problems import at, call, terminal
from tests.engine.quay_problems import quay


def yard_bound(problem, rounds=200):
    """With no plan to stop at, so that nothing hides a bound that is too high."""
    market = open_market(tabulate(problem), problem.terminal.rules.arrival_shape, 100)
    endless = Budget(Meter(lambda: False, 0), math.inf, 1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ascent, "MOST_ROUNDS", rounds)
        return ascent.raised(*market, math.inf, endless, math.inf)


def best_found(problem, evaluations=10_000):
    return solve(problem, Search(evaluations=evaluations, threads=1))["integrated"]


def problem_of(site, calls, pins=None, bookings=(), **period):
    pins = {f"{name}||1": pin for name, pin in (pins or {}).items()}
    return replace(make_problem(site, calls, **period), pins=pins, bookings=bookings)


# Each is worked for 6 h from a near zone, and needs a window of 6 h. So the berths' bound is 6 for
# one of them, and 12 for the two at two berths.
A, B = call("A", 10, load=600, loa_m=200), call("B", 10, load=600, loa_m=200)
C = call("C", 16, load=600)
SPLIT, GRADUAL = {"max_zones_per_call": 2}, {"yard_fill": "gradual"}
LAST_WEEK = Booking(
    label="Last week",
    berth=None,
    work_starts=at(15),
    departure=at(20),
    zone="Z1",
    load_teu=500,
    window=(at(-9), at(0)),
)
FARTHER = {
    # Only Z2 takes the load, and it is twice as far: 12 h.
    "far zone": (problem_of(terminal(zones=[400, 600]), [A]), 12),
    # 400 TEU at a ratio of 1 and 200 at 2 make 4/3: 8 h.
    "split": (problem_of(terminal(zones=[400, 600], rules=SPLIT), [A]), 8),
    # The halves lie 600 m apart, so 400 m are left beside her 200. The mean distance is 100 + 200.
    "along the quay": (problem_of(quay(zones=[300, 300], marks=[0, 600], rules=SPLIT), [A]), 18),
    # Her hull begins 100 m from the zone's mark, which doubles the distance.
    "pinned position": (problem_of(quay(), [A], {"A": Pin(berth="B1", position_m=100)}), 12),
    "pinned zone": (problem_of(terminal(zones=[600, 600]), [A], {"A": Pin(zone="Z2")}), 12),
    # C is due as A leaves. Her cargo comes while A's is still there, and so goes to Z2: 6 + 12.
    "one after the other": (problem_of(terminal(zones=[1000, 1000]), [A, C]), 18),
}
# Here the one zone takes one load at a time. The last number is the hour at which B can berth.
IN_TURN = {
    # A leaves at 16, and B then receives until 22: 6 + 18.
    "plain": (problem_of(terminal(2, [1000]), [A, B]), 24, 22),
    # As that, and B then waits for the lead: 6 + 22.
    "lead": (problem_of(terminal(2, [1000], {"cutoff_lead_h": 4}), [A, B]), 28, 26),
    # B's window cannot open before 20: 6 + 22.
    "listed hours": (problem_of(terminal(2, [1000], {"opening_hours": [4, 20]}), [A, B]), 28, 26),
    # The gate needs 12 h for a load's trucks: 6 + 24.
    "slow gate": (problem_of(terminal(2, [1000], gate={"trucks_per_lane_h": 50}), [A, B]), 30, 28),
    # There is room from 20. She receives until 26, and leaves at 32.
    "booked": (problem_of(terminal(zones=[1000]), [B], bookings=(LAST_WEEK,)), 22, 26),
    # As that, but her first 500 TEU fit beside last week's. So her window opens 5 h sooner.
    "gradual": (problem_of(terminal(1, [1000], GRADUAL), [B], bookings=(LAST_WEEK,)), 17, 21),
    # A holds the zone from 0 to 26. B receives until 32: 16 + 28.
    "pinned window": (
        problem_of(terminal(2, [1000]), [A, B], {"A": Pin(window=(at(0), at(20)))}),
        44,
        32,
    ),
    # A leaves at 172, which is hour 4. B is due at 2, and receives until 10: 6 + 14.
    "round the week": (
        problem_of(
            terminal(2, [1000]),
            [call("A", 166, load=600), call("B", 2, load=600)],
            horizon="repeating",
        ),
        20,
        10,
    ),
}


@pytest.mark.parametrize("name", FARTHER)
def test_the_bound_counts_the_way_to_zones_with_room(name):
    problem, hours = FARTHER[name]

    plan = best_found(problem)

    assert (plan.feasible, plan.vessel_hours) == (True, pytest.approx(hours, abs=1e-3))
    assert 0.98 * hours < yard_bound(problem) <= hours + 1e-6


@pytest.mark.parametrize("name", IN_TURN)
def test_the_bound_counts_the_wait_for_room_in_the_yard(name):
    problem, hours, berths_at = IN_TURN[name]

    plan = best_found(replace(problem, pins=problem.pins | {"B||1": Pin(not_before=at(berths_at))}))

    assert (plan.feasible, plan.vessel_hours) == (True, pytest.approx(hours))
    assert 0.98 * hours < yard_bound(problem) <= hours + 1e-6


def test_a_run_reports_it_for_each_plan_and_the_same_each_time():
    problem, hours = FARTHER["one after the other"]

    first, again = (solve(problem, Search(evaluations=150_000, threads=1)) for _ in range(2))

    assert first == again
    assert 0.9 * hours < first["integrated"].lower_bound <= hours
    assert first["sequential"].lower_bound == first["integrated"].lower_bound


def test_a_plan_that_passes_to_a_larger_yard_leaves_its_bound_behind():
    problem, hours = FARTHER["far zone"]
    small, large = Capacity(yard_teu=1000, gate_per_h=100), Capacity(yard_teu=2000, gate_per_h=100)
    held_up = replace(scaled(problem, large), pins={"A||1": Pin(not_before=at(30))})
    plans = {
        small: best_found(problem, 50_000),
        large: best_found(held_up).model_copy(update={"lower_bound": 6}),
    }
    done = {capacity: Figures.of(plan) for capacity, plan in plans.items()}

    adopted = passed_on(problem, small, done, plans.__getitem__)[large]

    assert (plans[small].lower_bound, adopted.vessel_hours, adopted.lower_bound) == (
        hours,
        hours,
        6,
    )


def test_it_is_not_computed_where_the_berths_bound_meets_the_plan(monkeypatch):
    problem = problem_of(terminal(2, [1200]), [A, B])
    best_found(problem, 10)  # The warm-up opens a market.
    monkeypatch.delattr(whole, "open_market")

    assert best_found(problem, 50_000).lower_bound == 12


def test_a_window_that_is_past_or_promised_is_exempt_from_some_rules():
    site = terminal(2, [1000], {"opening_hours": [4]})
    short = Pin(window=(at(16), at(17)), phase="received")
    promise = Promise(window=(at(16), at(22)), zone="Z1", price=0)
    unlisted = Pin(promise=promise)
    no_trucks = B.model_copy(update={"truck_share": 0})

    # A leaves at 16. A new window for B would open at 28.
    for pin, hours in ((short, 6 + 13), (unlisted, 6 + 18)):
        problem = problem_of(site, [A, no_trucks], {"B": pin})
        assert best_found(problem).vessel_hours == hours
        assert yard_bound(problem) <= hours + 1e-6


def test_with_rush_hours_and_two_peaks_a_load_counts_only_from_its_close():
    def hold(shape):
        rules, gate = GRADUAL | {"arrival_shape": shape}, {"popularity": [1, 9] * 12}
        tables = tabulate(problem_of(terminal(rules=rules, gate=gate), [A]))
        return [hours.item() for hours in least_holds(tables, shape, np.array([[10]]))]

    assert (hold((2, 2)), hold((0.5, 0.5))) == ([4, 10], [10, 10])


def test_what_fits_into_a_zone_measures_at_most_1_on_every_ruler():
    cuts = np.array(list(combinations_with_replacement(range(0, 101, 2), 3)))
    shares = np.diff(cuts, prepend=0, append=100) / 100

    assert measured(shares, STEPS).sum(axis=1).max(axis=0) == pytest.approx(1)


# Here and below, the other seeds give problems with no plan, for which any bound is true.
@pytest.mark.parametrize("seed", [1, 2, 4, 7, *range(9, 16)])
def test_no_plan_of_a_tiny_case_is_under_the_bound(seed):
    problem = crowded_problem(seed, tiny=True)

    best = best_outcome(problem)

    assert yard_bound(problem) <= best.vessel_hours + 1e-6


@pytest.mark.parametrize("past", [False, True])
@pytest.mark.parametrize("seed", [0, 4, 5, 6, 8, 10, 11, 13, 14, 15])
def test_no_plan_found_with_split_loads_bookings_and_pins_is_under_the_bound(seed, past):
    problem = with_a_past(crowded_problem(seed), seed) if past else crowded_problem(seed)

    plan = best_found(problem)

    assert plan.feasible
    assert yard_bound(problem) <= plan.vessel_hours + 1e-6
