"""Stand-ins for the weeks before and after a dated plan."""

import json
from datetime import date, datetime

import pytest

from planner import Search, check, make_problem, solve
from planner.replan import PublishedWeek, Surround, still_alongside, surrounded
from tests.engine.problems import GOLDEN, MONDAY, at, call, terminal
from tests.engine.quay_problems import quay, tide

FAULTS = GOLDEN.parent / "faults"
FILES = (FAULTS / "still_alongside.csv", "--terminal", FAULTS / "one_berth.toml")
WEEK = ("--start", "2027-06-14", "--days", 7)
BRIEFLY = ("--evaluations", 1000, "--threads", 1, "--json")


def week(site, *calls, **more):
    return make_problem(site, calls, start=MONDAY.date(), days=7, **more)


def stand_ins(problem, surround=None):
    """Each one's vessel, ETA, window and berth."""
    return [
        (one.vessel, problem.hour(one.stand_in.eta), problem.whole_hours(one.window), one.berth)
        for one in surrounded(problem, surround).bookings
    ]


def first_berthing(out):
    return json.loads(out)["calls"][0]["planned_berthing"][:16]


def test_a_ship_still_alongside_is_named_without_the_option(quaygate):
    code, out, err = quaygate("plan", *FILES, *WEEK, *BRIEFLY)

    assert (code, first_berthing(out)) == (0, "2027-06-14T06:00")
    assert "ALDER BAY 1N is due before the period" in err
    assert "still alongside until 2027-06-15 03:00" in err
    assert "surround" not in json.loads(out)


def test_she_keeps_her_berth_with_it_and_every_command_agrees(quaygate, tmp_path):
    code, out, err = quaygate("plan", *FILES, *WEEK, "--surround", *BRIEFLY)
    (file := tmp_path / "plan.json").write_text(out)
    plan, checked = json.loads(out), json.loads(quaygate("check", *FILES, file, "--json")[1])
    kept = quaygate("plan", *FILES, "--keep", file, "--now", "2027-06-15T05:00", *BRIEFLY)[1]
    calm = ("--weeks", 2, "--eta-spread-h", 0, "--handling-spread", 0, "--json")
    simulated = json.loads(quaygate("simulate", *FILES, file, *calm)[1])
    front = json.loads(quaygate("tradeoff", *FILES, *WEEK, "--surround", *BRIEFLY)[1])
    cell = ("--yard", 6000, "--gate", 100)
    cells = json.loads(quaygate("capacity", *FILES, *WEEK, "--surround", *cell, *BRIEFLY)[1])

    # ALDER BAY needs 1 + 3000 / 100 hours from Sunday 20:00. So 21 h of waiting, and twice 11 h.
    assert (code, first_berthing(out), first_berthing(kept)) == (0, *["2027-06-15T03:00"] * 2)
    assert "probably" not in err
    assert [one["vessel"] for one in plan["calls"]] == ["BIRCH POINT", "CEDAR STRAIT"]
    assert checked["truck_wait_hours"] == plan["truck_wait_hours"]
    assert [
        plan["vessel_hours"],
        checked["vessel_hours"],
        simulated["vessel_hours"]["mean"],
        front["plans"][0]["vessel_hours"],
        cells["cells"][0]["integrated"]["vessel_hours"],
    ] == pytest.approx([43] * 5, abs=0.2)


def test_a_berthed_ship_is_not_moved_by_a_stand_in_that_comes_later(quaygate, tmp_path):
    (file := tmp_path / "plan.json").write_text(quaygate("plan", *FILES, *WEEK, *BRIEFLY)[1])
    keep = ("--keep", file, "--now", "2027-06-14T09:00", "--surround")

    out = quaygate("plan", *FILES, *keep, *BRIEFLY)[1]
    file.write_text(out)

    assert first_berthing(out) == "2027-06-14T06:00"
    assert first_berthing(quaygate("check", *FILES, file, "--json")[1]) == "2027-06-14T06:00"


def test_copies_fill_only_a_side_where_the_file_has_no_call():
    site, ours = terminal(), call("Ours", 30, load=300)

    assert stand_ins(week(site, ours)) == [
        ("Ours", -138, (-210, -138), None),
        ("Ours", 198, (126, 198), None),
    ]
    assert stand_ins(week(site, ours, call("Early", -5, load=100))) == [
        ("Early", -5, (-77, -5), "B1"),
        ("Ours", 198, (126, 198), None),
    ]
    assert stand_ins(week(site, ours, call("Late", 170, load=100)))[1:] == [
        ("Late", 170, (98, 170), None)
    ]


