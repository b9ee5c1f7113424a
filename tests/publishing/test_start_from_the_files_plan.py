"""The terminal's own plan: a run's fourth, its draft, and publishing it in mid-week."""

import re
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from app.terminals.queries import get_terminal
from app.weeks.queries import get_schedule
from tests.engine.problems import terminal
from tests.overview.test_journey import await_comparison, plan, press, upload
from tests.publishing.desk import at, form_at, hour_of, ok, ship
from tests.support.forms import field_errors, page_text

SITE = terminal(berths=2, zones=(5000, 5000), rules={"cutoff_lead_h": 6, "opening_hours": [0]})


def stated(name, eta_h, etb_h, opens, closes, berth="B1"):
    times = {"etb": etb_h, "etd": etb_h + 10, "receiving_opens": opens, "cut_off": closes}
    return ship(name, eta_h, berth=berth, **{key: at(hour) for key, hour in times.items()})


# Birch waits 4 h for Alder's berth. Alder's lead is short, and Cedar opens at an unlisted hour.
CALLS = (
    stated("Alder", 30, 30, 0, 28),
    stated("Birch", 36, 40, 0, 30),
    stated("Cedar", 150, 150, 101, 140),
)
WINDOWS = [
    ("Alder", 0, 28, "confirmed", 0),
    ("Birch", 0, 30, "confirmed", 0),
    ("Cedar", 101, 140, "confirmed", 0),
]


@pytest.fixture
def run(desk):
    return desk.plan(desk.open_terminal(SITE).week(*CALLS), stays="file")


def berthings(calls):
    return [hour_of(str(dict(call)["planned_berthing"])) for call in calls.values()]


def test_a_run_has_it_beside_the_three_only_if_the_calls_state_one(desk, run):
    bare = desk.plan(desk.week(ship("Plain", 5)))
    answers = [desk.client.get(f"/api/v1/runs/{one}").json() for one in (run, bare)]
    refusal = ok(desk.client.get(f"/api/v1/runs/{bare}/plans/current"), 404).json()["detail"]

    assert [sorted(one["plans"]) for one in answers] == [["fixed", "integrated", "sequential"]] * 2
    assert (answers[0]["current"]["vessel_hours"], "current" in answers[1]) == (34, False)
    assert "too few of its calls state" in refusal
    assert "current plan" not in page_text(
        ok(desk.client.get(f"/runs/{bare}/comparison?against=current"))
    )


def test_the_comparison_leads_with_it(desk, run):
    text = page_text(desk.client.get(f"/runs/{run}/comparison"))

    assert "Integrated saves 4 vessel hours against the current plan." in text
    assert "Of the gain, 4.0 h come from berthing ships sooner" in text
    assert "10.0 h on average. The handling formula gives 3.0 h, and is 7.0 h off" in text
    assert "Cut-off before berthing: 2 h in place of 6 h" in text


def test_it_says_so_if_nothing_is_gained(desk):
    run = desk.plan(desk.open_terminal(SITE).week(CALLS[0], CALLS[2]), stays="file")

    assert (
        "Integrated gains nothing over the current plan."
        in desk.client.get(f"/runs/{run}/comparison").text
    )


def test_only_the_ticked_values_are_taken_and_only_from_a_fresh_run(desk, run):
    ok(desk.client.post(f"/runs/{run}/fit"), 422)
    again = ok(desk.client.post(f"/runs/{run}/fit", data={"setting": "rules.cutoff_lead_h"}))
    ok(desk.client.post(f"/runs/{run}/fit", data={"setting": "rules.opening_hours"}), 409)

    with desk.session() as db:
        rules = get_terminal(db, desk.terminal).definition.rules
    assert (rules.cutoff_lead_h, rules.opening_hours) == (2, (0,))
    assert desk.client.get(f"/api/v1{again.url.path}").json()["options"]["stays"] == "file"


def test_published_in_mid_week_no_window_moves_and_then_they_are_promises(desk, clock):
    clock(35)
    run = desk.plan(week := desk.open_terminal(SITE).week(*CALLS), stays="file")
    ok(desk.client.post(f"/api/v1/runs/{run}/plans/current/publish"), 201)
    published = desk.hours()
    desk.publish(same := desk.replan(week))
    kept = desk.hours()
    desk.change(week, *CALLS[:2], CALLS[2].model_copy(update={"eta": at(120)}))

    assert published == kept == WINDOWS
    # Alder lies as the file had her. Cedar's window is not frozen, so it may move for 26 h.
    assert berthings(desk.planned(same)) == [30, 36, 150]
    assert berthings(desk.planned(desk.replan(week))) == [30, 36, 120]


