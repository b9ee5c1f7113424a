import math

import numpy as np
import pytest
from pytest import approx

from planner import InputError
from planner.intake import read_terminal, write_terminal
from tests.learning.histories import HOUR, QUAY, as_file, calls, learnt, notes, terminal
from tests.support.samples import ROOT


def rates(site):
    return [berth.teu_per_h for berth in site.berths]


def test_a_ship_laid_up_and_a_mistyped_volume_do_not_bend_the_line():
    rows = calls()
    for n in (3, 20, 55):
        rows[n]["ATD"] += 500 * HOUR
    rows[7]["Load TEU"] = 19_000
    lessons, site = learnt(rows)
    assert site.rules.mooring_h == approx(4, abs=0.2)
    assert rates(site) == approx([200, 200], rel=0.02)
    assert "left out of the fit: 4 (rows 5, 9, 22, 57)" in notes(lessons, "handling")
    assert lessons.handling.after_h < 0.3 < 3 < lessons.handling.before_h


def test_the_error_is_that_of_a_fit_which_has_not_seen_the_later_calls():
    lessons, _ = learnt(calls(stay_h=lambda row: 4 + row["teu"] / 200 + 2 * (row["n"] >= 42))[::-1])
    assert (lessons.handling.unseen, lessons.handling.after_h) == (18, approx(2, abs=0.15))


@pytest.mark.parametrize("slow", [200, 120])
def test_a_berth_gets_a_rate_of_its_own_only_if_it_differs(slow):
    rows = calls(
        more=lambda row: {"Berth": "AB"[row["n"] % 2]},
        stay_h=lambda row: 4 + row["teu"] / (200 if row["Berth"] == "A" else slow),
    )
    lessons, site = learnt(rows, terminal([{"name": name, "teu_per_h": 90} for name in "ABC"]))
    assert rates(site) == approx([200, slow, 90], rel=0.02)
    assert (rates(site)[0] == rates(site)[1]) == (slow == 200)
    assert "No call was at C" in notes(lessons, "handling")


def test_a_cranes_rate_and_spacing_come_from_the_real_gangs():
    rows = calls(
        more=lambda row: {"LOA": 180 + 90 * (row["n"] % 3), "Cranes": 2 + row["n"] % 3},
        stay_h=lambda row: 3 + row["teu"] / (45 * row["Cranes"] ** 0.9),
    )
    lessons, site = learnt(rows, terminal([QUAY]))
    assert (site.berths[0].cranes, site.berths[0].teu_per_crane_h) == (10, approx(45, rel=0.02))
    assert [math.floor(loa / site.rules.crane_spacing_m) for loa in (180, 270, 360)] == [2, 3, 4]
    assert lessons.handling.errors["cranes"] < 0.3 < 1 < lessons.handling.errors["line"]
    assert (len(lessons.ships), site.rules.default_loa_m) == (60, 270)


def test_with_no_lengths_a_quay_gets_the_line_unless_cranes_are_asked_for():
    lessons, site = learnt(calls(), terminal([QUAY]))
    assert (site.berths[0].cranes, rates(site)) == (None, approx([200], rel=0.02))
    assert "Plans then do not count cranes" in notes(lessons, "handling")
    _, site = learnt(calls(), terminal([QUAY]), formula="cranes")
    assert site.berths[0].teu_per_crane_h * 5**0.9 == approx(200, rel=0.02)


def test_real_times_give_the_stays_and_planned_ones_the_spreads():
    late = np.random.default_rng(2).normal(1, 9, 200)
    late[5] = 900

    def planned(row):
        due = row["ATB"] - (late[row["n"]] + 2) * HOUR
        etd = due + (4 + row["teu"] / 200) * HOUR
        return {"ETA": due, "ATA": row["ATB"] - 2 * HOUR, "ETD": etd}

    rows = calls(
        200, lambda row: 4 + row["teu"] / 200 * (0.75, 1, 1, 1.25)[row["n"] % 4], 0, planned
    )
    lessons, _ = learnt(rows)
    assert lessons.spreads == {
        "eta_spread_h": approx(np.delete(late, 5).std(), abs=0.1),
        "handling_spread": approx(0.25 / 2**0.5, abs=0.015),
    }
    assert lessons.handling.stays[0] == approx((rows[0]["ATD"] - rows[0]["ATB"]) / HOUR, abs=0.02)


def test_real_times_can_be_mapped_and_a_copied_eta_teaches_no_spread():
    rows = [
        {"ETA": row["ATB"], "First line": row.pop("ATB"), "Last line": row.pop("ATD")} | row
        for row in calls(more=lambda row: {"ATA": row["ATB"] + HOUR / 6})
    ]
    lessons, site = learnt(rows, mapping={"atb": "First line", "atd": "Last line"})
    assert rates(site) == approx([200, 200], rel=0.02)
    assert "eta_spread_h" not in lessons.spreads


