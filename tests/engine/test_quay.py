"""A quay's rules, on cases small enough to work out by hand."""

from dataclasses import replace

import pytest

from planner import Decisions, InputError, Search, Terminal, check, make_problem, solve
from planner.explain import why_lines
from planner.model.pins import Booking, Pin
from tests.engine.problems import at, call, terminal
from tests.engine.quay_problems import quay, tide

QUICK = Search(evaluations=8000, threads=1)
DEEP_END = [
    {"name": "Shallow", "from_m": 0, "to_m": 300, "max_draft_m": 10},
    {"name": "Deep", "from_m": 300, "to_m": 600},
]


def ship(name, eta_h, hours, loa_m=200, **more):
    """With one crane, or none, she is worked for `hours`."""
    return call(name, eta_h, discharge=100 * hours, loa_m=loa_m, **more)


def priced(site, *entries, horizon="dated"):
    """Each entry is a call and its decisions. They come in the order given."""
    decisions = [
        {"vessel": one.vessel, "berth": "B1", "planned_berthing": at(0), "order": 10 * turn} | made
        for turn, (one, made) in enumerate(entries, 1)
    ]
    calls = [one for one, _ in entries]
    return check(site, calls, Decisions(start=at(0), horizon=horizon, calls=decisions))


def best(site, *calls, horizon="dated", pins=None, bookings=(), mode="integrated"):
    problem = make_problem(site, calls, horizon=horizon, start=at(0).date())
    pins = {f"{name}||1": pin for name, pin in (pins or {}).items()}
    return solve(replace(problem, pins=pins, bookings=bookings), QUICK, mode=mode)[mode]


def stays(plan):
    def hour(moment):
        return round((moment - plan.start).total_seconds() / 3600, 2)

    return {one.vessel: (hour(one.work_starts), hour(one.departure)) for one in plan.calls}


def rules(plan):
    return [breach.rule for breach in plan.problems]


def test_hulls_clash_within_the_clearance_and_then_wait_for_the_changeover():
    site = quay(rules={"clearance_m": 30, "changeover_h": 1})
    first = (ship("A", 0, 10), {"position_m": 0})

    beside, too_near = (
        priced(site, first, (ship("B", 1, 2), {"position_m": m})) for m in (230, 229)
    )

    assert (stays(beside)["B"], stays(too_near)["B"]) == ((1, 3), (11, 13))


def test_the_order_and_not_the_time_says_who_goes_first():
    late, early = (ship("Late", 5, 2), {"position_m": 0}), (ship("Early", 0, 2), {"position_m": 0})

    plan = priced(quay(), late, early)

    assert stays(plan) == {"Late": (5, 7), "Early": (7, 9)}
    assert [one.order for one in plan.calls] == [1, 2]


def test_without_an_order_the_lower_position_goes_first():
    made = {"order": None}

    plan = priced(
        quay(), (ship("A", 0, 2), made | {"position_m": 100}), (ship("B", 0, 3), {"position_m": 0})
    )

    assert stays(plan) == {"B": (0, 3), "A": (3, 5)}


@pytest.mark.parametrize(
    ("made", "message"),
    [
        ({"cranes": 1}, "has no position_m"),
        ({"position_m": 0}, "takes 1 to 2 cranes at B1, none is given"),
        ({"position_m": 0, "cranes": 3}, "takes 1 to 2 cranes at B1, not 3"),
        ({"position_m": 0, "cranes": 1, "order": 10}, "A and B have the same order at B1"),
    ],
)
def test_a_place_that_cannot_be_priced_is_refused(made, message):
    with pytest.raises(InputError, match=message):
        priced(
            quay(cranes=4),
            (ship("A", 0, 2), {"position_m": 0, "cranes": 1}),
            (ship("B", 0, 2), made),
        )


