import numpy as np
import pytest
from pytest import approx

from planner import InputError, make_problem
from planner.intake import read_schedule
from planner.learn import read_gate_log
from planner.studies.stress.arrivals import Windows
from planner.studies.stress.draws import draw_trucks
from planner.studies.stress.others import OtherTrucks
from tests.learning.histories import HOUR, MONDAY, as_file, calls, learnt, notes, terminal

RUSH = [3, 2, 2, 2, 3, 5, 9, 13, 15, 16, 16, 15, 12, 15, 16, 16, 15, 13, 10, 8, 6, 5, 4, 3]
SHIFTS = [{"days": ["sun"], "from": 0, "to": 24, "lanes": 0}]
GATE = {"lanes": 6, "trucks_per_lane_h": 30, "shifts": SHIFTS}


def window(row):
    return {"Receiving opens": row["ATB"] - 108 * HOUR, "Cut-off": row["ATB"] - 12 * HOUR}


@pytest.fixture(scope="module")
def trucks():
    """The simulation's, for two weeks that begin and end in the middle of some windows."""
    rules = {"truck_share": 0.6, "arrival_shape": [2.2, 1.4]}
    true = terminal(rules=rules, gate=GATE | {"popularity": RUSH, "other_trucks_per_week": 3000})
    problem = make_problem(true, read_schedule(as_file(calls(36, more=window)), "h", true).calls)
    spans = [problem.whole_hours((call.receiving_opens, call.cut_off)) for call in problem.calls]
    drawn, hours = Windows(problem, spans).arrive(draw_trucks(problem, 0, 1))
    came = [(hour, "Export", problem.calls[n]) for n, hour in zip(drawn.owners, hours, strict=True)]
    came += [(hour, "Import", None) for hour in OtherTrucks(problem, 0).between(1, 0, 336).arrivals]
    return [
        {"Plate": "KA 01 1234", "time_in": problem.moment(hour), "category": kind}
        | {"vessel": call.vessel if call else "", "voyage": call.voyage if call else ""}
        for hour, kind, call in came
        if 0 <= hour < 336
    ]


def log_of(text, **options):
    return read_gate_log(text.encode(), "log.csv", terminal(), **options)


@pytest.mark.parametrize("more", [window, lambda row: {}])
def test_the_simulations_own_figures_come_back(trucks, more):
    site = terminal(gate=GATE, rules={"cutoff_lead_h": 12})
    log = read_gate_log(as_file(trucks), "log.csv", site)
    assert "KA 01" not in log.model_dump_json()

    lessons, fitted = learnt(calls(36, more=more), site, log)

    assert fitted.rules.truck_share == approx(0.6, abs=0.01)
    assert fitted.rules.arrival_shape == approx((2.2, 1.4), rel=0.05)
    assert fitted.gate.other_trucks_per_week == approx(3000, rel=0.03)
    assert fitted.gate.popularity == approx(np.divide(RUSH, np.mean(RUSH)), abs=0.15)
    assert ("less sure" in notes(lessons, "gate")) == (more is not window)


def test_more_other_trucks_than_the_gate_can_serve_are_named_and_not_taken(trucks):
    site = terminal(gate=GATE | {"lanes": 1, "trucks_per_lane_h": 10})
    log = read_gate_log(as_file([one for one in trucks if not one["vessel"]]), "log.csv", site)
    lessons, fitted = learnt(calls(), site, log)
    assert (fitted.gate.other_trucks_per_week, fitted.rules.truck_share) == (0, 1)
    assert "serves only 1,445" in notes(lessons, "gate")


def test_one_busy_hour_of_empties_is_not_taken_for_every_hour():
    rows = [{"time_in": MONDAY + n * HOUR / 5, "category": "export"} for n in range(840)]
    rows += [{"time_in": MONDAY + HOUR, "category": "empty"}] * 12
    log = read_gate_log(as_file(rows), "log.csv", terminal())
    assert learnt(calls(), log=log)[1].gate.other_trucks_per_week == 12


def test_a_short_log_is_refused(trucks):
    lessons, _ = learnt(calls(), log=read_gate_log(as_file(trucks[:100]), "log.csv", terminal()))
    assert "It needs 500 rows" in lessons.refusals["gate"]


def test_a_unit_list_counts_an_import_when_she_leaves_and_names_what_it_cannot_use():
    log = log_of(
        "Units\nUnit Nbr;Category;Time In;Time Out;O/B Actual Visit;Driver\n"
        "ABCU1;Import;14/01/2026 03:10;17/01/2026 09:30;TRUCK;Someone\n"
        "ABCU2;Export;17/01/2026 09:45;20/01/2026 01:00;ALD012;Someone\n"
        "ABCU3;Transship;17/01/2026 09:45;;ALD012;\nABCU4;Export;soon;;ALD012;\n"
    )
    assert (log.rows, log.exports[0].voyage, log.exports[0].hours) == (
        "boxes",
        "ALD012",
        log.others,
    )
    assert "left out: 1 (rows 5)" in log.notes[2] and "left out: 1 (rows 6)" in log.notes[3]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("plate,when\nKA 01,2026-01-05 08:00", "needs the columns time_in and category"),
        ("time_in,category\n03/04/2026 08:00,export", "Day and month cannot be told apart"),
        ("time_in,category\n2026-01-05,export", "No row could be read"),
    ],
)
def test_a_log_that_cannot_be_read_says_why(text, fault):
    with pytest.raises(InputError, match=fault):
        log_of(text)
