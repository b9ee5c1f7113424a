"""The current plan: what the file states is held, and the rest is searched."""

import csv
import json
import random

import pytest

from app.runs.current_summary import caveats
from planner import InputError, Search, check, make_problem, solve
from planner.current import beside_current, gain_over, states_a_plan, stay_fit
from planner.current.going_back import GoingBack
from planner.model import Decisions
from planner.pricing.tabulate import tabulate
from tests.engine.problems import MONDAY, at, call, terminal
from tests.engine.quay_problems import quay, random_quay_problem
from tests.support.samples import ROOT

BRIEFLY = Search(evaluations=2500, threads=1)
SCHEDULES = ROOT.parent / "shared/schedules"
SECTIONS = [{"name": "S1", "from_m": 0, "to_m": 300}, {"name": "S2", "from_m": 300, "to_m": 600}]


def week(site, *calls, stays="model"):
    return make_problem(site, calls, start=MONDAY.date(), stays=stays)


def current(problem):
    return solve(problem, BRIEFLY, mode="current")["current"]


def all_four(problem):
    return beside_current(problem, BRIEFLY, lambda _: None, lambda: False)


def hours(problem, plan, *names):
    return {c.vessel: tuple(problem.hour(getattr(c, name)) for name in names) for c in plan.calls}


def test_place_cranes_time_and_window_are_held_and_the_zone_is_searched():
    window = {"receiving_opens": at(-20.25), "cut_off": at(3.75)}
    ship = call("A", 2, 400, loa_m=300, berth="B1", position_m=290, cranes=2, etb=at(5.5), **window)
    problem = week(quay(zones=(1000, 1000), marks=(0, 400), cranes=4), ship)

    plans = solve(problem, BRIEFLY, mode="current")
    (one,) = (plan := plans["current"]).calls

    assert (list(plans), plan.mode, plan.feasible) == (["current"], "current", True)
    assert (one.position_m, one.cranes, one.zone) == (290, 2, "Z2")
    times = hours(problem, plan, "window_opens", "window_closes", "planned_berthing", "departure")
    assert times == {"A": (-20, 3, 5.5, 7.5)}
    # With three cranes on arrival she would need 4 / 3 h.
    assert plan.lower_bound == pytest.approx(4 / 3)


def test_the_order_is_that_of_the_etbs_though_another_would_be_better():
    slow = call("Slow", 0, discharge=2000, berth="B1", etb=at(1))
    quick = call("Quick", 0, discharge=100, berth="B1", etb=at(2))
    open_call = call("Open", 0, discharge=100, allowed_berths=("B1",))

    for calls in ([slow, quick], [slow, quick, open_call]):
        problem = week(terminal(berths=2), *calls)
        found = hours(problem, current(problem), "planned_berthing")

        assert (found["Slow"], found["Quick"]) == ((1,), (21,))
    assert found["Open"] == (0,)


def test_a_section_holds_her_middle_and_the_position_is_searched():
    ship = call("A", 0, 100, loa_m=200, berth="S2")

    (one,) = current(week(quay(sections=SECTIONS), ship)).calls

    assert (one.berth, one.position_m) == ("B1", 200)


def test_a_short_lead_is_reported_and_neither_delays_her_nor_hides_another_breach():
    site = terminal(rules={"cutoff_lead_h": 12})
    for opens, rules in ((-10, []), (5, ["window"])):
        ship = call("A", 10, 100, etb=at(10), receiving_opens=at(opens), cut_off=at(8))
        plan = current(week(site, ship))
        checked = check(site, [ship], plan)

        for one in (plan, checked):
            assert (one.vessel_hours, [breach.rule for breach in one.problems]) == (1, rules)
            assert "less than cutoff_lead_h (12 h) before berthing for A" in one.warnings[0]


def test_of_half_a_window_the_stated_end_is_held_and_the_other_is_searched():
    # The zone holds one load, so B can open only once A has sailed at 18.
    a, b = call("A", 10, 800, cut_off=at(7)), call("B", 40, 800, cut_off=at(35))
    c = call("C", 90, 800, receiving_opens=at(70))
    problem = week(terminal(zones=(1000,), rules={"max_window_h": 40}), a, b, c)

    plan = current(problem)
    found = hours(problem, plan, "window_opens", "window_closes")

    assert plan.feasible
    assert (found["A"][1], found["B"][1], found["C"]) == (7, 35, (70, 90))
    assert 18 <= found["B"][0] <= 27