def test_a_quay_needs_lengths_and_says_when_it_has_guessed_one():
    with pytest.raises(InputError, match=r"no loa_m for A\. Give the lengths, or set"):
        make_problem(quay(), [ship("A", 0, 2, None)])

    plan = best(quay(rules={"default_loa_m": 250}, max_loa_m=200), ship("A", 0, 2, None))

    assert (plan.feasible, plan.calls[0].loa_m, plan.calls[0].loa_estimated) == (True, 250, True)
    assert plan.warnings == ("No length is given for A. The plan takes 250 m.",)


def test_a_deep_ship_keeps_off_a_shallow_section():
    site, deep = quay(sections=DEEP_END), ship("A", 0, 2, draft_m=12)

    plan = priced(site, (deep, {"position_m": 299}))

    assert "it draws 12 m and section Shallow takes 10 m" in plan.problems[0].message
    assert priced(site, (deep, {"position_m": 300})).feasible
    assert best(site, deep, mode="fixed").calls[0].position_m == 300
    assert best(site, ship("Long", 0, 2, 301, draft_m=12)).verdict == "impossible"


def test_a_call_that_is_allowed_one_section_has_its_middle_there():
    plan = best(quay(sections=DEEP_END), ship("A", 0, 2, 400, allowed_berths=["Deep"]))

    assert (plan.feasible, plan.calls[0].position_m >= 100) == (True, True)


def test_a_later_call_works_sooner_only_if_its_cranes_are_free_throughout():
    site, first = quay(cranes=2), (ship("A", 4, 4), {"position_m": 0, "cranes": 2})

    short, long = (
        priced(site, first, (ship("B", 0, h), {"position_m": 300, "cranes": 1})) for h in (4, 5)
    )

    assert (stays(short)["B"], stays(long)["B"]) == ((0, 4), (6, 11))


def test_in_step_5_no_ship_starts_before_its_planned_berthing():
    # The gate delays A from 10 to 12, which would leave the crane to B from 9 to 11.
    site = quay(cranes=1, rules={"distance_effect": 0})
    window = {"zone": "Z1", "window_opens": at(4), "window_closes": at(10)}

    plan = priced(
        site,
        (call("A", 10, load=800, loa_m=200), {"position_m": 0, "cranes": 1} | window),
        (ship("B", 9, 2), {"position_m": 300, "cranes": 1}),
    )

    assert stays(plan) == {"A": (12, 20), "B": (20, 22)}


def test_cranes_and_closures_reach_across_the_end_of_a_repeating_week():
    closed = [{"from": at(166), "to": at(172), "from_m": 400}]
    entries = [
        (ship("First", 0, 2), {"position_m": 200, "cranes": 2}),
        (ship("Shut out", 1, 1), {"position_m": 400, "cranes": 1}),
        (ship("Last", 165, 4), {"position_m": 0, "cranes": 1}),
    ]

    plan = priced(quay(cranes=2, unavailable=closed), *entries, horizon="repeating")

    assert stays(plan) == {"First": (1, 2), "Shut out": (4, 5), "Last": (165, 169)}
    assert plan.feasible


def test_a_week_that_a_third_run_would_move_is_overfull():
    plan = priced(
        quay(),
        (ship("A", 0, 100), {"position_m": 0}),
        (ship("B", 1, 70), {"position_m": 100}),
        horizon="repeating",
    )

    assert rules(plan) == ["berth_week"]
    assert plan.verdict == "none_found"
    assert best(quay(), ship("A", 0, 100), ship("B", 1, 70), horizon="repeating").feasible


def test_more_metre_hours_than_the_week_has_is_proved():
    plan = best(quay(), *(ship(name, 0, 100, 350) for name in "ABC"), horizon="repeating")

    assert (
        plan.problems[0].message
        == "The week's calls fill at least 625 m of B1 on average, and it is 600 m long."
    )


