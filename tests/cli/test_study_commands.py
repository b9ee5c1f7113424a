"""`quaygate capacity`, `tradeoff` and `simulate`."""

import json

import pytest
import tomli_w

from tests.engine.studies.cases import COSTS, two_ships_with_a_choice
from tests.support.samples import GOLDEN

SHIPS, WEEK = GOLDEN / "two-ships", GOLDEN / "weekday-gate"
FILES = (SHIPS / "schedule.csv", "--terminal", SHIPS / "terminal.toml")
PLANNED = (WEEK / "schedule.csv", "--terminal", WEEK / "terminal.toml", WEEK / "dated.json")
BRIEF = ("--evaluations", 20_000, "--threads", 1)


@pytest.fixture
def ships_at(tmp_path):
    def write(terminal):
        document = terminal.model_dump(mode="json", exclude_none=True)
        (tmp_path / "terminal.toml").write_text(tomli_w.dumps(document))
        return SHIPS / "schedule.csv", "--terminal", tmp_path / "terminal.toml"

    return write


def test_a_capacity_map_holds_the_papers_example(quaygate):
    grid = ("--yard", "10000,1900", "--gate", "200,400")

    code, out, _ = quaygate("capacity", *FILES, *grid, *BRIEF, "--json")

    cells = {(cell["yard_teu"], cell["gate_per_h"]): cell for cell in json.loads(out)["cells"]}
    assert (code, list(cells)) == (0, [(1900, 200), (1900, 400), (10_000, 200), (10_000, 400)])
    own = cells[10_000, 200]
    assert (own["integrated"]["vessel_hours"], own["sequential"]["vessel_hours"]) == (55, 59)
    assert own["gain"] == pytest.approx(4 / 59, abs=1e-6)
    assert cells[10_000, 400]["integrated"]["vessel_hours"] == 50
    assert (cells[1900, 400]["integrated"]["feasible"], cells[1900, 400]["gain"]) == (False, None)


def test_a_map_with_no_feasible_cell_says_why(quaygate):
    code, out, err = quaygate("capacity", *FILES, "--yard", 1900, "--gate", 200, *BRIEF)

    assert code == 3
    assert "impossible" in out
    assert "A 001 loads 2,000 TEU" in err


def test_a_trade_off_is_priced_in_money(quaygate, ships_at):
    files = ships_at(two_ships_with_a_choice(costs=COSTS))

    code, out, _ = quaygate("tradeoff", *files, *BRIEF, "--json")

    *others, last = json.loads(out)["plans"]
    assert (code, last["vessel_hours"], last["truck_wait_hours"]) == (0, 55, 0)
    assert others[0]["vessel_hours"] < 55
    assert last["cost"]["total"] == pytest.approx(55_000 + 2 * last["teu_days"], abs=0.01)
    assert [call["vessel"] for call in last["calls"]] == ["A", "B"]
    assert "Total EUR" in quaygate("tradeoff", *files, *BRIEF)[1]


def test_an_impossible_trade_off_prints_the_nearest_plan(quaygate, ships_at):
    zone = {"name": "Z1", "capacity_teu": 10, "distance_m": {"B1": 1}}
    files = ships_at(two_ships_with_a_choice(zones=[zone]))

    code, out, _ = quaygate("tradeoff", *files, *BRIEF, "--json")

    found = json.loads(out)
    assert (code, found["plans"], found["nearest"]["verdict"]) == (3, [], "impossible")


def test_a_simulation_repeats_with_its_seed(quaygate):
    runs = [quaygate("simulate", *PLANNED, "--weeks", 20, "--seed", n, "--json") for n in (1, 1, 2)]

    first, again, other = (json.loads(out) for _, out, _ in runs)
    assert first == again
    for total in ("vessel_hours", "truck_wait_hours"):
        assert 0 < first[total]["p50"] < first[total]["p90"]
        assert first[total]["mean"] != other[total]["mean"]


def test_reordering_saves_hours_when_ships_are_very_late(quaygate):
    late = ("simulate", *PLANNED, "--weeks", 10, "--eta-spread-h", 24, "--json")
    runs = [quaygate(*late, *more) for more in ((), ("--late-ships", "reorder"))]

    held, reordered = (json.loads(out)["vessel_hours"]["mean"] for _, out, _ in runs)
    assert reordered < held


def test_a_broken_plan_is_simulated_with_a_warning(quaygate):
    code, out, err = quaygate("simulate", *PLANNED[:3], WEEK / "broken.json", "--weeks", 5)

    assert code == 0
    assert "the plan breaks a rule" in err
    assert "Zone B overflows in 100% of weeks" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("capacity", *FILES, "--yard", "a"), "--yard takes numbers"),
        (("capacity", *FILES, "--gate", "1e9"), "No terminal can have"),
        (("capacity", *FILES, "--yard", ",".join(map(str, range(1, 99)))), "from 1 to 400 cells"),
        (("tradeoff", *FILES, "--seconds", 0), "--seconds"),
        (("simulate", *PLANNED, "--weeks", 0), "--weeks"),
        (("simulate", *PLANNED, "--eta-spread-h", -1), "--eta-spread-h"),
        (("simulate", *PLANNED, "--handling-spread", "nan"), "--handling-spread"),
        (("simulate", *PLANNED, "--horizon", "repeating"), "The plan is dated"),
        (("simulate", *PLANNED, "--days", 2), "pick other calls"),
        (("simulate", *FILES, WEEK / "dated.json"), "that the schedule does not"),
    ],
)
def test_bad_input_is_named(quaygate, arguments, message):
    code, out, err = quaygate(*arguments)

    assert (code, out) == (2, "")
    assert message in err


def test_a_robust_plan_is_asked_for_and_says_what_to_expect(quaygate):
    code, out, err = quaygate("plan", *FILES, *BRIEF, "--robust", "--json")

    assert (code, json.loads(out)["vessel_hours"]) == (0, 55)
    assert "In an average week, integrated saves" in err
    assert "cannot take --mode fixed" in quaygate("plan", *FILES, "--robust", "--mode", "fixed")[2]
