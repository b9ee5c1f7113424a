"""From an empty installation to published windows, with no folded setting opened."""

from datetime import datetime, timedelta

from playwright.sync_api import expect

from tests.overview.test_journey import await_comparison, fill, plan, press, upload

ANSWERS = {
    "Terminal name": "North Quay",
    "Time zone": "Seoul",
    "Quay length": 1100,
    "Export blocks": 12,
    "Size of a block": 2500,
    "Opens at": 8,
    "Closes at": 16,
    "Share that comes by truck": 0.4,
}
WEEK = """vessel,eta,discharge_teu,load_teu
Alder Bay,2190-01-05 09:00,3000,11500
Tern Isle,2190-01-06 02:00,400,380
Cobalt Star,2190-01-07 21:00,1800,2100
"""


def test_a_planners_answers_lead_to_windows_at_the_usual_hours(page, client, tmp_path):
    page.goto("/")
    press(page, "Set up a terminal")
    expect(page.get_by_label("Share that comes by truck")).to_have_value("0.5")
    fill(page, ANSWERS)
    expect(page.locator(".site .block")).to_have_count(12)
    expect(page.locator(".fold[open]")).to_have_count(0)
    press(page, "Save terminal")

    (tmp_path / "week.csv").write_text(WEEK)
    upload(page, tmp_path / "week.csv", calls=3)
    press(page, "Enter the lengths")
    fill(page, {"Length of Alder Bay": 399, "Length for any ship left empty": 250})
    press(page, "Save lengths")
    plan(page, seconds=0.5)
    await_comparison(page)
    press(page, "Review and publish")
    press(page, "Publish revision 1")
    expect(page.get_by_text("Revision 1 is published")).to_be_visible()

    published = client.get("/api/v1/schedules/1/revisions/1/plan").json()
    assert len(published["calls"]) == 3
    for call in published["calls"]:
        opens, closes = (
            datetime.fromisoformat(call[f"window_{end}"]) for end in ("opens", "closes")
        )
        assert (opens.hour, closes.hour) == (8, 16)
        assert closes - opens >= timedelta(hours=48)
    trucks = 0.4 * (11500 + 380 + 2100) / 1.8
    assert 60 * published["truck_wait_hours"] / trucks < 5