def test_a_period_of_eight_days_has_neither_a_gap_nor_a_copy_inside_it():
    calls = [call(f"Day {day}", 24 * day + 6, load=100) for day in range(8)]

    days = [eta // 24 for _, eta, *_ in stand_ins(make_problem(terminal(), calls))]

    assert days == [*range(-7, 0), *range(8, 15)]


def test_a_copy_keeps_its_time_on_the_clock_when_the_clocks_change():
    site = terminal().model_copy(update={"timezone": "Europe/Berlin"})
    ours = call("Ours", 0, load=100).model_copy(update={"eta": datetime(2027, 3, 24, 8)})

    copies = surrounded(make_problem(site, [ours], start=date(2027, 3, 22))).bookings

    assert copies[1].stand_in.eta.isoformat() == "2027-03-31T08:00:00+02:00"


def test_a_stand_in_has_the_files_place_and_window_and_lies_in_every_zone():
    stated = {"position_m": 250, "cranes": 1, "etb": at(-2), "etd": at(9), "loa_m": 200}
    window = {"receiving_opens": at(-50.5), "cut_off": at(-10.5)}
    early, ours = call("Early", -4, load=400, **stated, **window), call("Ours", 0, 100, loa_m=500)
    site = quay(zones=(1000, 3000), cranes=4)

    for stays, leaves in (("model", 2 + 4 * 2.5), ("file", 9)):
        problem = surrounded(week(site, early, ours, stays=stays))
        one = problem.bookings[0]
        plan = solve(problem, Search(evaluations=200, threads=1), mode="fixed")["fixed"]

        assert (one.hull_m, one.cranes, problem.whole_hours(one.window)) == (
            (250, 450),
            1,
            (-50, -11),
        )
        assert [(part.zone, part.teu) for part in one.zones] == [("Z1", 100), ("Z2", 300)]
        assert problem.hour(plan.calls[0].planned_berthing) == leaves
        assert check(site, [early, ours], plan).vessel_hours == plan.vessel_hours


def test_the_week_before_keeps_the_first_ship_from_opening_into_its_yard():
    # The copy of Last holds 800 of the 1,000 TEU until hour 160 + 8 - 168.
    site = terminal(
        rules={"truck_hour_weight": 1, "max_window_h": 72, "fixed_window_h": 24},
        zones=(1000,),
        gate={"queue": "stochastic"},
    )
    alone = week(site, call("First", 30, load=800), call("Last", 160, load=800))
    search = Search(evaluations=3000, threads=1)

    plans = [solve(one, search)["integrated"] for one in (alone, surrounded(alone))]

    assert [plan.feasible for plan in plans] == [True, True]
    assert alone.hour(plans[0].calls[0].window_opens) < -30
    assert alone.hour(plans[1].calls[0].window_opens) >= 0


def test_faults_in_calls_outside_the_period_do_not_stop_it():
    site = quay(tide=tide(days=30, start=at(-1)))
    odd = call("Odd", -30, load=100, draft_m=11, allowed_berths=("Gone",), hours={"Gone": 3})

    found = stand_ins(week(site, odd, call("Ours", 5, load=100, loa_m=200, draft_m=11)))

    assert [one[0] for one in found] == ["Odd", "Ours"]


def test_what_is_published_replaces_its_stand_ins():
    problem = week(terminal(), call("Early", -5, 100), call("A", 5, 100), call("B", 150, 100))

    def left(**published):
        return [one[0] for one in stand_ins(problem, Surround(**published))]

    def due(*hours):
        return (PublishedWeek.of(map(problem.moment, hours)),)

    assert left(calls=("Early||1",)) == ["A", "B"]
    assert left(weeks=due(240)) == ["Early"]
    # A week further off replaces only the copies among its own calls.
    assert left(weeks=due(310, 400, 450)) == ["Early", "A"]


def test_a_ship_is_probably_alongside_by_her_etd_or_else_by_her_work():
    calls = [
        call("Working", -5, discharge=600),
        call("Done", -7, discharge=600),
        call("Said to stay", -50, etd=at(2)),
        call("Said to have left", -5, discharge=900, etd=at(-1)),
        call("Ours", 3),
    ]
    problem = week(terminal(), *calls)

    found = {one.vessel: problem.hour(leaves) for one, leaves in still_alongside(problem)}

    assert found == {"Working": 1, "Said to stay": 2}