def test_a_deep_ship_waits_for_the_tide_both_ways_and_her_load_stays_meanwhile():
    window = {"position_m": 0, "zone": "Z1", "window_opens": at(-7), "window_closes": at(3)}
    site, deep = quay(tide=tide()), call("A", 0, load=700, loa_m=200, draft_m=11)

    plan = priced(site, (deep, window))

    assert (stays(plan)["A"], plan.breakdown.tide_wait, plan.breakdown.berth_wait) == (
        (3, 15),
        8,
        0,
    )
    held = plan.profile.yard_teu["Z1"][14 - plan.profile.first_hour :]
    assert held[:2] == (700, 0)
    assert why_lines(make_problem(site, [deep]), plan) == {
        "A||1": "Waits 3 h for the tide. When done, waits 5 h for the tide."
    }


def test_a_ship_that_the_gate_delays_may_miss_her_tide():
    # Her 800 trucks are through at 10, an hour after the water has fallen.
    window = {"position_m": 0, "zone": "Z1", "window_opens": at(2), "window_closes": at(8)}

    plan = priced(quay(tide=tide()), (call("A", 8, load=800, loa_m=200, draft_m=11), window))

    assert stays(plan)["A"] == (15, 27)


def test_cranes_are_free_while_a_ship_waits_for_the_tide():
    plan = priced(
        quay(cranes=1, tide=tide()),
        (ship("A", 3, 7, draft_m=11), {"position_m": 0, "cranes": 1}),
        (ship("B", 4, 1), {"position_m": 300, "cranes": 1}),
    )

    assert stays(plan) == {"A": (3, 15), "B": (10, 11)}


def test_a_tide_table_must_cover_the_stay():
    deep = ship("A", 3, 30, draft_m=11)

    plan = best(quay(tide=tide(days=2)), deep)

    assert (rules(plan), plan.verdict, stays(plan)["A"]) == (["tide"], "impossible", (3, 33))
    assert plan.problems[0].message.endswith("The table is needed up to 2027-01-05.")
    assert best(quay(tide=tide(days=3)), deep).feasible
    with pytest.raises(InputError, match=r"tide\.heights begins on 2027-01-04 06:00"):
        best(quay(tide=tide(start=at(6))), deep)


def test_a_repeating_week_ignores_the_tide_and_says_so():
    plan = best(quay(tide=tide()), ship("A", 0, 1, draft_m=11), horizon="repeating")

    assert (stays(plan)["A"], "ignores the tide" in plan.warnings[0]) == ((0, 1), True)


def test_patience_spreads_the_waiting():
    # Each short call that goes before Long costs her 2 h, and is spared 4. With a patience of 5 h,
    # the fifth would also add (5² - 3²) / 5 = 3.2.
    calls = [
        call("Long", 0, discharge=400),
        *(call(f"S{n}", 2 * n, discharge=200) for n in range(12)),
    ]

    hard, fair = (best(terminal(rules={"patience_h": h}), *calls) for h in (None, 5))

    assert (stays(hard)["Long"][0], hard.long_wait_cost) == (24, 0)
    assert (stays(fair)["Long"][0], fair.long_wait_cost) == (8, 1.8)
    assert fair.objective == pytest.approx(fair.vessel_hours + 1.8)


def booked(berth, **more):
    return Booking(label="Other", berth=berth, work_starts=at(2), departure=at(10), **more)


@pytest.mark.parametrize(
    ("booking", "position_m", "starts"),
    [
        (booked("B1", hull_m=(0, 200)), 230, 0),
        (booked("B1", hull_m=(0, 200)), 229, 11),
        (booked("Shallow"), 300, 0),
        (booked("Shallow"), 299, 11),
        (booked("B1"), 400, 11),
    ],
)
def test_another_weeks_ship_closes_her_metres_her_section_or_the_quay(booking, position_m, starts):
    site = quay(sections=DEEP_END, rules={"clearance_m": 30, "changeover_h": 1})
    pins = {"A": Pin(berth="B1", position_m=position_m)}

    assert stays(best(site, ship("A", 0, 1.5), pins=pins, bookings=(booking,)))["A"][0] == starts


