"""`quaygate plan` and `quaygate check`."""

import json

import pytest

from tests.engine.problems import GOLDEN

WEEK = GOLDEN / "weekday-gate"
FILES = (WEEK / "schedule.csv", "--terminal", WEEK / "terminal.toml")


@pytest.fixture
def edited(tmp_path):
    def write(change):
        plan = json.loads((WEEK / "dated.json").read_text())
        change(plan["calls"])
        (tmp_path / "plan.json").write_text(json.dumps(plan))
        return tmp_path / "plan.json"

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_plan_of_part_of_the_schedule_checks_to_the_same_figures(quaygate, tmp_path, encoding):
    period = ("--start", "2027-03-25", "--days", 3)
    code, out, err = quaygate("plan", *FILES, *period, "--evaluations", 2000, "--json")
    (tmp_path / "plan.json").write_text(out, encoding)

    again = quaygate("check", *FILES, tmp_path / "plan.json", "--json")

    plan = json.loads(out)
    assert (code, plan["mode"], plan["start"]) == (0, "integrated", "2027-03-25T00:00:00+01:00")
    assert "5 of 8 calls are left out: 2 due before 2027-03-25 and 3 after" in err
    assert (again[0], json.loads(again[1])["calls"]) == (0, plan["calls"])
    assert "5 calls outside the plan's period" in again[2]


def test_the_table_shows_names_as_they_are(quaygate, tmp_path):
    (tmp_path / "week.csv").write_text(
        "vessel,eta,discharge_teu,load_teu\n[bold]A[/] :ship:,2027-03-24 08:00,10,10\n"
    )

    code, out, _ = quaygate("plan", tmp_path / "week.csv", *FILES[1:], "--evaluations", 100)

    assert code == 0
    assert "[bold]A[/] :ship:" in out
    assert "Sequential: " in out


def test_a_broken_plan_is_printed_and_exits_3(quaygate):
    code, out, err = quaygate("check", *FILES, WEEK / "broken.json", "--json")

    assert (code, len(json.loads(out)["problems"])) == (3, 3)
    assert "Zone B holds up to 400 TEU more" in err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--seconds", 0), "--seconds: Input should be greater than 0"),
        (("--seconds", "nan"), "--seconds"),
        (("--threads", 0), "--threads"),
        (("--seconds", 1, "--evaluations", 1), "not both"),
        (("--mode", "best"), "--mode"),
    ],
)
def test_bad_options_exit_2(quaygate, options, message):
    code, out, err = quaygate("plan", *FILES, *options)

    assert (code, out) == (2, "")
    assert message in err


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda calls: calls.pop(), "The plan has no entry for Hazel Cape 017S"),
        (lambda calls: calls.append(calls[0]), "a call of Amber Reach 114E that the schedule does"),
        (lambda calls: calls[0].update(berth="West"), "the terminal has no berth West"),
        (lambda calls: calls[0].update(zone="Q"), "the terminal has no zone Q"),
        (lambda calls: calls[0].update(zone=None), "loads cargo, but has no zone"),
        (lambda calls: calls[2].update(zone="A"), "loads nothing"),
        (lambda calls: calls[0].update(window_opens="2027-03-22T06:30"), "whole hours"),
        (lambda calls: calls[0].update(window_opens="2027-03-29T06:00"), "closes before it opens"),
        (lambda calls: calls[0].update(window_opens="2017-03-22T06:00"), "a typo?"),
        (lambda calls: calls[1].pop("planned_berthing"), "calls[2].planned_berthing: is required"),
    ],
)
def test_a_plan_that_does_not_fit_its_schedule_exits_2(quaygate, edited, change, message):
    code, out, err = quaygate("check", *FILES, edited(change))

    assert (code, out) == (2, "")
    assert "plan.json: " in err
    assert message in err
