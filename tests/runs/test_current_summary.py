"""The sentence about the current plan never claims more than was gained."""

import pytest

from app.runs.current_summary import headline
from planner import make_problem
from planner.current import Gain
from tests.engine.problems import call, terminal
from tests.support.plans import plan

PROBLEM = make_problem(terminal(rules={"truck_hour_weight": 0.01}), [call("A", 0)])
NOTHING = "gains nothing over the current plan."


@pytest.mark.parametrize(
    ("ours_truck_h", "vessel_h", "truck_h", "said"),
    [
        (0.4, 0, 0.2, NOTHING),
        (1000, 0, 15, NOTHING),
        (200, 0.3, -70, NOTHING),
        (200, -2, 100, NOTHING),
        (200, 0, 70.9, "saves 70 truck hours against the current plan."),
        (
            200,
            3,
            -70,
            "saves 3 vessel hours against the current plan, at the cost of 70 truck hours.",
        ),
    ],
)
def test_rounding_luck_and_a_bad_trade_are_no_gain(ours_truck_h, vessel_h, truck_h, said):
    ours = plan().model_copy(update={"truck_wait_hours": ours_truck_h})
    gain = Gain(vessel_h, 0, 0, 0, 0, truck_h, whole_windows=True, changes=[])

    assert headline(PROBLEM, ours, gain) == f"Integrated {said}"
