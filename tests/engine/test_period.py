from datetime import date, datetime

import pytest

from planner import Call, InputError, make_problem
from tests.engine.problems import call, terminal

CALLS = [call("Third", 170), call("First", 5), call("Second", 47.99)]


def test_start_and_days_pick_calls_by_eta_and_list_the_others():
    problem = make_problem(terminal(), CALLS, start=date(2027, 1, 5), days=1)

    assert [one.vessel for one in problem.calls] == ["Second"]
    assert [one.vessel for one in problem.left_out] == ["First", "Third"]


def test_a_repeating_week_never_drops_a_call_unasked():
    with pytest.raises(InputError, match=r"1 of the calls fall outside them \(Third is due"):
        make_problem(terminal(), CALLS, horizon="repeating")

    assert len(make_problem(terminal(), CALLS, horizon="repeating", days=7).left_out) == 1


def test_hours_are_elapsed_hours_across_a_clock_change():
    site = terminal().model_copy(update={"timezone": "Europe/Berlin"})
    noon = Call(vessel="A", eta=datetime(2027, 3, 28, 12), discharge_teu=0, load_teu=0)

    problem = make_problem(site, [noon])

    assert problem.hour(noon.eta) == 11
    assert problem.moment(11).isoformat() == "2027-03-28T12:00:00+02:00"


def test_a_ships_two_calls_are_numbered_by_eta_whatever_the_period():
    calls = [call("Shuttle", 100), call("Shuttle", 2), call("Other", 50, call_id="X1")]

    assert make_problem(terminal(), calls, start=date(2027, 1, 5)).keys == ("X1", "Shuttle||2")


@pytest.mark.parametrize(
    ("calls", "period", "message"),
    [
        ([], {}, "no calls"),
        (CALLS, {"start": date(2027, 2, 1)}, "runs from 2027-01-04 to 2027-01-11"),
        (CALLS, {"days": 0}, "days must be from 1 to 90"),
        ([call("A", 0), call("B", 24 * 91)], {}, "at most 90 days"),
        ([call("A", 0)] * 2001, {}, "at most 2,000 calls"),
        ([call("A", 0, allowed_berths=["B9"])], {}, "A: allowed_berths names B9"),
        ([call("A", 0, hours={"B9": 2})], {}, "A: hours@ names B9"),
        ([call(name, 0, call_id="X") for name in "AB"], {}, "2 calls have the call_id X"),
    ],
)
def test_what_cannot_be_planned_is_refused_by_name(calls, period, message):
    with pytest.raises(InputError, match=message):
        make_problem(terminal(), calls, **period)
