"""Names and voyages that files spell in more than one way."""

import pytest

from planner import Search, Terminal, check, make_problem, solve
from planner.intake import read_schedule, read_terminal
from planner.intake.ships import name_key
from planner.intake.voyages import legs_of, may_be_one_voyage
from planner.model.plan import Decisions, window_of
from planner.replan import Keeping, against_plan
from tests.engine.problems import GOLDEN, at, call, terminal

FAULTS = GOLDEN.parent / "faults"
PLAIN = "S\u00e8te Nord"
ODD = ["S\u00e8te\u00a0Nord", "S\u00e8te  Nord", "Se\u0300te Nord"]


def planned(site, calls):
    return solve(make_problem(site, calls), Search(evaluations=2000, threads=1))["integrated"]


def test_a_respelt_voyage_keeps_its_open_window():
    site = read_terminal((FAULTS / "one_berth.toml").read_bytes(), "one_berth.toml")
    before, after = (
        read_schedule((FAULTS / name).read_bytes(), name, site).calls
        for name in ("voyage_before.csv", "voyage_after.csv")
    )
    plan = planned(site, before)

    kept = against_plan(site, after, plan, Keeping(now="2027-06-12T08:00"))

    assert (kept.gone, kept.warnings) == ([], [])
    promised = [pin.promise.window for pin in kept.constraints.pins.values()]
    assert promised == list(map(window_of, plan.calls))


@pytest.mark.parametrize(("eta_h", "gone", "said"), [(20, 0, "for the call"), (178, 1, "another")])
def test_a_call_that_has_sailed_is_not_kept_for_a_later_one(eta_h, gone, said):
    site = terminal()
    plan = planned(site, [call("Weekly", 10, load=100)])

    kept = against_plan(site, [call("Weekly", eta_h, load=100)], plan, Keeping(now=at(15)))

    assert len(kept.gone) == gone
    assert said in kept.warnings[0]


@pytest.mark.parametrize("odd", ODD)
def test_names_that_look_the_same_agree_across_files(odd):
    document = terminal().model_dump(mode="json")
    document["berths"][0]["name"] = PLAIN
    document["zones"][0] |= {"name": PLAIN, "distance_m": {odd: 100}}
    site = Terminal.model_validate(document)
    rows = [f"{name},2027-01-04 10:00,0,100,{odd},2" for name in (PLAIN, odd)]
    text = "\n".join([f"vessel,eta,discharge_teu,load_teu,allowed_berths,hours@{odd}", *rows])

    calls = read_schedule(text.encode(), "week.csv", site).calls
    plan = planned(site, calls)
    respelt = Decisions.model_validate_json(plan.model_dump_json().replace(PLAIN, odd))

    assert [(one.allowed_berths, one.hours) for one in calls] == [((PLAIN,), {PLAIN: 2})]
    assert check(site, calls, respelt).vessel_hours == plan.vessel_hours
    kept = against_plan(site, calls, respelt, Keeping(now=at(11)))
    assert (kept.warnings, len(kept.constraints.berthed)) == ([], 1)


def test_other_ships_and_voyages_stay_apart():
    assert len({name_key(name) for name in ("V21", "21", "MSC Anna", "C Anna", "-", ".")}) == 6
    for one, other in [("1060S", "1060N"), ("10", "100"), ("1", "11"), ("V1", "W1")]:
        assert not may_be_one_voyage(legs_of(one), legs_of(other))
