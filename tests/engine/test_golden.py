import json
from datetime import datetime

import pytest

from planner import Search, check, solve
from planner.intake.reader import read_schedule
from planner.intake.terminal_file import read_terminal
from planner.model.plan import Decisions
from tests.engine.plain_model import PlainModel
from tests.engine.problems import GOLDEN, golden

PLANS = sorted(GOLDEN.glob("*/*.json"))


def priced(path):
    stated = json.loads(path.read_text())
    problem = golden(path.parent.name, horizon=stated["horizon"])
    return stated, problem, check(problem.terminal, problem.calls, Decisions.model_validate(stated))


def assert_same_times(plan, stated):
    ours = {call.vessel: call for call in plan.calls}
    for call in stated["calls"]:
        for time in ("planned_berthing", "work_starts", "departure"):
            off = getattr(ours[call["vessel"]], time) - datetime.fromisoformat(call[time])
            assert abs(off.total_seconds()) <= 1


@pytest.mark.parametrize("path", PLANS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_each_golden_plan_is_priced_as_stated(path):
    stated, problem, plan = priced(path)
    plain = PlainModel(problem).price_plan(plan)

    assert plan.feasible == (not plain.broken) == stated["feasible"]
    for figures in (plan, plain):
        assert figures.vessel_hours == pytest.approx(stated["vessel_hours"], abs=1e-3)
        assert figures.truck_wait_hours == pytest.approx(stated["truck_wait_hours"], abs=1e-2)
        if "objective" in stated:
            assert figures.objective == pytest.approx(stated["objective"], abs=1e-2)
    assert_same_times(plan, stated)


RANDOM = [json.loads(line) for line in (GOLDEN / "random.jsonl").read_text().splitlines()]
RULE_BROKEN = {"over capacity": "yard", "wrong parts": "yard", "off the quay": "berth"}


@pytest.mark.parametrize("number", range(len(RANDOM)))
def test_each_random_golden_case_is_priced_as_stated(number):
    case, stated = RANDOM[number], RANDOM[number]["plan"]
    site = read_terminal(case["terminal"].encode(), "terminal.toml")
    calls = read_schedule(case["schedule"].encode(), "schedule.csv", site).calls

    plan = check(site, calls, Decisions.model_validate(stated))

    faults = [words.split(": ")[-1] for words in case["broken"]]
    rules = {"cutoff" if f.startswith("closes") else RULE_BROKEN.get(f, "window") for f in faults}
    assert ({breach.rule for breach in plan.problems}, plan.feasible) == (rules, stated["feasible"])
    assert plan.vessel_hours == pytest.approx(stated["vessel_hours"], abs=2e-3)
    assert plan.truck_wait_hours == pytest.approx(stated["truck_wait_hours"], rel=1e-3, abs=1e-2)
    assert plan.objective == pytest.approx(stated["objective"], abs=2e-2)
    assert_same_times(plan, stated)


def test_the_broken_plan_is_told_its_three_faults():
    _, _, plan = priced(GOLDEN / "weekday-gate" / "broken.json")

    told = {problem.rule: problem.message for problem in plan.problems}
    assert len(plan.problems) == 3
    assert told["cutoff"].startswith("Flint Point 088N's window closes 1 h too late")
    assert told["window"].startswith("Garnet Bay 402W's window is too short")
    assert told["yard"].startswith("Zone B holds up to 400 TEU more than its 2,700")
    assert plan.verdict == "none_found"


def test_the_planners_find_both_plans_of_the_papers_table_1():
    plans = solve(golden("two-ships"), Search(evaluations=20_000))

    sequential, integrated = plans["sequential"], plans["integrated"]
    assert (sequential.vessel_hours, sequential.truck_wait_hours) == (59, 7500)
    assert (integrated.vessel_hours, integrated.truck_wait_hours) == (55, 0)
    assert [call.vessel for call in sequential.calls] == ["B", "A"]
    assert sequential.breakdown.model_dump() == {
        "handling": 35,
        "farther_zone": 0,
        "berth_wait": 15,
        "gate_delay": 9,
        "knock_on": 0,
        "tide_wait": 0,
    }


def test_an_announced_window_is_trimmed_to_the_gates_open_hours():
    _, _, plan = priced(GOLDEN / "weekday-gate" / "dated.json")

    amber, _, cedar, *_ = plan.calls
    assert amber.window_closes.isoformat() == "2027-03-24T03:00:00+01:00"
    assert amber.cut_off.isoformat() == "2027-03-23T22:00:00+01:00"
    assert (cedar.load_teu, cedar.receiving_opens) == (0, None)
