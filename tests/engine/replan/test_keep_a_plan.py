"""Replanning against a plan file, as `quaygate plan --keep` does."""

import json
import random
import sys
from datetime import timedelta

import pytest

from app.cli.main import main
from planner import Search, check, make_problem, solve
from planner.explain.why import why_lines
from planner.model.plan import Decisions
from planner.replan.kept_plan import against_plan
from planner.replan.moves import window_moves
from planner.replan.pinning import all_of, with_own_pins
from planner.replan.promises import Keeping
from planner.replan.solve import replan
from tests.engine.plain_model import PlainModel
from tests.engine.problems import GOLDEN, REFERENCE, at, call, from_files, random_problem, terminal

SHORT = Search(evaluations=4000, threads=1)
SITE = terminal(rules={"max_window_h": 6})
GOLDEN_FIELDS = (
    "vessel",
    "voyage",
    "berth",
    "zone",
    "window_opens",
    "window_closes",
    "planned_berthing",
)


def announced(site, calls, search=SHORT, **period):
    """With no more in it than another program would write."""
    plan = solve(make_problem(site, calls, **period), search)["integrated"].document()
    calls = [{name: one[name] for name in GOLDEN_FIELDS} for one in plan["calls"]]
    return Decisions.model_validate({"start": plan["start"], "days": plan["days"], "calls": calls})


def again(site, kept, calls, now, search=SHORT, **keeping):
    terms = against_plan(site, calls, kept, Keeping(now=now, **keeping)).constraints
    problem = terms.problem(site, calls)
    plan = replan(problem, terms.earlier, search)["integrated"]
    checked = check(site, calls, Decisions.model_validate(plan.document()))
    assert checked.feasible == plan.feasible
    assert checked.vessel_hours == pytest.approx(plan.vessel_hours, abs=0.01)
    assert checked.truck_wait_hours == pytest.approx(plan.truck_wait_hours, rel=1e-6)
    return terms, plan


def times(before, after, now_h, site=SITE, period=None, **keeping):
    """By vessel: the hours of its window and of its berthing, in the new plan."""
    _, plan = again(site, announced(site, before, **period or {}), after, at(now_h), **keeping)
    assert plan.feasible
    return {
        one.vessel: tuple(
            (moment.replace(tzinfo=None) - at(0)) / timedelta(hours=1)
            for moment in (one.window_opens, one.window_closes, one.planned_berthing)
        )
        for one in plan.calls
    }


@pytest.mark.parametrize(
    ("eta_h", "keeping", "expected"),
    [
        (120, {}, (94, 100, 120)),
        (97.5, {}, (94, 100, 100)),
        (96, {}, (90, 96, 96)),
        (96, {"move_price": 3}, (94, 100, 100)),
        (96, {"freeze_hours": 94}, (90, 96, 96)),
        (96, {"freeze_hours": 95}, (94, 100, 100)),
    ],
)
def test_a_window_moves_only_if_it_is_not_frozen_and_that_gains_its_price(eta_h, keeping, expected):
    before = [call("A", 100, load=100)]

    assert times(before, [call("A", eta_h, load=100)], 0, **keeping) == {"A": expected}


def test_a_window_that_must_close_sooner_still_opens_as_announced():
    site, before = terminal(), [call("A", 100, load=100)]
    kept = announced(site, before)
    window = {"window_opens": at(61), "window_closes": at(100)}
    kept = kept.model_copy(update={"calls": (kept.calls[0].model_copy(update=window),)})

    (moved,) = again(site, kept, [call("A", 90, load=100)], at(0))[1].calls

    assert (moved.window_opens, moved.window_closes) == (site.local(at(61)), site.local(at(90)))


def test_a_berthed_call_stays_though_it_now_seems_to_have_come_sooner():
    after = [call("Long", 8, load=100, discharge=900), call("Urgent", 9, load=100, priority=50)]

    assert times([call("Long", 10, load=100, discharge=900)], after, 12) == {
        "Long": (4, 10, 10),
        "Urgent": (14, 20, 20),
    }


def test_a_ship_that_has_not_come_has_not_berthed_and_a_new_one_waits_for_a_window():
    after = [call("Late", 40, load=100), call("New", 5, load=100)]

    assert times([call("Late", 10, load=100)], after, 12.5) == {
        "New": (13, 19, 19),
        "Late": (4, 10, 40),
    }


def test_an_announced_call_stays_in_the_plan_when_it_leaves_the_period():
    before = [call("Early", 2, load=100), call("Late", 20, load=100), call("Next", 50, load=100)]
    after = [call("Early", -30, load=100), call("Late", 30, load=100), before[2]]

    assert times(before, after, -200, period={"days": 1}) == {
        "Early": (-36, -30, -30),
        "Late": (14, 20, 30),
    }


