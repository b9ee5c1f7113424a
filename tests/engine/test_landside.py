"""Split loads, a gradual fill, other trucks and listed hours, on cases worked out by hand."""

import pytest

from planner import InputError, Search, check, make_problem, solve
from planner.model.parts import Part
from planner.model.pins import Booking, Pin, Promise
from tests.engine.problems import GOLDEN, at, call, terminal
from tests.engine.test_golden import priced as golden_plan
from tests.engine.test_quay import best, priced, rules

SPLIT = {"max_zones_per_call": 3}
WINDOW = {"window_opens": at(0), "window_closes": at(10)}


def parts(one):
    return {part.zone: part.teu for part in one.zones} or {one.zone: one.load_teu}


def in_zones(**teu):
    return [{"zone": zone, "teu": amount} for zone, amount in teu.items()]


def test_the_broken_golden_plan_is_told_its_faults():
    _, _, plan = golden_plan(GOLDEN / "landside" / "broken.json")

    told = " ".join(problem.message for problem in plan.problems)
    assert set(rules(plan)) == {"yard", "window", "cutoff"}
    assert "Zone C holds" in told
    assert "and opening_hours are 00:00 and 06:00" in told
    assert "and cutoff_hours are 12:00 and 16:00" in told


@pytest.mark.parametrize("mode", ["fixed", "sequential", "integrated"])
def test_a_load_fills_the_nearest_zone_and_leaves_no_crumb(mode):
    plan = best(terminal(zones=[990, 500], rules=SPLIT), call("A", 20, load=1000), mode=mode)

    assert (plan.feasible, plan.calls[0].zone, parts(plan.calls[0])) == (
        True,
        "Z1",
        {"Z1": 950, "Z2": 50},
    )


def test_a_load_passes_small_zones_by_if_they_would_use_up_its_parts():
    site = terminal(zones=[100, 100, 500, 500], rules={"max_zones_per_call": 2})

    plan = best(site, call("A", 20, load=1000), mode="fixed")

    assert parts(plan.calls[0]) == {"Z3": 500, "Z4": 500}


def test_a_load_beyond_its_largest_zones_is_proved_impossible_and_the_cure_works():
    big = call("A", 20, load=1100)

    plan = best(terminal(zones=[500] * 3, rules={"max_zones_per_call": 2}), big)

    assert plan.problems[0].message == "A loads 1,100 TEU, and the 2 largest zones hold 1,000."
    assert plan.problems[0].cure.endswith("or raise max_zones_per_call to 3.")
    assert best(terminal(zones=[500] * 3, rules=SPLIT), big).feasible


@pytest.mark.parametrize(
    ("made", "message"),
    [
        ({"zones": in_zones(Z1=300, Z2=199)}, "hold 499 TEU together, and it loads 500"),
        ({"zones": in_zones(Z1=250) * 2}, "list Z1 twice"),
        ({"zones": in_zones(Z1=300, Z9=200)}, "has no zone Z9"),
        ({"zones": in_zones(Z1=500), "zone": "Z2"}, "which is not among its zones"),
    ],
)
def test_parts_that_are_no_load_are_refused(made, message):
    with pytest.raises(InputError, match=message):
        priced(terminal(zones=[900] * 2, rules=SPLIT), (call("A", 10, load=500), WINDOW | made))


def test_a_gradual_fill_holds_what_has_come_for_this_week_and_for_another():
    site = terminal(rules={"yard_fill": "gradual", "max_window_h": 10, "min_window_h": 10})
    other = Booking(
        label="Other",
        berth=None,
        work_starts=at(4),
        departure=at(5),
        window=(at(2), at(4)),
        zone="Z1",
        load_teu=40,
        zones=(Part(zone="Z1", teu=20), Part(zone="Gone", teu=20)),
    )

    plan = best(site, call("A", 10, load=200), bookings=(other,))

    assert plan.profile.yard_teu["Z1"][:13] == (
        20,
        40,
        70,
        100,
        120,
        120,
        140,
        160,
        180,
        200,
        200,
        200,
        0,
    )
    assert plan.teu_days == pytest.approx(1500 / 24, abs=1e-3)


def test_pinned_and_promised_parts_are_scaled_with_the_load():
    site = terminal(zones=[900] * 3, rules=SPLIT)
    were = {"zone": "Z2", "zones": (Part(zone="Z2", teu=300), Part(zone="Z3", teu=100))}
    promise = Promise(window=(at(0), at(10)), price=1000, **were)

    for pin in (Pin(**were), Pin(promise=promise)):
        plan = best(site, call("A", 10, load=800), pins={"A": pin})
        assert parts(plan.calls[0]) == {"Z2": 600, "Z3": 200}


def test_a_plan_answers_only_for_the_waiting_that_it_adds():
    # Others bring 90 trucks an hour. With 20 more for ten hours, the line grows to 100 and then
    # takes ten hours to go.
    site = terminal(gate={"other_trucks_per_week": 90 * 168})

    plan = priced(site, (call("A", 10, load=200), WINDOW | {"zone": "Z1"}))

    assert plan.truck_wait_hours == pytest.approx(1000)
    assert set(plan.profile.other_trucks) == {90}


def test_other_trucks_count_toward_the_week_and_may_not_fill_it():
    site = terminal(gate={"other_trucks_per_week": 16_000})

    plan = best(site, call("A", 10, load=800), horizon="repeating")

    assert plan.problems[0].message.startswith(
        "The week brings 800 export trucks and 16,000 others"
    )
    with pytest.raises(ValueError, match="the gate serves only 16,800 trucks in a week"):
        terminal(gate={"other_trucks_per_week": 16_800})


def test_the_fixed_window_is_the_nearest_that_the_clock_allows():
    site = terminal(rules={"opening_hours": [0, 8], "cutoff_hours": [16], "fixed_window_h": 30})

    one = best(site, call("A", 60, load=100), mode="fixed").calls[0]

    assert (one.window_opens.replace(tzinfo=None), one.window_closes.replace(tzinfo=None)) == (
        at(8),
        at(40),
    )


def test_a_held_call_waits_for_a_listed_opening_and_close_but_a_pinned_window_need_not():
    site, late = (
        terminal(rules={"opening_hours": [8], "cutoff_hours": [16]}),
        call("A", 10, load=100),
    )

    held = best(site, late, pins={"A": Pin(opens_from=at(9))})
    pinned = best(site, late, pins={"A": Pin(window=(at(1), at(9)))})

    assert (held.feasible, held.calls[0].planned_berthing.replace(tzinfo=None)) == (True, at(40))
    assert (pinned.feasible, check(site, [late], pinned).feasible) == (True, True)


def test_the_papers_algorithm_refuses_split_loads():
    with pytest.raises(InputError, match="cannot split it"):
        solve(make_problem(terminal(rules=SPLIT), [call("A", 9, 10)]), Search(engine="paper"))
