"""What does not fit in a load's own zone goes to the nearest with room."""

import pytest

from planner import Decisions, Search, check, make_problem, solve
from planner.replan.spilling import spilt
from tests.engine.problems import call, terminal


@pytest.mark.parametrize(
    ("zones", "movable_share", "parts"),
    [
        ((800, 500, 500), 0.3, {"Z1": 800, "Z2": 200}),
        ((800, 100, 500), 0.3, {"Z1": 800, "Z3": 200}),
        ((990, 500, 500), 0.3, {"Z1": 950, "Z2": 50}),
        ((800, 500, 500), 0.1, {}),
        ((800, 100, 100), 0.3, {}),
    ],
    ids=["nearest", "next", "no tiny part", "its boxes have come", "no room"],
)
def test_the_excess_moves(zones, movable_share, parts):
    calls, rules = [call("A", 100, load=1000)], {"max_zones_per_call": 2}
    roomy = make_problem(terminal(zones=(1000, 1, 1), rules=rules), calls)
    first = solve(roomy, Search(evaluations=1, threads=1), mode="fixed")["fixed"]
    site = terminal(zones=zones, rules=rules)
    plan = check(site, calls, Decisions.model_validate(first.document()))

    found = spilt(make_problem(site, calls), plan, plan.calls[0], movable_share)

    assert {part.zone: part.teu for part in found or ()} == parts