def test_with_everything_pinned_nothing_is_searched():
    calls = [call("A", 10, load=100), call("B", 10, discharge=100)]
    terms, plan = again(SITE, announced(SITE, calls), calls, at(-100))
    decisions = {one.key: one for one in plan.calls}
    terms = with_own_pins(terms, terms.problem(SITE, calls), decisions, all_of(plan))

    pinned = replan(terms.problem(SITE, calls), terms.earlier, Search(seconds=3600))["integrated"]

    assert (pinned.evaluations, pinned.vessel_hours) == (1, plan.vessel_hours)


@pytest.mark.parametrize("seed", range(25))
def test_promises_hold_whatever_the_ships_do(seed):
    dice, problem = random.Random(seed), random_problem(seed)
    site, kept = problem.terminal, announced(problem.terminal, problem.calls)
    now = problem.start + timedelta(hours=dice.uniform(-60, 60) // 0.25 * 0.25)

    def shifted(one):
        eta = one.eta + timedelta(hours=dice.choice([0, 0, -7.5, 3.25, 20]))
        return one.model_copy(
            update={"eta": eta, "load_teu": one.load_teu * dice.choice([1, 1, 1.2])}
        )

    new = problem.calls[0].model_copy(update={"vessel": "New"})
    calls = [new, *(shifted(one) for one in problem.calls[dice.randint(0, 1) :])]
    terms, plan = again(site, kept, calls, now, freeze_hours=24)

    was = {one.vessel: one for one in kept.calls}
    for one in plan.calls:
        old = was.get(one.vessel)
        window = (one.window_opens, one.window_closes)
        if old and old.zone and old.window_opens < now + timedelta(hours=24):
            assert (one.zone, window) == (old.zone, (old.window_opens, old.window_closes))
        elif one.zone:
            assert one.window_opens >= now
        if one.key in terms.berthed:
            assert one.berth == old.berth
            assert old.planned_berthing - timedelta(seconds=1) <= one.planned_berthing <= now
        else:
            assert one.planned_berthing >= now
    asked = terms.problem(site, calls)
    plain = PlainModel(asked).price_plan(plan)
    assert plain.vessel_hours == pytest.approx(plan.vessel_hours, abs=0.01)
    assert all(why_lines(asked, plan, terms.berthed).values())


def test_three_ships_delayed_in_reference_week_a_move_few_windows_at_little_cost():
    problem = from_files(REFERENCE / "week-a.csv", REFERENCE / "replan.toml")
    site, search = problem.terminal, Search(evaluations=400_000, threads=1)
    late = [
        one.model_copy(update={"eta": one.eta + timedelta(hours=9)})
        if one.vessel in ("V21", "V34", "V47")
        else one
        for one in problem.calls
    ]
    kept, now = announced(site, problem.calls, search), problem.start - timedelta(hours=72)

    terms, plan = again(site, kept, late, now, search)

    moves = window_moves(terms, plan)
    assert plan.feasible
    assert len(moves) <= 12
    assert not any(terms.pins[key].window for key in moves)
    assert (
        plan.vessel_hours
        < 1.05 * solve(make_problem(site, late), search)["integrated"].vessel_hours
    )


@pytest.fixture
def quaygate(monkeypatch, capfd):
    def run(command, *options, schedule=GOLDEN / "weekday-gate/schedule.csv"):
        files = [schedule, "--terminal", GOLDEN / "weekday-gate/terminal.toml"]
        monkeypatch.setattr(sys, "argv", ["quaygate", command, *map(str, [*files, *options])])
        with pytest.raises(SystemExit) as ended:
            main()
        return (ended.value.code or 0, *capfd.readouterr())

    return run


def test_the_command_keeps_another_programs_plan_and_check_agrees(quaygate, tmp_path):
    schedule = tmp_path / "late.csv"
    rows = (GOLDEN / "weekday-gate/schedule.csv").read_text().splitlines()
    schedule.write_text("\n".join(row for row in rows if "Hazel" not in row))
    keep = ("--keep", GOLDEN / "weekday-gate/dated.json", "--now", "2027-03-24 12:00")

    code, out, err = quaygate("plan", *keep, "--evaluations", 4000, "--json", schedule=schedule)
    (tmp_path / "plan.json").write_text(out)
    checked = quaygate("check", tmp_path / "plan.json", "--json", schedule=schedule)

    assert (code, checked[0]) == (0, 0)
    assert "Hazel Cape 017S is in" in err
    assert "berthed 2, frozen 6, new 0, gone 1" in err
    assert json.loads(checked[1])["calls"] == json.loads(out)["calls"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--now", "soon"], "--now:"),
        (["--freeze-hours", "-1"], "--freeze-hours:"),
        (["--horizon", "repeating"], "--horizon repeating"),
        (["--start", "2027-03-25"], "Leave --start out"),
        (["--days", "0"], "days must be"),
    ],
)
def test_bad_options_are_named(quaygate, options, message):
    code, _, err = quaygate("plan", "--keep", GOLDEN / "weekday-gate/dated.json", *options)

    assert (code, message in err) == (2, True)


def test_a_time_without_a_plan_to_keep_is_refused(quaygate):
    code, _, err = quaygate("plan", "--now", "2027-03-24 12:00")

    assert (code, "--now needs --keep" in err) == (2, True)
