from datetime import datetime

import pytest

from planner.explain.same_ship import twice_at_once
from planner.model.plan import PlannedCall


def call(vessel, eta, departure, imo=""):
    times = {"eta": datetime(2027, 6, *eta), "departure": datetime(2027, 6, *departure)}
    return PlannedCall.model_construct(
        vessel=vessel, voyage="1", imo=imo, key=str(eta), berth="B1", **times
    )


@pytest.mark.parametrize(
    ("other", "repeating", "warned"),
    [
        (call("M/V Alder Bay", (14, 9), (15, 9)), False, True),
        (call("ALDER", (14, 9), (15, 9), imo="9000001"), False, True),
        (call("ALDER BAY", (14, 20), (15, 9)), False, False),
        (call("BIRCH", (14, 9), (15, 9)), False, False),
        (call("ALDER BAY", (20, 20), (21, 9)), True, True),
        (call("ALDER BAY", (20, 20), (21, 5)), True, False),
    ],
)
def test_one_ship_twice_at_once(other, repeating, warned):
    first = call("ALDER BAY", (14, 6), (14, 20), imo="9000001")
    warnings = list(twice_at_once([first, other], repeating=repeating))
    assert ["ALDER BAY" in warning for warning in warnings] == [True] * warned
