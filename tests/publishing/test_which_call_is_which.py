import pytest

from tests.publishing.desk import ok, ship
from tests.support.forms import page_text


def cut_offs(desk):
    return [(window[2], window[3]) for window in desk.hours()]


def answer(desk, run, calls):
    """Answer the review's first doubt, and give the run that follows."""
    address = f"/runs/{run}/plans/integrated"
    page = ok(desk.press(f"{address}/publish", f"{address}/same-calls", **{"calls.0": calls}))
    desk.work()
    return int(page.url.path.split("/")[2])


@pytest.mark.parametrize("names", [{}, {"voyage": "12"}, {"call_id": "X"}])
@pytest.mark.parametrize("now_h", [11, 50])
def test_a_call_that_has_sailed_is_not_taken_for_the_next_weeks(desk, clock, names, now_h):
    week = desk.published(ship("Weekly", 10, **names))
    clock(now_h)
    desk.change(week, ship("Weekly", 178, **names))

    assert desk.publish(desk.replan(week))["change_count"] == 1
    assert cut_offs(desk) == [(10, "confirmed"), (178, "confirmed")]


def test_a_ship_that_is_only_late_keeps_her_window_and_is_queried(desk, clock):
    week = desk.published(ship("Late", 10))
    clock(20)
    desk.change(week, ship("Late", 28))
    run = desk.replan(week)

    assert [(one["same"], one["sailed"]) for one in desk.review(run)["doubts"]] == [(True, True)]
    assert desk.publish(run)["change_count"] == 0


def test_one_voyage_five_days_apart_in_two_weeks_is_two_calls_until_it_is_joined(desk, client):
    desk.published(ship("Loop", 80, voyage="12"))
    run = desk.plan(desk.week(ship("Loop", 200, voyage="12"), name="Week 2"))

    assert "One call, or two?" in page_text(client.get(f"/runs/{run}/plans/integrated/publish"))
    assert [change["change"] for change in desk.review(run)["changes"]] == ["new"]
    joined = answer(desk, run, "one")
    assert "edited since" in desk.publish(run, 409)["detail"]
    assert [(one["same"], one["ruled"]) for one in desk.review(joined)["doubts"]] == [(True, True)]
    desk.publish(joined)
    assert len(desk.windows()) == 1


def test_a_doubtful_merge_is_split_through_the_api_and_the_first_berth_stays_booked(desk, client):
    only = {"allowed_berths": ("B1",)}
    desk.published(ship("Loop", 150, **only))
    week = desk.week(ship("Loop", 200), ship("Other", 151, **only), name="Week 2")
    (doubt,) = desk.review(desk.plan(week))["doubts"]
    assert doubt["same"]

    address, split = f"/api/v1/schedules/{week}/same-calls", {"key": doubt["key"], "same": False}
    ok(client.post(address, json={"version": 1, "calls": [split | {"uid": "other"}]}), 409)
    body = {"version": 1, "calls": [split | {"uid": doubt["uid"]}]}
    assert ok(client.post(address, json=body)).json()["version"] == 2
    ok(client.post(address, json=body), 409)

    run = desk.plan(week)
    assert desk.planned(run)["Other"]["work_starts"][11:16] == "09:00"
    desk.publish(run)
    assert [window[0] for window in desk.hours()] == ["Loop", "Other", "Loop"]
    assert desk.review(desk.replan(week))["doubts"] == []


def test_a_ship_put_off_for_a_week_is_joined_to_her_published_call(desk):
    week = desk.published(ship("A", 10))
    desk.change(week, ship("A", 178))
    run = desk.replan(week)
    assert {change["change"] for change in desk.review(run)["changes"]} == {"new", "cancelled"}

    desk.publish(answer(desk, run, "one"))

    assert [window[3] for window in desk.hours()] == ["confirmed"]


def test_a_call_that_moves_onto_another_weeks_is_that_call(desk):
    week = desk.published(ship("A", 80, voyage="12"))
    desk.published(ship("A", 200, voyage="12"), name="Week 2")
    desk.change(week, ship("A", 200, voyage="12"))
    desk.publish(desk.replan(week))

    assert cut_offs(desk) == [(80, "cancelled"), (200, "confirmed")]


@pytest.mark.parametrize("in_another_week", [False, True])
def test_a_respelt_name_or_voyage_keeps_its_open_window_and_its_uid(desk, clock, in_another_week):
    spellings = [
        (("Alder Bay", "V.1060S"), ("ALDER BAY", "1060S")),
        (("Birch", "0 / 0"), ("Birch", "032E / 033W")),
        (("Cedar", "TBA"), ("M/V Cedar", "7")),
        (("Dune\u00a0Sound", "1"), ("Dune  Sound", "1")),
        (("Se\u0301te", ""), ("S\u00e9te", "")),
    ]
    before, after = (
        [ship(name, 10 + 7 * n, load=100, voyage=voyage) for n, (name, voyage) in enumerate(side)]
        for side in zip(*spellings, strict=True)
    )
    week = desk.published(*before)
    times = {window["uid"]: window["cut_off"] for window in desk.windows()}
    clock(5)

    if in_another_week:
        desk.published(*after)
    else:
        desk.change(week, *after)
        desk.publish(desk.replan(week))

    assert {window["uid"]: window["cut_off"] for window in desk.windows()} == times
    assert [window["change"] for window in desk.windows()] == ["renamed"] * 3 + ["new"] * 2
