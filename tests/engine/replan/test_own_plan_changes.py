import pytest

from planner import Call
from planner.replan import compare_calls
from tests.support.samples import golden_terminal

CALL = {"vessel": "Alder Bay", "eta": "2027-06-14 06:00", "discharge_teu": 1, "load_teu": 2}
PLAN = {"berth": "T1", "cut_off": "2027-06-13 18:00"}


@pytest.mark.parametrize(
    ("before", "after", "changes"),
    [
        ({}, PLAN, []),
        (PLAN, {}, []),
        (PLAN, PLAN | {"berth": "T2"}, [(("edited",), ("berth",))]),
        (PLAN, PLAN | {"cut_off": "2027-06-13 20:00"}, [(("edited",), ("cut_off",))]),
        (PLAN, {"eta": "2027-06-14 08:00", "cut_off": "2027-06-13 20:00"}, [(("moved",), ())]),
    ],
)
def test_the_terminal_s_own_plan_in_a_newer_file(before, after, changes):
    found = compare_calls(golden_terminal(), [Call(**CALL | before)], [Call(**CALL | after)])
    assert [(change.kinds, change.edited) for change in found] == changes