def test_as_a_draft_it_keeps_the_files_times_until_one_is_set_by_hand(desk, run):
    draft = ok(desk.client.post(f"/runs/{run}/plans/current/draft")).url.path
    ok(desk.edit(draft, "Birch", berth="B2"))
    moved = berthings(desk.drafted(draft))
    ok(desk.edit(draft, "Birch", berthing=f"{at(37):%Y-%m-%dT%H:%M}"))
    ok(desk.press(f"{draft}/publish", f"{draft}/publish"))

    assert (moved, berthings(desk.drafted(draft))) == ([30, 40, 150], [30, 37, 150])
    assert desk.hours() == WINDOWS


def test_planning_the_rest_of_that_draft_keeps_the_files_windows(desk, run):
    draft = ok(desk.client.post(f"/runs/{run}/plans/current/draft")).url.path
    rest = desk.press(draft, f"{draft}/rest").url.path.rsplit("/")[-1]
    desk.work()
    desk.publish(rest)

    assert berthings(desk.planned(rest)) == [30, 36, 150]
    assert desk.hours() == WINDOWS


def test_a_past_week_is_moved_forward_as_a_new_one(desk, clock):
    week = desk.week(*CALLS)
    address = f"/schedules/{week}"
    assert "Move it forward" not in desk.client.get(address).text
    clock(24 * 21)
    offered = form_at(desk.client.get(address), f"{address}/move")

    refused = desk.press(address, f"{address}/move", weeks="0")
    moved = int(desk.press(address, f"{address}/move").url.path.rsplit("/")[-1])
    by_api = ok(desk.client.post(f"/api/v1{address}/moved", json={"weeks": 1}), 201).json()

    with desk.session() as db:
        old, new = get_schedule(db, week), get_schedule(db, moved)
        assert (old.calls, new.name) == (CALLS, "Week 1, 4 weeks later")
        for name in ("eta", "etb", "etd", "receiving_opens", "cut_off"):
            shift = getattr(new.calls[0], name).replace(tzinfo=None) - getattr(CALLS[0], name)
            assert shift == timedelta(weeks=4)
    assert (offered, field_errors(refused)) == ({"weeks": "4"}, {"weeks": "Must be at least 1."})
    assert hour_of(by_api["calls"][0]["eta"]) == 30 + 168


def test_from_the_terminals_own_file_to_a_replan_in_a_browser(desk, page, tmp_path):
    columns = (
        "vessel",
        "eta",
        "discharge_teu",
        "load_teu",
        "berth",
        "etb",
        "etd",
        "receiving_opens",
        "cut_off",
    )
    rows = [columns, *([str(getattr(call, name)) for name in columns] for call in CALLS)]
    (file := tmp_path / "ours.csv").write_text("\n".join(map(",".join, rows)))
    desk.edit_terminal(SITE)
    page.goto("/")
    upload(page, file, calls=3)
    expect(page.get_by_label("Use the file's own stays")).to_be_checked()
    plan(page, seconds=30)
    await_comparison(page)

    expect(page.locator("h1")).to_contain_text(re.compile("average week.* the current plan"))
    page.get_by_text("How these figures are made").click()
    as_planned = "If every ship is on time: Integrated saves 4 vessel hours against the current"
    expect(page.get_by_text(as_planned)).to_be_visible()
    expect(page.locator("#current tbody tr").first).to_contain_text(
        re.compile(r"Birch.*4\.0 h sooner", re.S)
    )
    expect(page.get_by_role("img", name="Berths in the current plan")).to_be_visible()
    press(page, "Publish the current plan")
    press(page, "Publish revision 1")
    page.wait_for_url("**/revisions/1")
    assert desk.hours() == WINDOWS

    page.goto(page.url.removesuffix("/revisions/1"))
    press(page, "Replan")
    expect(page.locator("h1")).to_have_text("Nothing changes for trucking firms")
    press(page, "Publish revision 2")
    page.wait_for_url("**/revisions/2")
    assert desk.hours() == WINDOWS


def test_an_opening_that_the_rules_refuse_moves_no_further_than_it_must(desk, run):
    assert hour_of(desk.planned(run)["Cedar"]["window_opens"]) in (96, 120)
