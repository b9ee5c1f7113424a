"""A guess about other weeks never leaves a week without a plan."""

import json
from dataclasses import replace

import pytest

from planner import Search, check, make_problem, solve
from planner.intake import write_terminal
from planner.model import Booking, GaveWay
from planner.replan import make_room, surrounded
from tests.engine.problems import MONDAY, at, call, terminal

SEARCH = Search(evaluations=20_000, threads=1)
# Windows of 6 to 24 h, and one zone of 1,000 TEU. A berth works 100 TEU an hour.
SITE = terminal(berths=2, zones=(1000,), rules={"max_window_h": 24, "fixed_window_h": 24})


def week(*calls, site=SITE, **more):
    return surrounded(replace(make_problem(site, calls, start=MONDAY.date(), days=7), **more))


def planned(problem):
    room = make_room(problem, SEARCH)
    return room.settled(solve(room.problem, room.search))["integrated"]


def gave_way(problem, plan):
    return [(one.vessel, problem.hour(one.eta), one.window_h, one.without) for one in plan.gave_way]


def test_none_gives_way_if_a_plan_fits_beside_them():
    # The fixed plan's window would open at hour -14, while Early still holds the zone.
    problem = week(call("Early", -8, load=800), call("Ours", 10, load=800))

    plan = planned(problem)

    assert (plan.feasible, plan.gave_way, plan.warnings) == (True, (), ())
    assert problem.hour(plan.calls[0].window_opens) >= 0


def test_a_shorter_window_is_enough_and_only_for_the_one_in_the_way():
    # Ours sails at hour 168. The window of Next runs from 156 to 180, and its trucks need 8 h.
    calls = [call("Ours", 160, load=800), call("Next", 180, load=800), call("Later", 230, load=800)]
    problem = week(*calls)

    plan = planned(problem)

    assert (plan.feasible, gave_way(problem, plan)) == (True, [("Next", 180, 8, ())])
    assert "a shorter window for the stand-in Next (due " in plan.warnings[0]


def test_the_smallest_load_that_is_enough_is_left_out_and_its_ship_keeps_her_berth():
    early = [
        call(name, -2, load=load, discharge=2000) for name, load in (("Large", 500), ("Small", 300))
    ]
    problem = week(*early, ours := call("Ours", 4, load=400, latest_departure=at(26)))

    plan = planned(problem)

    assert (plan.feasible, gave_way(problem, plan)) == (True, [("Small", -2, None, ("load",))])
    assert problem.hour(plan.calls[0].planned_berthing) == 21
    assert "leaves out the exports of the stand-in Small" in plan.warnings[0]
    again = check(SITE, [*early, ours], plan)
    assert (again.feasible, again.gave_way, again.warnings) == (True, plan.gave_way, plan.warnings)


def test_at_the_quay_only_the_ship_in_the_way_is_left_out():
    early = [call(name, -2, discharge=2000, allowed_berths=(name,)) for name in ("B1", "B2")]
    ours = call("Ours", 4, load=100, allowed_berths=("B2",), latest_departure=at(10))
    problem = week(*early, ours)

    plan = planned(problem)

    assert (plan.feasible, gave_way(problem, plan)) == (True, [("B2", -2, None, ("berth",))])
    assert "Check that she has sailed in time." in plan.warnings[0]


def test_at_worst_all_give_way():
    early = call("Early", -2, load=800, discharge=2000, allowed_berths=("B1",))
    problem = week(early, call("Ours", 4, 800, allowed_berths=("B1",), latest_departure=at(12)))

    plan = planned(problem)

    assert plan.feasible
    assert gave_way(problem, plan) == [
        ("Early", -2, None, ("berth", "load")),
        ("Ours", 172, None, ("load",)),
    ]
    assert "the exports of no stand-in" in plan.warnings[0]


def test_a_published_booking_never_gives_way_and_then_no_stand_in_does_in_vain():
    local = SITE.local
    times = {"work_starts": local(at(20)), "departure": local(at(900))}
    cargo = {"zone": "Z1", "load_teu": 800, "window": (local(at(-30)), local(at(-10)))}
    published = Booking(label="Published", berth=None, **times, **cargo)
    problem = week(call("Ours", 10, load=800), bookings=(published,))

    room = make_room(problem, SEARCH)

    assert (room.problem, room.found) == (problem, None)


def test_a_search_that_misses_every_feasible_plan_gets_that_of_the_trial():
    room = make_room(week(call("Early", -8, load=800), call("Ours", 10, load=800)), SEARCH)
    fixed = solve(room.problem, SEARCH, mode="fixed")["fixed"]

    plan = room.settled({"integrated": fixed})["integrated"]

    assert (fixed.feasible, plan.feasible) == (False, True)
    assert plan.evaluations == fixed.evaluations + room.evaluations


def test_the_trials_come_out_of_the_budget_and_leave_most_of_it():
    problem = week(call("Ours", 160, load=800), call("Next", 180, load=800))

    counted, timed = (make_room(problem, one) for one in (SEARCH, Search(seconds=3600, threads=1)))

    assert counted.search.evaluations + counted.evaluations == pytest.approx(20_000, abs=1)
    assert counted.search.evaluations > 15_000
    assert 1800 <= timed.search.seconds < 3600
    assert timed.problem == counted.problem


def test_one_that_gave_way_does_so_again_when_her_eta_has_moved():
    before = (
        GaveWay(vessel="Ours", eta=at(198), without=("load",)),
        GaveWay(vessel="Gone", eta=at(198), without=("load",)),
    )

    problem = week(call("Ours", 50, load=800), gave_way=before)

    assert [one.load_teu for one in problem.bookings] == [800, 0]
    assert gave_way(problem, problem) == [("Ours", 218, None, ("load",))]


def test_the_commands_say_what_gave_way_and_agree(quaygate, tmp_path):
    schedule, site, file = (tmp_path / name for name in ("week.csv", "site.toml", "plan.json"))
    site.write_text(write_terminal(SITE))
    schedule.write_text(
        f"vessel,eta,discharge_teu,load_teu\nOurs,{at(160)},0,800\nNext,{at(180)},0,800\n"
    )
    files = (schedule, "--terminal", site)
    period = ("--start", MONDAY.date(), "--days", 7, "--surround")
    briefly = ("--evaluations", 2000, "--threads", 1, "--json")

    first = quaygate("plan", *files, *period, *briefly)
    file.write_text(first[1])
    others = [
        quaygate("check", *files, file),
        quaygate("simulate", *files, file, "--weeks", 2),
        quaygate("plan", *files, "--keep", file, "--now", at(0), *briefly),
        quaygate("tradeoff", *files, *period, *briefly),
        quaygate("capacity", *files, *period, "--yard", 1000, "--gate", 100, *briefly),
    ]

    assert [one["vessel"] for one in json.loads(first[1])["gave_way"]] == ["Next"]
    for code, _, err in (first, *others):
        assert (code, err.count("shorter window for the stand-in Next")) == (0, 1), err
    assert quaygate("check", *files, file, "--no-surround")[2].count("stand-in") == 0
