"""In Chromium. The `page` fixture fails on a console error or an outside request."""

import re
from datetime import UTC

from icalendar import Calendar
from playwright.sync_api import expect

from tests.publishing.desk import QUAY, at, ship

# Long enough for a first run, which compiles the search.
PATIENCE_MS = 240_000


def press(page, name):
    button, link = (page.get_by_role(role, name=name, exact=True) for role in ("button", "link"))
    button.or_(link).click()


def events(page, link):
    feed = Calendar.from_ical(page.request.get(f"{link}/windows.ics").body())
    return {
        str(e["summary"]): (e["uid"], e["sequence"], e["dtend"].dt) for e in feed.walk("vevent")
    }


def test_publish_delay_a_ship_replan_and_publish_again(page, make_week):
    # Only Z1 holds either load, so Amber's boxes cannot wait in it for a late ship.
    site = QUAY.model_copy(update={"zones": QUAY.zones[:1]})
    calls = [ship("Amber", 10, load=600), ship("Birch", 40, load=600, service="Andes")]
    week = make_week(site, calls)
    page.goto(f"/schedules/{week.id}")
    press(page, "Plan")
    page.wait_for_url("**/comparison", timeout=PATIENCE_MS)
    press(page, "Review and publish")
    press(page, "Publish revision 1")
    press(page, "Make the link")
    link = page.get_by_label("Page", exact=True).input_value()
    before = events(page, link)

    page.goto(f"/schedules/{week.id}")
    press(page, "Edit Amber")
    page.get_by_label("ETA", exact=True).fill(f"{at(70):%Y-%m-%dT%H:%M}")
    page.locator(".save-bar .primary").click()
    expect(page.locator("#changes")).to_contain_text("60.0 h later")
    press(page, "Replan")
    page.wait_for_url("**/publish", timeout=PATIENCE_MS)
    expect(page.locator("h1")).to_contain_text("1 window changes for trucking firms, and 1 stays")
    assert events(page, link) == before
    press(page, "Publish revision 2")
    expect(page.locator("h1")).to_have_text("Revision 2 is published")

    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(link)
    amber = page.get_by_role("row", name="Amber")
    expect(amber).to_contain_text("Changed")
    expect(amber.locator(".cut-off")).to_contain_text(
        re.compile(r"Wed .* 22:00\s+was Mon .* 10:00")
    )
    assert page.evaluate("() => document.documentElement.scrollWidth") <= 360
    page.get_by_role("searchbox").fill("andes")
    expect(page.locator("tbody tr:visible")).to_have_text([re.compile("Birch")])
    uid = before["Receiving: Amber"][0]
    assert events(page, link) == before | {"Receiving: Amber": (uid, 1, at(70).replace(tzinfo=UTC))}


def test_pick_a_call_in_the_gantt_or_the_table_change_it_and_undo(page, desk):
    week = desk.week(ship("Amber", 10, allowed_berths=("B1",)), ship("Birch", 11, load=200))
    page.goto(desk.draft(desk.plan(week)))
    expect(page.locator(".board")).to_have_attribute("aria-busy", "false", timeout=PATIENCE_MS)

    page.locator('[data-chart="berths"] .bartext', has_text="Birch").click(force=True)
    expect(page.locator("#editor h2")).to_have_text("Birch", timeout=PATIENCE_MS)
    page.get_by_label("Berth", exact=True).select_option("B1")
    page.get_by_label("Zone", exact=True).select_option("Z1")
    press(page, "Apply")
    expect(page.locator("#difference")).to_contain_text("+2.0 vessel hours", timeout=PATIENCE_MS)
    expect(page.get_by_label("Pin the berth")).to_be_checked()

    press(page, "Table")
    expect(page.get_by_role("row", name="Birch")).to_contain_text("Waits 2 h behind Amber")
    press(page, "Undo")
    expect(page.locator("h1")).to_contain_text("5.0 vessel hours", timeout=PATIENCE_MS)
    # The table is replaced a moment later, and a click just then is lost.
    row = page.get_by_role("row", name="Birch")
    expect(row).not_to_contain_text("behind Amber", timeout=PATIENCE_MS)
    press(page, "Amber")
    expect(page.locator("#editor h2")).to_have_text("Amber", timeout=PATIENCE_MS)
