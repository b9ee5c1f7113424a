import pytest

from app.cli.output import finish_with
from app.runs.comparison_summary import headline, quality
from planner.explain import bottleneck
from planner.model.plan import Breach
from tests.support.plans import OVERFULL, TERMINAL, plan


def against_sequential(integrated, sequential):
    return headline({"integrated": integrated, "sequential": sequential}, "sequential")


@pytest.mark.parametrize(
    ("vessel_hours", "truck_hours", "sentence"),
    [
        (131, 4600, "saves 31 vessel hours and 4,100 truck hours against sequential"),
        (101, 500, "saves 1 vessel hour against sequential"),
        (100, 501, "and sequential tie in vessel hours, and almost tie in truck hours"),
        (100, 520, "saves 20 truck hours against sequential"),
        (102.5, 200, "saves 2.5 vessel hours against sequential, at the cost of 300 truck hours"),
        (96, 900, "saves 400 truck hours against sequential, at the cost of 4 vessel hours"),
        (100.01, 400, "costs 100 truck hours more than sequential"),
        (100.01, 500.2, "and sequential tie, in vessel hours and in truck hours"),
    ],
)
def test_two_feasible_plans(vessel_hours, truck_hours, sentence):
    ours = plan(vessel_hours=100, truck_hours=500)
    theirs = plan(vessel_hours=vessel_hours, truck_hours=truck_hours)
    assert against_sequential(ours, theirs) == f"Integrated {sentence}."


def test_no_hours_are_set_against_a_plan_that_breaks_rules():
    late = Breach(rule="latest_departure", message="Amber Reach sails late.")
    theirs = plan(vessel_hours=5, problems=[OVERFULL, OVERFULL, late])
    assert against_sequential(plan(), theirs) == (
        "Integrated keeps every rule; sequential overfills the yard and sails a ship too late."
    )


def test_proved_impossible_is_told_from_none_found():
    unlucky = plan(problems=[OVERFULL])
    doomed = plan(problems=[OVERFULL.model_copy(update={"proved": True})])
    assert "one may exist" in against_sequential(unlucky, unlucky)
    assert "proved impossible" in against_sequential(doomed, doomed)


@pytest.mark.parametrize(
    ("fields", "sentence"),
    [
        ({"lower_bound": 100}, "Integrated's vessel hours are within 1.3% of the best possible."),
        ({"lower_bound": 101.21}, "Integrated's vessel hours are the best possible."),
        ({"lower_bound": None}, ""),
        ({"lower_bound": 0}, ""),
        ({"lower_bound": 50}, ""),
        ({"lower_bound": 100, "problems": [OVERFULL]}, ""),
    ],
)
def test_the_gap_to_the_bound_is_never_understated(fields, sentence):
    assert quality(plan(vessel_hours=101.21, **fields)) == sentence


def test_nor_does_the_command_understate_it(capsys):
    finish_with(plan(vessel_hours=100.04, lower_bound=100), as_json=False)

    assert "this is within 0.1%." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("fields", "resource"),
    [
        ({"lost": {"handling": 90}}, None),
        ({"lost": {"berth_wait": 5, "farther_zone": 4}}, "quay"),
        ({"lost": {"berth_wait": 5, "gate_delay": 3, "knock_on": 3}}, "gate"),
        ({"lost": {"berth_wait": 5}, "problems": [OVERFULL]}, "yard"),
        ({"problems": [OVERFULL, Breach(rule="stay", message="No window.", proved=True)]}, "gate"),
    ],
)
def test_the_bottleneck(fields, resource):
    assert bottleneck(plan(**fields), TERMINAL) == resource
