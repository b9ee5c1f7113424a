"""The headline claims only what holds in the random weeks, and says what that rests on."""

import pytest

from app.runs import expected_summary as summary
from app.runs.queries import get_run
from app.terminals.unconfirmed import Unconfirmed, unconfirmed
from planner import Terminal
from planner.current import Gain
from planner.studies import Expected
from tests.support.plans import OVERFULL, call, plan
from tests.support.samples import golden_terminal

PARTS = ("at_the_gate_h", "by_distance_h", "default_volumes_h", "estimated_lengths_h")


def hours(ships, trucks):
    return {
        "vessel_hours": dict(zip(("mean", "margin"), ships, strict=True)),
        "truck_wait_hours": dict(zip(("mean", "margin"), trucks, strict=True)),
    }


def expected(ships=(0, 0), trucks=(0, 0), **parts):
    rivals = ("current", "sequential", "fixed")
    return Expected(
        weeks=640,
        truck_weeks=10,
        eta_spread_h=2,
        handling_spread=0.1,
        late_ships="hold",
        plans=dict.fromkeys(("integrated", *rivals), hours((512.3, 1), (1000, 5))),
        savings=dict.fromkeys(rivals, hours(ships, trucks) | dict.fromkeys(PARTS, 0) | parts),
    )


@pytest.mark.parametrize(
    ("ships", "trucks", "said"),
    [
        ((12, 2), (300, 9), "saves 12 vessel hours and 300 truck hours against sequential"),
        ((12, 13), (300, 9), "saves 300 truck hours against sequential"),
        ((12, 13), (10, 1), "has no sure gain over sequential"),
        ((-23, 4), (300, 400), "costs 23 vessel hours more than sequential"),
    ],
)
def test_only_what_luck_cannot_explain_is_claimed(ships, trucks, said):
    made = summary.claim(expected(ships, trucks), "sequential")
    assert made.headline == f"In an average week, integrated {said}."


def test_what_our_own_rules_add_to_the_current_plan_is_not_claimed():
    gain = Gain(5, 4, 3, 0, 0, truck_hours=0, whole_windows=False, changes=[])
    made = summary.claim(expected((12, 2), (300, 9)), "current", gain)
    assert made.headline.endswith("saves 5 vessel hours against the current plan.")


def test_each_unconfirmed_part_is_named_with_its_hours():
    figures = expected((10, 1), by_distance_h=6, at_the_gate_h=1, default_volumes_h=12)
    made, starting = summary.claim(figures, "fixed"), Unconfirmed(["mooring time"], ["far"], [])
    assert list(summary.rests_on(made, plan(call(estimated=True)), starting)) == [
        "6.0 of the 10.0 vessel hours are gained from nearer zones. "
        "That depends on these starting values: far.",
        "3.0 of the 10.0 vessel hours are gained at the quay. "
        "That depends on these starting values: mooring time.",
        "All the vessel hours are gained on 1 call with default volumes.",
    ]


def test_a_figure_that_was_changed_counts_as_confirmed():
    site = golden_terminal().model_dump()

    def starting(**rules):
        return unconfirmed(Terminal.model_validate(site | {"rules": rules}))

    assert "mooring time" in starting().quay
    assert "mooring time" in starting(mooring_h=5).quay
    assert "mooring time" not in starting(mooring_h=3).quay
    assert "mooring time" not in unconfirmed(golden_terminal(), ["rules.mooring_h"]).quay
    assert "truck share" in starting(truck_share=0.5).gate
    assert "arrival shape" not in starting(arrival_shape=(2, 2)).gate


def test_the_lead_does_not_repeat_the_headline(client, db, stored_run):
    run = stored_run(plan(), sequential=plan(vessel_hours=32))
    get_run(db, run).expected = expected((12, 2))
    db.commit()

    page = client.get(f"/runs/{run}/comparison").text

    lead = page.partition('<p class="lead">')[2].partition("</p>")[0]
    assert "It saves 12 vessel hours against fixed." in lead
    assert "sequential" not in lead


def test_a_planned_gain_that_is_lost_in_the_weeks_does_not_lead(client, db, stored_run):
    run = stored_run(plan(), sequential=plan(vessel_hours=32), fixed=plan(problems=[OVERFULL]))
    assert "planned figures only" in client.get(f"/runs/{run}/comparison").text
    assert "expected" not in client.get(f"/api/v1/runs/{run}").json()

    get_run(db, run).expected = expected((-23, 4))
    db.commit()

    page = client.get(f"/runs/{run}/comparison").text
    assert "<h1>In an average week, integrated costs 23 vessel hours more than sequential." in page
    assert "If every ship is on time: Integrated saves 22 vessel hours against sequential." in page
    for text in ("fixed overfills the yard", "512.3", "−23.0 ± 4.0", "640 random weeks"):
        assert text in page
    assert client.get(f"/api/v1/runs/{run}").json()["expected"]["weeks"] == 640
