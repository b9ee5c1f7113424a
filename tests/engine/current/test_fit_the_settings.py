"""Real practice that breaks a rule: the setting is named, with the value that fits."""

import pytest

from planner import Search, Terminal, make_problem, solve
from planner.current import find_misfits, fitted
from tests.engine.problems import at, call, terminal
from tests.engine.quay_problems import quay

SHALLOW = [{"name": "S1", "from_m": 0, "to_m": 300, "max_draft_m": 10}]


def lying(name, low_m, begins, **more):
    times = {"etb": at(begins), "etd": at(begins + 5)}
    return call(name, begins, discharge=100, loa_m=200, position_m=low_m, **times, **more)


def receiving(opens, closes, load=100, name="A"):
    return call(name, 30, load, etb=at(30), receiving_opens=at(opens), cut_off=at(closes))


def misfits(site, calls, stays="file"):
    problem = make_problem(site, calls, stays=stays)
    plan = solve(problem, Search(evaluations=60, threads=1), mode="current")["current"]
    return plan, find_misfits(problem, plan)


def ruled(**rules):
    return terminal(berths=3, rules=rules)


CASES = {
    "rules.cutoff_lead_h": (ruled(cutoff_lead_h=12), [receiving(0, 20.5)], 10),
    "rules.cutoff_lead_h of all": (
        ruled(),
        [receiving(0, 10 + n, name=f"S{n}") for n in range(3)],
        18,
    ),
    "rules.min_window_h": (ruled(min_window_h=48), [receiving(0, 30)], 30),
    "rules.max_window_h": (ruled(max_window_h=24), [receiving(0, 30)], 30),
    "rules.max_stay_h": (terminal(rules={"max_stay_h": 24}), [receiving(0, 30)], 31),
    "rules.opening_hours": (ruled(opening_hours=[8]), [receiving(0.5, 30)], (1, 8)),
    "rules.cutoff_hours": (ruled(cutoff_hours=[16]), [receiving(0, 30)], (6, 16)),
    "gate.trucks_per_lane_h": (ruled(), [receiving(20, 30, load=1500)], 150),
    "zones.Z1.capacity_teu": (terminal(zones=(80,)), [receiving(0, 30)], 100),
    "rules.max_zones_per_call": (terminal(zones=(80, 80)), [receiving(0, 30)], 2),
    "rules.clearance_m": (
        quay(rules={"clearance_m": 30}),
        [lying("A", 0, 0), lying("B", 212.5, 1)],
        12,
    ),
    "rules.changeover_h": (
        quay(rules={"changeover_h": 2}),
        [lying("A", 0, 0), lying("B", 50, 5.5)],
        0.5,
    ),
    "berths.B1.length_m": (quay(), [lying("A", 410.5, 0)], 611),
    "berths.B1.max_loa_m": (quay(max_loa_m=150), [lying("A", 0, 0)], 200),
    "berths.B1.max_draft_m": (quay(max_draft_m=9), [lying("A", 0, 0, draft_m=9.4)], 9.4),
    "berths.B1.sections.S1.max_draft_m": (
        quay(sections=SHALLOW),
        [lying("A", 250, 0, draft_m=11)],
        11,
    ),
    "berths.B1.cranes": (
        quay(cranes=3),
        [lying("A", 0, 0, cranes=2), lying("B", 300, 4, cranes=2)],
        4,
    ),
    "rules.crane_spacing_m": (quay(cranes=3), [lying("A", 0, 0, cranes=3)], 66),
}


@pytest.mark.parametrize("name", CASES)
def test_with_the_offered_value_the_files_plan_stands_as_it_is(name):
    site, calls, value = CASES[name]
    stays = "model" if "spacing" in name else "file"

    before, found = misfits(site, calls, stays)
    after, left = misfits(fitted(site, [one.offer for one in found]), calls, stays)

    assert [(one.offer.name, one.offer.fits) for one in found] == [(name.split()[0], value)]
    assert found[0].offer.key in before.warnings[-1]
    assert (left, after.problems) == ([], ())
    assert [one.work_starts for one in after.calls] == [site.local(one.etb) for one in calls]


@pytest.mark.parametrize(
    ("site", "calls", "said"),
    [
        (quay(), [lying("A", 0, 0), lying("B", 150, 1)], "berths B where another ship still lies"),
        (terminal(), [lying("A", 0, 0), lying("B", 0, 1)], "join them into a quay"),
        (
            terminal(berths=3, zones=(190, 190)),
            [receiving(0, 30, name=name) for name in "ABC"],
            "though the yard is at most 79% full",
        ),
        (quay(), [lying("A", -20, 0)], "begins below 0 m"),
        (ruled(), [receiving(0, 33)], "The cut-off comes after the berthing for A"),
        (ruled(), [receiving(31, 30)], "leaves no usable window for A"),
        (ruled(), [call("A", 0, 100, berth="Nine", etb=at(0))], "no berth or section Nine"),
    ],
)
def test_what_no_value_would_fit_is_named_too(site, calls, said):
    (one,) = misfits(site, calls)[1]

    assert one.offer is None
    assert said in f"{one.message} {one.cure}"


def test_a_sections_draft_is_not_given_to_its_namesake_at_another_quay():
    document = quay(sections=SHALLOW).model_dump()
    document["berths"] += (document["berths"][0] | {"name": "B2"},)
    for zone in document["zones"]:
        zone["distance_m"]["B2"], zone["opposite_m"]["B2"] = 100, 0
    site = Terminal.model_validate(document)

    _, found = misfits(site, [lying("A", 0, 0, draft_m=11, berth="B2")])

    after = fitted(site, [one.offer for one in found])
    assert [berth.sections[0].max_draft_m for berth in after.berths] == [10, 11]


def test_a_berth_that_only_looks_the_same_is_held_and_is_not_called_unknown():
    plan, found = misfits(ruled(), [call("A", 0, 100, berth="B\u200b3")])

    assert (plan.calls[0].berth, found) == ("B3", [])
