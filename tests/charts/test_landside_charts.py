"""Other trucks at the gate, and split loads and shared blocks in the yard."""

from dataclasses import replace

import pytest

from app.charts.board import chart_board
from app.charts.other_weeks import OtherWeeks
from app.runs.landside_figures import landside
from planner import check, make_problem
from planner.explain import booked_arrivals, booked_teu, truck_waits
from planner.model import Booking, Decisions
from tests.charts.test_charts import spans, trace
from tests.engine.problems import at, call, terminal


def two_ships(zones):
    """A lies at B1 from 10 to 16, and B at B2 from 12 to 16. Both have boxes in Z2."""
    gate = {"other_trucks_per_week": 168 * 20}
    site = terminal(2, (1000,) * zones, {"max_zones_per_call": 2, "distance_effect": 0}, gate)
    calls = [call("A", 10, load=600), call("B", 9, load=100, discharge=300)]
    split = [{"zone": "Z1", "teu": 400}, {"zone": "Z2", "teu": 200}]
    decided = [
        {"vessel": "A", "berth": "B1", "zones": split, "window_opens": at(0)},
        {"vessel": "B", "berth": "B2", "zone": "Z2", "window_opens": at(6)},
    ]
    for one, hour in zip(decided, (10, 12), strict=True):
        one |= {"window_closes": at(hour), "planned_berthing": at(hour)}
    plan = check(site, calls, Decisions(start=at(0), calls=decided))
    return make_problem(site, calls), plan


@pytest.mark.parametrize("zones", [2, 11])
def test_the_yard_marks_every_part_and_a_block_that_two_ships_load_from(zones):
    problem, plan = two_ships(zones)

    yard = chart_board(problem.terminal, {"one": plan}, problem)["charts"]["one"]["yard"]

    assert len(yard["spots"]["A||1"]) == 2
    assert spans(yard, "shared") == [(12, 16)]
    assert trace(yard, "shared")["hovertext"] == ["⚠ A and B both load from here"]


def test_the_gate_shows_the_other_trucks():
    problem, plan = two_ships(2)

    gate = chart_board(problem.terminal, {"one": plan}, problem)["charts"]["one"]["gate"]

    assert set(trace(gate, "others")["y"]) == {20}
    assert "80 trucks arrive" in trace(gate, "arrivals")["hovertext"][1]
    assert "20 of them bring no exports" in trace(gate, "arrivals")["hovertext"][1]


def test_the_comparison_gives_the_worst_cases():
    problem, plan = two_ships(2)

    figures = landside(problem, plan, truck_waits(plan, problem))

    assert (figures.longest_delay, figures.shortest_window) == ((3, "B"), (6, "B"))
    assert (figures.yard_peak[:2], figures.pairs_sharing) == ((700, 0.35), 1)


def test_plans_over_different_hours_each_get_their_own_share_of_other_weeks():
    problem, plan = two_ships(2)
    hours = {"work_starts": at(13), "departure": at(15), "window": (at(-3), at(9))}
    booking = Booking(label="Earlier", berth="B2", zone="Z1", load_teu=240, trucks=120, **hours)
    problem = replace(problem, bookings=(booking,))
    earlier = plan.profile.model_copy(update={"first_hour": -5})
    plans = {"one": plan, "other": plan.model_copy(update={"profile": earlier})}

    drawn = chart_board(problem.terminal, plans, problem)["charts"]

    for name, one in plans.items():
        gate, yard = drawn[name]["gate"], drawn[name]["yard"]
        trucks = [20 + trucks for trucks in booked_arrivals(problem, one.profile)]
        teu = map(min, booked_teu(problem, one.profile)["Z1"], one.profile.yard_teu["Z1"])
        assert trace(gate, "booked")["y"][1:-1] == pytest.approx(trucks, abs=0.051)
        assert trace(yard, "booked")["y"][1:-1] == pytest.approx(list(teu), abs=0.051)
        assert max(trucks) > 20
        waits = OtherWeeks(problem, list(plans.values())).waits(one)
        assert waits[:3] == pytest.approx(truck_waits(one, problem)[:3])