@pytest.mark.parametrize("mode", ["integrated", "sequential", "fixed", "current"])
def test_the_files_stay_holds_in_any_mode_with_only_the_files_cranes(mode):
    timed = {"loa_m": 200, "etb": at(1), "etd": at(8)}
    calls = [call("Gang", 0, 900, cranes=3, **timed), call("None", 0, 900, **timed)]
    site = quay(cranes=3, marks=(600,))

    plan = solve(week(site, *calls, stays="file"), BRIEFLY, mode=mode)[mode]

    stays = {c.vessel: ((c.departure - c.work_starts).seconds / 3600, c.cranes) for c in plan.calls}
    assert stays == {"Gang": (7, 3), "None": (7, 0)}
    assert (
        plan.vessel_hours == check(site, calls, plan).vessel_hours == 14 + 2 * (mode == "current")
    )


def test_it_holds_at_a_named_berth_too_and_only_with_the_option():
    site, ship = terminal(berths=2), call("A", 0, 900, etb=at(0), etd=at(2))
    backwards = call("B", 50, 300, etb=at(50), etd=at(49))

    by = {s: solve(week(site, ship, backwards, stays=s), BRIEFLY) for s in ("model", "file")}

    assert [plans["integrated"].vessel_hours for plans in by.values()] == [9 + 3, 2 + 3]
    assert list(by["file"]) == ["integrated", "sequential", "fixed"]
    assert stay_fit(week(site, ship, backwards, stays="file"))[:4] == (1, 2, 9, 7)


def test_a_wait_that_only_our_rules_make_is_no_gain():
    # The file has them 10 m apart. With 30 m, B waits 5 h for A, and integrated moves her along.
    timed = {"loa_m": 200, "etb": at(0), "etd": at(5)}
    calls = [call("A", 0, position_m=0, **timed), call("B", 0, position_m=210, **timed)]
    late = call("C", 20, position_m=55, loa_m=200, etb=at(23), etd=at(24))
    problem = week(quay(rules={"clearance_m": 30}), *calls, late, stays="file")

    plans = all_four(problem)
    gain = gain_over(problem, plans["current"], plans["integrated"])

    assert (plans["current"].vessel_hours, plans["integrated"].vessel_hours) == (19, 11)
    assert (gain.vessel_hours, gain.added_h, gain.sooner_h, gain.by_formula_h) == (3, 5, 3, 0)
    assert [(one.hours, one.retimed) for one in gain.changes] == [(0, False), (0, False), (3, True)]
    assert sorted(one.position_m for one in plans["integrated"].calls) == [0, 55, 230]


def test_nearer_zones_and_windows_that_the_file_does_not_give_are_no_gain():
    # Z2 is twice as far from B1 as Z1. A's long window leaves no room in Z1 for B.
    a = call("A", 50, 100, berth="B1", receiving_opens=at(0), cut_off=at(50))
    b = call("B", 20, 300, berth="B1", cut_off=at(20))
    problem = week(terminal(zones=(300, 300), gate={"queue": "stochastic"}), a, b)

    plans = all_four(problem)
    gain = gain_over(problem, plans["current"], plans["integrated"])

    assert (plans["current"].vessel_hours, plans["integrated"].vessel_hours) == (5, 4)
    assert (gain.vessel_hours, gain.by_distance_h, gain.whole_windows) == (0, 1, False)
    assert gain.truck_hours <= 0


def test_integrated_starts_from_the_current_plan():
    # First come, first served makes Quick wait 19 h, and one evaluation cannot mend that.
    calls = [call("Slow", 0, discharge=2000, etb=at(2)), call("Quick", 1, discharge=100, etb=at(1))]
    problem, once = week(terminal(), *calls), Search(evaluations=1, threads=1)

    plans = beside_current(problem, once, lambda _: None, lambda: True)

    assert solve(problem, once, should_stop=lambda: True)["integrated"].vessel_hours == 40
    assert plans["integrated"].vessel_hours == plans["current"].vessel_hours == 23


@pytest.mark.parametrize("seed", range(6))
def test_any_partly_stated_plan_checks_to_the_same_figures(seed):
    problem, dice = random_quay_problem(seed), random.Random(seed)
    calls = []
    for one in problem.calls:
        etb = problem.hour(one.eta) + dice.uniform(-2, 9)
        times = {
            "etb": 0,
            "etd": 7,
            "receiving_opens": dice.uniform(-300, 0),
            "cut_off": dice.uniform(-30, 3),
        }
        stated = {name: problem.moment(etb + hours) for name, hours in times.items()}
        stated |= {
            "berth": dice.choice(problem.terminal.place_names),
            "position_m": 40,
            "cranes": 2,
        }
        calls.append(
            one.model_copy(update={k: v for k, v in stated.items() if dice.random() < 0.7})
        )
    period = {"horizon": problem.horizon, "start": problem.start.date()}
    problem = make_problem(problem.terminal, calls, stays=dice.choice(["model", "file"]), **period)

    for plan in all_four(problem).values():
        checked = check(problem.terminal, calls, plan)

        assert checked.vessel_hours == pytest.approx(plan.vessel_hours, abs=0.01)
        assert checked.truck_wait_hours == pytest.approx(plan.truck_wait_hours, rel=1e-4, abs=1e-3)
        assert checked.feasible == plan.feasible