def test_another_weeks_ship_holds_her_cranes_until_she_is_done():
    other = booked("B1", hull_m=(0, 200), cranes=2, work_ends=at(8))

    plan = best(quay(cranes=2), ship("A", 3, 4), bookings=(other,))

    assert (stays(plan)["A"], plan.calls[0].position_m >= 200) == ((8, 10), True)


@pytest.mark.parametrize("mode", ["fixed", "sequential", "integrated"])
def test_every_planner_keeps_a_pinned_position_and_pinned_cranes(mode):
    pins = {"A": Pin(berth="B1", position_m=150, cranes=1)}

    plan = best(quay(cranes=4), ship("A", 0, 4), ship("B", 1, 4, 300), pins=pins, mode=mode)

    pinned = next(one for one in plan.calls if one.vessel == "A")
    assert (pinned.position_m, pinned.cranes, pinned.pinned) == (150, 1, ("berth", "cranes"))


def test_a_pinned_time_is_kept_or_is_a_breach():
    pins = {"Long": Pin(not_before=at(1), on_time=True)}
    calls = ship("Long", 0, 20, 600), ship("Short", 0, 2)

    assert stays(best(quay(), *calls, pins=pins))["Long"] == (1, 21)
    assert rules(best(quay(), *calls, pins=pins, mode="fixed")) == ["pin"]


def test_the_sequential_plan_lies_near_the_zone_and_integrated_takes_no_needless_crane():
    loading = call("A", 10, load=300, loa_m=100)
    assert best(quay(marks=[450]), loading, mode="sequential").breakdown.farther_zone == 0

    # With one crane or three she is done before the same tide.
    plan = best(quay(cranes=3, tide=tide()), ship("A", 8.5, 6, 300, draft_m=11))
    assert (plan.calls[0].cranes, stays(plan)["A"]) == (1, (8.5, 15))


def test_the_bound_counts_metres_and_cranes():
    by_metres = best(quay(), *(ship(name, 0, 10, 600) for name in "ABC"))
    by_cranes = best(quay(cranes=1), *(ship(name, 0, 10, 100) for name in "ABC"))

    for plan in (by_metres, by_cranes):
        assert (plan.vessel_hours, plan.lower_bound) == (60, pytest.approx(60, rel=0.05))


def test_the_papers_algorithm_refuses_a_quay():
    with pytest.raises(InputError, match="cannot choose metres or cranes"):
        solve(make_problem(quay(), [ship("A", 0, 1)]), Search(engine="paper"))


@pytest.mark.parametrize(
    ("berth", "message"),
    [
        ({"cranes": 2}, "cranes and teu_per_crane_h go together"),
        ({"cranes": 2, "teu_per_crane_h": 9}, "give one or the other"),
        ({"length_m": None, "sections": DEEP_END}, "only a quay has those"),
        (
            {"length_m": 500, "sections": DEEP_END},
            "section Deep ends at 600 m, but the quay is 500",
        ),
        ({"length_m": None}, "has an opposite_m for B1, which is no quay"),
    ],
)
def test_a_quay_that_does_not_hang_together_is_refused(berth, message):
    site = quay().model_dump()
    site["berths"][0].update(berth)

    with pytest.raises(ValueError, match=message):
        Terminal.model_validate(site)


def test_a_wait_that_ends_with_the_tide_names_what_came_before():
    site, deep = (
        quay(tide=tide(), unavailable=[{"from": at(0), "to": at(46)}]),
        ship("A", 4, 2, draft_m=11),
    )

    (line,) = why_lines(
        make_problem(site, [deep]), priced(site, (deep, {"position_m": 0}))
    ).values()

    assert line.startswith("Waits 47 h for the closure of B1 from")
    assert line.endswith("22:00, and then for the tide.")
