"""What a plan blames is put right, and the trouble must then be gone."""

import re

import pytest

from planner import Call, InputError, Search, Terminal, make_problem, solve
from planner.explain import bottleneck, why_lines
from tests.engine.problems import call, terminal
from tests.engine.test_quay import best, priced


def test_a_jammed_quay_is_blamed_before_a_slightly_overfull_yard():
    calls = [call(f"S{n}", n, load=100, discharge=900) for n in range(12)]

    def blamed(**more):
        site = terminal(**{"zones": [173], "rules": {"distance_effect": 0}} | more)
        plan = best(site, *calls, mode="fixed")
        return plan, bottleneck(plan, site)

    (jammed, first), (more_yard, second), (more_quay, third) = (
        blamed(),
        blamed(zones=[2000]),
        blamed(berths=10),
    )

    assert (jammed.problems[0].rule, first, second, third) == ("yard", "quay", "quay", "yard")
    assert jammed.problems[0].cure.startswith(
        "The quay is the larger problem: ships wait up to 99 h"
    )
    assert more_yard.vessel_hours == jammed.vessel_hours > 5 * more_quay.vessel_hours


@pytest.mark.parametrize(
    "shifts", [[], [{"days": ["sat", "sun"], "from": 0, "to": 24, "lanes": 0}]]
)
def test_handling_beyond_the_longest_stay_does_not_blame_an_idle_gate(shifts):
    slow, gate = call("A", 3, load=900, discharge=5000), {"shifts": shifts}
    site = terminal(rules={"max_stay_h": 48}, gate=gate)

    plan = best(site, slow)

    assert (bottleneck(plan, site), "gate" in plan.problems[0].message + plan.problems[0].cure) == (
        "yard",
        False,
    )
    enough_h = int(re.match(r"Raise max_stay_h to (\d+) h", plan.problems[0].cure)[1])
    assert best(terminal(rules={"max_stay_h": enough_h}, gate=gate), slow).feasible


def test_a_gate_too_slow_for_the_longest_stay_is_blamed_and_more_lanes_cure_it():
    sites = [
        terminal(rules={"max_stay_h": 48}, gate={"trucks_per_lane_h": rate}) for rate in (10, 100)
    ]

    slow, quick = (best(site, call("A", 3, load=900)) for site in sites)

    assert (bottleneck(slow, sites[0]), quick.feasible) == ("gate", True)


def test_adding_the_teu_that_an_overfull_zone_asks_for_cures_it():
    calls = call("A", 10, load=300), call("B", 12, load=300)

    (breach,) = best(terminal(zones=[500]), *calls, mode="fixed").problems

    more = int(re.match(r"Add (\d+) TEU", breach.cure)[1])
    assert best(terminal(zones=[500 + more]), *calls, mode="fixed").feasible
    assert not best(terminal(zones=[499 + more]), *calls, mode="fixed").feasible


@pytest.mark.parametrize(
    ("eta_h", "words"),
    [
        (0, "Every other berth that takes it is in use when it arrives."),
        (2, "B2 has B and B3 has C. B4 is free when it arrives, but has D from Mon 4 Jan 02:00."),
        (30, "B2 has B and B3 has C. B4 is free."),
    ],
)
def test_an_empty_berth_is_never_said_to_be_in_use(eta_h, words):
    site = terminal(berths=4)
    entries = [
        (call(name, eta_h * (name == "D"), discharge=900), {"berth": f"B{number}"})
        for number, name in enumerate("ABCD", 1)
    ]
    entries.append((call("Waiting", 1, discharge=300), {}))

    lines = why_lines(make_problem(site, [one for one, _ in entries]), priced(site, *entries))

    assert lines["Waiting||1"] == f"Waits 8 h behind A at B1. {words}"


def far_apart(near_m, far_m, capacity_teu):
    site = terminal(zones=[capacity_teu, 9000]).model_dump()
    for zone, metres in zip(site["zones"], (near_m, far_m), strict=True):
        zone["distance_m"] = {"B1": metres}
    return Terminal.model_validate(site)


@pytest.mark.parametrize("horizon", ["dated", "repeating"])
@pytest.mark.parametrize("metres", [(1e-9, 1e7), (0.001, 900), (5e-324, 1e7)])
def test_absurd_distances_get_a_plan_or_a_refusal_that_names_them(metres, horizon):
    calls = [call(f"S{n}", 20 * n, load=900) for n in range(5)]

    assert best(far_apart(*metres, 9000), *calls, horizon=horizon).feasible
    with pytest.raises(InputError, match=r"from zone Z2 for many years\. That zone's distance_m"):
        best(far_apart(*metres, 100), *calls, horizon=horizon)


@pytest.mark.parametrize("eta", ["1980-01-01T00:00", "2199-12-31T23:59"])
@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "America/Los_Angeles"])
def test_the_first_and_the_last_allowed_day_are_planned(eta, zone):
    site = terminal().model_copy(update={"timezone": zone})
    ship = call("A", 0, load=900).model_dump() | {"eta": eta}

    plans = solve(make_problem(site, [Call(**ship)]), Search(evaluations=500, threads=1))

    assert [plan.feasible for plan in plans.values()] == [True] * 3


def test_a_jammed_gate_is_blamed_though_the_lead_keeps_it_from_the_ships():
    calls = [call(name, 50, load=900) for name in "AB"]
    rules = {"cutoff_lead_h": 24, "max_window_h": 10, "fixed_window_h": 10}
    sites = [
        terminal(rules=rules, gate={"lanes": lanes, "other_trucks_per_week": 5000})
        for lanes in (1, 3)
    ]

    jammed, cured = (best(site, *calls) for site in sites)

    assert (jammed.breakdown.gate_delay, jammed.breakdown.berth_wait) == (0, 9)
    assert (bottleneck(jammed, sites[0]), bottleneck(cured, sites[1])) == ("gate", "quay")