def test_a_file_needs_a_plan_for_half_of_its_calls_to_have_a_fourth():
    stated, bare = (
        call("A", 0, 100, etb=at(0)),
        [call(name, 0, 100, berth="Nowhere") for name in "BC"],
    )

    assert states_a_plan(week(terminal(), stated, bare[0]))
    assert not states_a_plan(week(terminal(), stated, *bare))
    with pytest.raises(InputError, match="states no plan of its own"):
        current(week(terminal(), *bare))


@pytest.mark.skipif(not SCHEDULES.is_dir(), reason="the real schedules are not in the repository")
def test_busans_own_plan_is_reproduced(quaygate, tmp_path):
    site = (ROOT.parent / "shared/real/hub.toml").read_text().replace("1150", "1500")
    (file := tmp_path / "t.toml").write_text(site.replace("changeover_h = 1", "clearance_m = 25"))
    given = (SCHEDULES / "kr_bpt_2025-10-26.xlsx", "--where", "구분=신선대", "--terminal", file)
    options = ("--mode", "current", "--stays", "file", "--evaluations", 500, "--json")

    plan = json.loads(quaygate("plan", *given, *options)[1])
    rows = csv.DictReader(quaygate("read", *given)[1].splitlines())

    stated = {row["call_id"]: (float(row["position_m"]), row["etb"]) for row in rows}
    assert len(stated) == 48
    assert stated == {
        one["call_id"]: (one["position_m"], one["planned_berthing"][:16].replace("T", " "))
        for one in plan["calls"]
    }


def announced(name, eta, opens, closes, load=100):
    return call(name, eta, load, etb=at(eta), receiving_opens=at(opens), cut_off=at(closes))


def changed_ends(problem, plans):
    changes = gain_over(problem, plans["current"], plans["integrated"]).changes
    return {one.now.vessel: (one.new_opening, one.new_cut_off) for one in changes}


def test_a_window_changes_only_where_that_gains_something():
    # Rushed's 600 trucks come within 7 h, most of them at first, to a gate for 100 an hour.
    site = terminal(rules={"arrival_shape": [1, 3], "cutoff_slack_h": 12})
    calls = [
        announced("Rushed", 100, 93, 100, load=600),
        announced("Calm", 300, 250, 295, load=20),
        announced("Quiet", 330, 290, 321, load=20),
    ]
    problem = week(site, *calls)

    plans = all_four(problem)

    ends = changed_ends(problem, plans)
    assert ends["Rushed"][0] and ends["Calm"] == ends["Quiet"] == (False, False)
    assert plans["integrated"].feasible
    assert plans["integrated"].objective <= plans["sequential"].objective + 1e-6


def test_a_cut_off_that_changes_only_for_the_rule_is_named_as_that():
    calls = [announced("Late", 100, 50, 96), announced("Right", 130, 70, 118)]
    calls += [announced("Early", 160, 90, 140)]
    problem = week(terminal(rules={"cutoff_lead_h": 12}), *calls)

    plans = all_four(problem)

    gain = gain_over(problem, plans["current"], plans["integrated"])
    assert changed_ends(problem, plans) == {
        "Late": (False, True),
        "Right": (False, False),
        "Early": (False, True),
    }
    (said,) = caveats(problem, plans["integrated"], gain)
    assert said.startswith("Integrated changes 2 cut-offs because the terminal's settings")


def test_a_ship_goes_back_to_her_place_though_her_load_must_then_lie_elsewhere():
    site = terminal(berths=2, zones=(100, 100), rules={"distance_effect": 0})
    calls = [call("A", 20, 100), call("Long", 21, discharge=1000), call("B", 22, 100)]
    problem = week(site, *calls)

    def with_b_at(berth, hour):
        def loading(name, where, when):
            window = {"zone": "Z1", "window_opens": at(when - 6), "window_closes": at(when)}
            return {"vessel": name, "berth": where, "planned_berthing": at(when)} | window

        long = {"vessel": "Long", "berth": "B1", "planned_berthing": at(21)}
        made = [loading("A", "B1", 20), long, loading("B", berth, hour)]
        return check(site, calls, Decisions(start=MONDAY, calls=made))

    found, start = with_b_at("B1", 31), with_b_at("B2", 22)
    back = GoingBack(problem, tabulate(problem), found, rivals=())
    back.to_the_places_of(start, lambda: False)

    assert (found.feasible, start.feasible, back.plan.feasible) == (True, False, True)
    assert [one.berth for one in back.plan.calls] == ["B1", "B1", "B2"]
