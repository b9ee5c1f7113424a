"""Other trucks at the gate, and split loads and shared blocks in the yard."""

import pytest

from app.charts.board import chart_board
from app.runs.landside_figures import landside
from planner import check, make_problem
from planner.model import Decisions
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
    figures = landside(*two_ships(2))

    assert (figures.longest_delay, figures.shortest_window) == ((3, "B"), (6, "B"))
    assert (figures.yard_peak[:2], figures.pairs_sharing) == ((700, 0.35), 1)
