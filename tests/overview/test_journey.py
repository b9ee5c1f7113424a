"""The whole job in Chromium. The `page` fixture fails on a console error or an outside request."""

import csv
import re

import pytest
from playwright.sync_api import expect

from app.terminals.queries import get_terminal
from planner.intake import read_schedule, read_terminal
from planner.model.terminal import DAYS
from tests.support.samples import GOLDEN, ROOT, golden_terminal
from tests.support.searches import ENDLESS_S

SCHEDULES = ROOT.parent / "shared/schedules"
# Long enough for a first run, which compiles the search.
PATIENCE_MS = 240_000


def fill(page, values):
    for label, value in values.items():
        page.get_by_label(label, exact=True).fill(str(value))


def press(page, name):
    button, link = (page.get_by_role(role, name=name, exact=True) for role in ("button", "link"))
    button.or_(link).click()


def type_in_the_two_ships_terminal(page):
    terminal = golden_terminal()
    press(page, "Named berths")
    fill(page, {"Export blocks": 1, "Size of a block": 10000})
    for row in ("berth 3", "berth 2", "shift 1"):
        press(page, f"Remove {row}")
    expect(page.get_by_label("Shift 1 lanes")).to_have_count(0)
    page.locator(".fold").evaluate_all("folds => folds.forEach((fold) => (fold.open = true))")
    press(page, "Use the paper's settings")
    for number, shift in enumerate(terminal.gate.shifts, start=1):
        press(page, "Add a shift")
        days = page.get_by_role("group", name=f"Shift {number} days")
        for day in DAYS:
            days.get_by_label(day).set_checked(day in shift.days)
        values = {"from": shift.start, "to": shift.end, "lanes": shift.lanes}
        fill(page, {f"Shift {number} {key}": value for key, value in values.items()})
    page.get_by_label("How trucks reach the gate").select_option("fluid")
    values = {
        "Terminal name": terminal.name,
        "Time zone": "Shanghai",
        "Berth 1 handling rate": 100,
        "Fixed window": 72,
        "Lanes outside any shift": 0,
        "Lane rate": 25,
        "Mooring time": 0,
        "Opens at": "",
        "Closes at": "",
        "Longest stay in the yard": 72,
        "Truck load": 1,
        "Share that comes by truck": 1,
        "Arrival shape, first": 1,
        "Arrival shape, second": 1,
    }
    fill(page, values)
    press(page, "Save terminal")


def upload(page, path, calls):
    press(page, "Upload a schedule")
    page.locator("input[type=file]").set_input_files(path)
    press(page, "Preview the file")
    expect(page.get_by_text(f"{calls} calls read")).to_be_visible()
    page.locator("#save").click()
    page.wait_for_url(re.compile(r"/schedules/\d+$"))
    expect(page.locator("#calls tbody tr")).to_have_count(calls)


def plan(page, seconds):
    page.get_by_text("Search settings").click()
    fill(page, {"Search time": seconds})
    press(page, "Plan")


def await_comparison(page):
    page.wait_for_url("**/comparison", timeout=PATIENCE_MS)
    expect(page.locator(".board")).to_have_attribute("aria-busy", "false", timeout=PATIENCE_MS)
    expect(page.locator(".js-plotly-plot").first).to_be_visible()


def download_windows(page):
    press(page, "Print windows")
    with page.expect_download() as download:
        press(page, "CSV")
    return list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))


def test_from_an_empty_installation_to_announced_windows(page, db):
    page.goto("/")
    press(page, "Set up a terminal")
    type_in_the_two_ships_terminal(page)
    expect(page.get_by_text("is saved")).to_be_visible()
    assert get_terminal(db, 1).definition == golden_terminal()

    upload(page, GOLDEN / "two-ships/schedule.csv", calls=2)
    plan(page, seconds=1)
    await_comparison(page)
    # The paper's Table 1: 59 h and 7,500 truck hours in sequence, 55 h and none together.
    page.get_by_text("How these figures are made").click()
    expect(page.get_by_text("on time: Integrated saves 4 vessel hours and 7,500")).to_be_visible()
    expect(page.locator("h1")).to_contain_text("In an average week, integrated saves")

    windows = download_windows(page)
    assert sorted(window["vessel"] for window in windows) == ["A", "B"]
    assert {window["timezone"] for window in windows} == {"Asia/Shanghai"}
    page.goto("/")
    expect(page.get_by_text("55 vessel hours")).to_be_visible()


def test_a_long_run_is_watched_and_stopped_with_its_plans_kept(page, make_week):
    reference = ROOT / "examples/reference"
    terminal = read_terminal((reference / "yard20-gate204.toml").read_bytes(), "terminal.toml")
    calls = read_schedule((reference / "week-a.csv").read_bytes(), "week-a.csv", terminal).calls
    page.goto(f"/schedules/{make_week(terminal, calls).id}")
    page.get_by_label("This week repeats").check()
    plan(page, seconds=ENDLESS_S)

    expect(page.locator(".curve polyline").first).to_be_attached(timeout=PATIENCE_MS)
    progress = page.locator("#progress")
    expect(progress).not_to_have_text(progress.text_content())
    press(page, "Stop")
    await_comparison(page)
    page.goto("/schedules/1")
    expect(page.locator("#runs")).to_contain_text("Stopped")


@pytest.mark.skipif(not SCHEDULES.is_dir(), reason="the real schedules are not in the repository")
def test_a_real_week_from_busan_gives_27_windows(page):
    page.goto("/terminals")
    page.get_by_label("Terminal file").set_input_files(SCHEDULES / "busan-terminal.toml")
    press(page, "Import")
    upload(page, SCHEDULES / "kr_hpnt_2025-10-30_week.csv", calls=27)
    plan(page, seconds=2)
    await_comparison(page)

    windows = download_windows(page)
    expect(page.locator(".windows tbody tr")).to_have_count(27)
    assert len(windows) == 27
    assert all(window["receiving_opens"] < window["cut_off"] for window in windows)
