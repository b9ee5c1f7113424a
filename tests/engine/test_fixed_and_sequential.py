from planner import Search, make_problem, solve
from tests.engine.problems import at, call, terminal


def planned(mode, site, *calls):
    problem = make_problem(site, calls)
    plan = solve(problem, Search(evaluations=5000, threads=1), mode=mode)[mode]
    return plan, {
        one.vessel: (
            one.berth,
            one.zone,
            one.window_opens and problem.whole_hours((one.window_opens, one.window_closes)),
        )
        for one in plan.calls
    }


def test_fixed_serves_in_eta_order_at_the_berth_that_finishes_soonest():
    calls = [
        call("Long", 0, discharge=3000),
        call("Next", 1, discharge=900),
        call("Last", 2, discharge=100),
    ]

    plan, given = planned("fixed", terminal(berths=2), *calls)

    assert [given[name][0] for name in ("Long", "Next", "Last")] == ["B1", "B2", "B2"]
    assert plan.vessel_hours == 30 + 9 + (8 + 1)


def test_fixed_takes_the_nearest_zone_with_room_and_else_overflows_least():
    site = terminal(zones=[600, 700, 900], rules={"fixed_window_h": 48})

    plan, given = planned("fixed", site, *(call(name, 10, load=500) for name in "ABCD"))

    assert [given[name][1] for name in "ABCD"] == ["Z1", "Z2", "Z3", "Z3"]
    assert [problem.zone for problem in plan.problems] == ["Z3"]


def test_fixed_opens_sooner_only_where_the_window_rule_needs_it():
    site = terminal(berths=2, rules={"fixed_window_h": 10, "cutoff_lead_h": 2.5})

    _, given = planned("fixed", site, call("Few", 20, load=100), call("Many", 60, load=1450))

    assert (given["Few"][2], given["Many"][2]) == ((7, 17), (42, 57))


def test_heuristic_b_moves_the_smallest_load_that_covers_the_excess_to_the_tightest_zone():
    # All three are in Z1 at once, 150 TEU too many. 100 TEU would not cover that.
    site = terminal(zones=[1000, 5000, 400], rules={"min_window_h": 40})
    calls = [call("Small", 50, load=100), call("Middle", 51, load=350), call("Large", 52, load=700)]

    _, given = planned("sequential", site, *calls)

    assert [given[one.vessel][1] for one in calls] == ["Z1", "Z3", "Z1"]


def test_heuristic_b_moves_the_largest_when_none_covers_the_excess():
    site = terminal(zones=[450, 5000], rules={"min_window_h": 60})
    calls = [
        call(name, 70, load=load) for name, load in zip("ABCD", (200, 240, 260, 280), strict=True)
    ]

    _, given = planned("sequential", site, *calls)

    # 530 too many: D goes. Then 250 too many, which C covers.
    assert [given[name][1] for name in "ABCD"] == ["Z1", "Z1", "Z2", "Z2"]


def test_a_sequential_window_opens_no_sooner_than_the_yard_allows():
    site = terminal(zones=[500], gate={"queue": "stochastic"}, rules={"max_stay_h": 30})

    plan, given = planned(
        "sequential", site, call("First", 10, load=400), call("Second", 30, load=400)
    )

    # Longer windows mean less waiting, so each takes all it may: First by its stay, Second from
    # First's departure.
    assert (given["First"][2], given["Second"][2]) == ((-16, 10), (14, 30))
    assert plan.calls[0].departure.replace(tzinfo=None) == at(14)


def test_a_call_with_no_trucks_has_a_window_but_no_announcement():
    plan, given = planned("sequential", terminal(), call("Barge", 10, load=400, truck_share=0))

    assert given["Barge"][1] == "Z1"
    assert given["Barge"][2][1] == 10
    assert plan.calls[0].receiving_opens is None
