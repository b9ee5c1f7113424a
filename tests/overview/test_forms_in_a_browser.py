from playwright.sync_api import expect

from app.terminals.queries import get_terminal
from app.weeks.queries import get_schedule


def test_the_distance_table_follows_the_berths_from_the_keyboard(page, db):
    page.goto("/terminals/new")
    page.get_by_label("Terminal name").fill("North Quay")
    page.get_by_role("button", name="Named berths").press("Enter")
    expect(page.get_by_label("Berth 3 name")).to_be_visible()
    page.get_by_text("Each block's name").press("Enter")
    page.get_by_label("Zone 1 to berth 3").fill("900")
    page.get_by_role("button", name="Add a berth").press("Enter")
    expect(page.get_by_label("Berth 4 name")).to_be_focused()
    page.keyboard.type("Deep")
    columns = page.locator(".distances thead th")
    expect(columns).to_have_text(["B1", "B2", "B3", "Deep"])
    page.get_by_role("button", name="Remove berth 2").press("Enter")
    expect(columns).to_have_text(["B1", "B3", "Deep"])

    page.get_by_label("Berth 1 name").press("Enter")
    expect(page.get_by_text("North Quay is saved")).to_be_visible()
    assert get_terminal(db, 1).definition.zones[0].distance_m == {
        "B1": 400,
        "B3": 900,
        "Deep": 1000,
    }


def test_removing_a_call_asks_first(page, db, week):
    page.goto(f"/schedules/{week.id}/calls/0")
    remove = page.get_by_role("button", name="Remove this call")
    page.once("dialog", lambda dialog: dialog.dismiss())
    remove.click()
    page.once("dialog", lambda dialog: dialog.accept())
    remove.click()
    expect(page.locator("#calls tbody tr")).to_have_count(1)
    assert get_schedule(db, week.id).calls == week.calls[1:]
