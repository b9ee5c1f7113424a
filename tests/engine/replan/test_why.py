from planner import check, make_problem
from planner.explain.why import why_lines
from planner.model.plan import Decisions
from tests.engine.problems import at, call, terminal


def why(site, *entries):
    """Each entry is a call, its berth, and perhaps its zone and its window's hours."""
    calls, decisions = [entry[0] for entry in entries], []
    for order, (one, berth, *cargo) in enumerate(entries):
        decisions.append({"vessel": one.vessel, "berth": berth, "planned_berthing": at(order)})
        if cargo:
            zone, opens, closes = cargo
            decisions[-1] |= {"zone": zone, "window_opens": at(opens), "window_closes": at(closes)}
    plan = check(site, calls, Decisions(start=at(0), calls=decisions))
    return {key[0]: line for key, line in why_lines(make_problem(site, calls), plan).items()}


def test_behind_which_ship_and_who_has_the_other_berth():
    lines = why(
        terminal(berths=2),
        (call("A", 0, discharge=500), "B1"),
        (call("B", 0, discharge=900), "B2"),
        (call("C", 1.5, discharge=100), "B1"),
    )

    assert (lines["A"], lines["C"]) == (
        "Berths on arrival.",
        "Waits 3.5 h behind A at B1. B2 has B.",
    )


def test_which_closure():
    site = terminal(unavailable=[{"from": at(4), "to": at(8)}])

    assert why(site, (call("A", 2, discharge=300), "B1")) == {
        "A": "Waits 6 h for the closure of B1 from Mon 4 Jan 04:00 to Mon 4 Jan 08:00."
    }


def test_which_full_zone():
    lines = why(
        terminal(zones=[500, 500]),
        (call("A", 10, load=400), "B1", "Z1", 0, 10),
        (call("B", 20, load=200), "B1", "Z2", 12, 20),
        (call("C", 40, load=200), "B1", "Z2", 30, 40),
    )

    assert lines["B"].endswith(
        "2 h longer from zone Z2: Z1 is full, with 100 TEU free for its 200."
    )
    assert lines["C"].endswith("Z1 is nearer, and has room.")


def test_how_long_a_queue_and_whom_it_holds_up():
    # 800 trucks come in six hours, and the gate serves 600.
    lines = why(
        terminal(),
        (call("A", 10, load=800), "B1", "Z1", 4, 10),
        (call("B", 18, discharge=100), "B1"),
    )

    assert lines == {
        "A": "Starts 2 h late: 200 trucks are in line at its cut-off.",
        "B": "Starts 2 h late: the gate has delayed A, ahead of it.",
    }