def test_an_eta_beside_only_a_real_berthing_gives_a_spread_with_a_warning():
    lessons, _ = learnt(calls(more=lambda row: {"ETA": row["ATB"] - 10 * (row["n"] % 2) * HOUR}))
    assert lessons.spreads["eta_spread_h"] == 5
    assert "includes waits for a berth" in notes(lessons, "spreads")


def test_a_planned_arrival_is_not_taken_for_the_berthing():
    rows = [
        {"Arrival": row["ATB"] - 9 * HOUR, "ETB": row.pop("ATB"), "Departure": row.pop("ATD")} | row
        for row in calls()
    ]
    assert learnt(rows)[1].rules.mooring_h == approx(4, abs=0.2)


def test_a_call_with_no_real_berthing_has_not_happened():
    rows = calls(more=lambda row: {"ETA": row["ATB"]})
    rows[30:] = [row | {"ATB": "", "Load TEU": 7} for row in rows[30:]]
    lessons, _ = learnt(rows)
    assert (lessons.volumes[""].calls, lessons.volumes["S0"].load) == (30, 500)


def test_calls_that_are_only_planned_are_not_fitted():
    rows = calls(
        more=lambda row: {"Status": "DEPARTED" if row["n"] < 25 else "PLANNED"},
        stay_h=lambda row: 4 + row["teu"] / (200 if row["n"] < 25 else 150),
    )
    lessons, site = learnt(rows)
    assert (len(lessons.handling.calls), rates(site)[0]) == (25, approx(200, rel=0.03))


def test_a_cut_off_by_the_ship_and_an_opening_at_midnight():
    def window(row):
        opens = (row["ATB"] - 72 * HOUR).replace(hour=0)
        return {"Receiving opens": opens, "Cut-off": row["ATB"] - 12 * HOUR}

    rules = learnt(calls(more=window))[1].rules
    assert (rules.cutoff_lead_h, rules.cutoff_hours, rules.opening_hours) == (12, None, (0,))
    assert (rules.fixed_window_h, rules.max_stay_h) == (approx(72, abs=2), 168)


def test_a_cut_off_by_the_clock_and_limits_that_the_practice_breaks():
    def window(row):
        closes = (row["ATB"] - (30 + 16) * HOUR).replace(hour=16)
        return {"Receiving opens": closes - (167 - 1 / 60) * HOUR, "Cut-off": closes}

    rules = learnt(calls(more=window), terminal(rules={"max_window_h": 96}))[1].rules
    assert (rules.cutoff_lead_h, rules.cutoff_hours, rules.opening_hours) == (30, (16,), (18,))
    assert (rules.fixed_window_h, rules.max_window_h) == (166, 166)
    assert rules.max_stay_h > 166 + 30 + 24


@pytest.mark.parametrize(
    "rows", [calls(19), [{"Vessel": row["Vessel"], "ETA": row["ATB"]} for row in calls()]]
)
def test_too_little_is_refused(rows):
    with pytest.raises(InputError, match="too little to learn from"):
        learnt(rows)


def test_stays_that_do_not_follow_the_volumes_change_nothing():
    lessons, site = learnt(calls(stay_h=lambda row: 30 - row["teu"] / 400))
    assert "do not grow with the volumes" in lessons.refusals["handling"]
    assert site == terminal()


def test_the_command_prints_a_whole_terminal_and_all_that_it_cannot_hold(quaygate, tmp_path):
    rows = calls(more=lambda row: {"LOA": 200 + row["n"]})
    history, site, ships = (tmp_path / name for name in ("h.csv", "t.toml", "ships.csv"))
    history.write_bytes(as_file(rows))
    site.write_text(write_terminal(terminal()))

    code, out, err = quaygate("learn", history, "--terminal", site, "--ships", ships)

    assert (code, read_terminal(out.encode(), "out")) == (0, learnt(rows)[1])
    assert "rules.mooring_h: 1 -> " in err and "h before and 0." in err
    assert all("/1500\n" in text and "--handling-spread 0.0" in text for text in (out, err))
    assert "#   Ship 7: 207" in out and "Ship 7,,207.0" in ships.read_text()


def test_seven_tenths_of_a_real_year_predict_the_rest(quaygate):
    folder = ROOT.parent / "shared/schedules"
    if not folder.is_dir():
        pytest.skip("The real schedules are not beside this checkout.")
    files = (folder / "kr_hpnt_2023_history.csv", "--terminal", folder / "busan-terminal.toml")
    _, _, err = quaygate("learn", *files, "--map", "vessel=호출부호")
    assert float(err.partition("h before and ")[2].split()[0]) <= 3.2
