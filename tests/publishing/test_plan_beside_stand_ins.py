"""Stand-ins for the weeks either side, from the plan form to the truckers' link."""

from app.runs.queries import get_run
from tests.engine.problems import terminal
from tests.publishing.desk import MONDAY, form_at, hour_of, ok, ship
from tests.support.forms import page_text

PERIOD = {"start": MONDAY.date().isoformat(), "days": 7, "surround": True}
GAVE_WAY = "This plan leaves out the exports of the stand-in Early"


def bookings(desk, run):
    with desk.session() as db:
        return [one.label for one in get_run(db, run).assumptions.constraints.bookings]


def test_the_form_uses_stand_ins_until_they_are_unticked_and_the_api_only_if_asked(desk):
    week = desk.week(ship("Alder", 10))
    address = f"/schedules/{week}"

    def pressed(**typed):
        run = int(desk.press(address, f"{address}/runs", **typed).url.path.split("/")[2])
        desk.work()
        return run

    by_api, by_form, unticked = desk.plan(week), pressed(), pressed(surround="False")

    assert bookings(desk, by_form) == [
        "Alder (copied to the week before)",
        "Alder (copied to the week after)",
    ]
    assert bookings(desk, by_api) == bookings(desk, unticked) == []
    assert form_at(desk.client.get(address), f"{address}/runs")["surround"] == "False"
    assert "surround" not in desk.client.get(f"/api/v1/runs/{by_api}").json()["options"]


def test_stand_ins_are_never_published_and_last_through_replans_and_drafts(desk):
    desk.open_terminal(terminal(rules={"max_window_h": 6}))
    week = desk.week(ship("Early", -2, discharge=500), ship("Alder", 1))
    run = desk.plan(week, **PERIOD)
    desk.publish(run)
    again = desk.replan(week)
    draft = ok(desk.client.post(f"/schedules/{week}/draft")).url.path

    # Early works 800 TEU from hour -2.
    assert desk.hours() == [("Alder", 0, 6, "confirmed", 0)]
    assert bookings(desk, again) == ["Early (stand-in)", "Alder (copied to the week after)"]
    assert hour_of(desk.planned(again)["Alder"]["planned_berthing"]) == 6
    assert hour_of(desk.drafted(draft)["Alder"].planned_berthing.isoformat()) == 6
    assert bookings(desk, desk.replan(week, surround=False)) == []
    assert bookings(desk, desk.plan(desk.week(ship("Next", 170), name="Week 2"))) == [
        "Alder of Week 1"
    ]


def test_a_published_call_replaces_its_stand_in_and_a_published_week_the_copies(desk):
    desk.published(ship("Early", -2), name="Before")
    desk.published(ship("Later", 250), name="After")
    week = desk.week(ship("Other", -3), ship("Early", -2), ship("Alder", 1))

    assert bookings(desk, desk.plan(week, **PERIOD)) == [
        "Early of Before",
        "Later of After",
        "Other (stand-in)",
    ]


def test_a_stand_in_that_is_published_with_a_shorter_stay_is_no_clash(desk):
    desk.open_terminal(terminal(rules={"max_window_h": 6}))
    run = desk.plan(desk.week(ship("Early", -2, discharge=500), ship("Alder", 1)), **PERIOD)
    desk.published(ship("Early", -2, discharge=100), name="Before")

    desk.publish(run)

    assert ("Alder", 0, 6, "confirmed", 0) in desk.hours()


def test_one_that_is_published_with_a_longer_stay_is_a_clash(desk):
    desk.open_terminal(terminal(rules={"max_window_h": 6}))
    run = desk.plan(desk.week(ship("Early", -2, discharge=500), ship("Alder", 1)), **PERIOD)
    desk.published(ship("Early", -2, discharge=900), name="Before")

    assert "would delay Alder" in desk.publish(run, status=409)["detail"]


def test_a_plan_that_only_its_stand_ins_overfill_can_be_published(desk):
    # Each load fills a zone, and the stand-in's lies in both until hour 9.
    desk.open_terminal(terminal(berths=2, zones=(1000, 1000), rules={"fixed_window_h": 24}))
    run = desk.plan(desk.week(ship("Early", -1, load=1000), ship("Alder", 30, load=1000)), **PERIOD)
    fixed = f"/runs/{run}/plans/fixed"
    planned = desk.client.get(f"/api/v1{fixed}").json()

    page = page_text(desk.client.get(f"{fixed}/publish"))
    ok(desk.client.post(f"/api/v1{fixed}/publish"), 201)

    assert {problem["rule"] for problem in planned["problems"]} == {"yard"}
    assert "keeps every rule by itself, but not beside the stand-ins" in page
    assert [window[0] for window in desk.hours()] == ["Alder"]


def crowded_week(desk):
    """Alder needs a whole zone, while half of Early's load lies in each."""
    desk.open_terminal(terminal(berths=2, zones=(1000, 1000), rules={"max_window_h": 12}))
    early = ship("Early", -1, load=1000, discharge=9000)
    return desk.week(early, ship("Alder", 10, load=1000, allowed_berths=("B2",)))


def test_a_stand_in_gives_way_to_a_plan_and_to_its_replans_and_drafts(desk):
    week = crowded_week(desk)
    run = desk.plan(week, **PERIOD)
    desk.publish(run)
    again = desk.replan(week)
    drafts = [desk.draft(run), ok(desk.client.post(f"/schedules/{week}/draft")).url.path]

    for one in (run, again):
        plan = desk.client.get(f"/api/v1/runs/{one}/plans/integrated").json()
        assert plan["feasible"]
        assert [(g["vessel"], g["without"]) for g in plan["gave_way"]] == [("Early", ["load"])]
    for address in (f"/runs/{run}/comparison", *drafts):
        page = page_text(desk.client.get(address))
        assert GAVE_WAY in page
        assert "TEU more than its" not in page


def test_it_gives_way_to_a_trade_off_too(desk):
    address = f"/api/v1/schedules/{crowded_week(desk)}/studies/tradeoff"
    study = ok(desk.client.post(address, json=PERIOD), 202).json()["id"]
    desk.work()

    draft = ok(desk.client.post(f"/studies/{study}/plans/1/draft"))

    assert GAVE_WAY in page_text(desk.client.get(f"/studies/{study}/plans/1"))
    assert GAVE_WAY in page_text(draft)


def test_a_study_from_the_form_has_them_too_and_so_has_its_draft(desk):
    desk.open_terminal(terminal(rules={"max_window_h": 6}))
    week = desk.week(ship("Early", -2, discharge=500), ship("Alder", 1))
    address = f"/schedules/{week}/studies/tradeoff"
    typed = {"start": PERIOD["start"], "seconds": "60"}
    study = ok(desk.press(f"{address}/new", address, **typed)).url.path
    desk.work()

    draft = ok(desk.client.post(f"{study}/plans/1/draft")).url.path

    assert "Early (stand-in)" in desk.client.get(f"{study}/plans/1").text
    assert hour_of(desk.drafted(draft)["Alder"].planned_berthing.isoformat()) == 6
