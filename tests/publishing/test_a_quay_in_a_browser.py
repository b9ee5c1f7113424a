"""In Chromium: from an empty installation to the berth plan of a quay."""

import csv
import re

from playwright.sync_api import expect

from app.weeks.queries import create_schedule
from tests.publishing.desk import hour_of
from tests.publishing.quays import feeder
from tests.publishing.test_a_day_in_a_browser import PATIENCE_MS, press


def set_up_a_quay(page):
    page.goto("/terminals/new")
    page.get_by_label("Terminal name").fill("North Quay")
    page.get_by_label("Time zone").fill("UTC")
    page.get_by_label("Quay length").fill("800")
    page.get_by_label("Quay cranes").fill("8")
    page.locator(".save-bar .primary").click()
    expect(page.get_by_text("North Quay is saved")).to_be_visible()


def drawn(page):
    expect(page.locator(".board")).to_have_attribute("aria-busy", "false")


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_set_up_a_quay_plan_drag_publish_and_download(page, services):
    set_up_a_quay(page)
    with services.database.session() as db:
        calls = [feeder("Amber", 34), feeder("Birch", 36), feeder("Cedar", 80)]
        week = create_schedule(db, 1, "Week 1", calls).id
    page.goto(f"/schedules/{week}")
    press(page, "Plan")
    page.wait_for_url("**/comparison", timeout=PATIENCE_MS)
    press(page, "Adjust by hand")
    drawn(page)
    names, verdict = page.locator('[data-chart="berths"] .bartext'), page.locator(".drag-verdict")
    names.filter(has_text="Birch").evaluate("name => name.scrollIntoView({block: 'center'})")
    amber, birch = (middle(names.filter(has_text=name)) for name in ("Amber", "Birch"))

    page.mouse.move(*birch)
    page.mouse.down()
    page.mouse.move(birch[0], amber[1], steps=2)
    expect(verdict.first).to_contain_text("It would wait behind Amber", timeout=PATIENCE_MS)
    expect(page.locator(".ghost:visible")).to_have_css("border-color", "rgb(193, 36, 10)")
    # In one step, so that the verdict cannot be that of a place on the way.
    page.mouse.move(birch[0] + 60, birch[1])
    expect(verdict.first).to_contain_text("✓ Birch")
    promised = re.search(r"(\d\d:\d\d) to ", verdict.first.inner_text())[1]
    page.mouse.up()
    expect(page.locator("#difference")).to_contain_text(
        re.compile(f"Birch: to berth .* {promised}")
    )
    expect(names.filter(has_text="Birch")).to_contain_text(promised)

    for key in ("-", "Enter"):
        page.get_by_role("button", name="Move Birch").press(key)
    expect(names.filter(has_text="Birch")).to_contain_text("2 cr")
    for key in ("ArrowRight", "Enter"):
        page.get_by_role("button", name="Opening of the window of Birch").press(key)
    expect(page.locator("#difference")).to_contain_text("Birch: new window; window pinned")

    press(page, "Review and publish")
    drawn(page)
    press(page, "Publish revision 1")
    press(page, "Berth plan")
    expect(page.locator(".sheet header")).to_contain_text(
        re.compile("North Quay.*Revision 1", re.S)
    )
    expect(names.filter(has_text="Birch")).to_contain_text(promised)
    with page.expect_download() as download:
        press(page, "CSV")
    rows = list(csv.DictReader(download.value.path().read_text().splitlines()))
    assert [row["vessel"] for row in rows] == ["Amber", "Birch", "Cedar"]
    assert (rows[1]["etb"][11:16], rows[1]["cranes"]) == (promised, "2")
    assert hour_of(rows[1]["etb"]) > 37
