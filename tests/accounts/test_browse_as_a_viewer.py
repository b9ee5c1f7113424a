"""Chromium, under the Content-Security-Policy, on the stored database and its hostile names."""

import pytest

from tests.support.furnished import SCRIPT, put_stored_database
from tests.support.team import PASSWORD

WITH_CHARTS = ["/runs/2/comparison", "/studies/3"]
WITH_LINKS = ["/", "/schedules/1/revisions/2"]
WITH_FORMS = [
    "/schedules/1",
    "/schedules/1/calls/0",
    "/terminals",
    "/terminals/1",
    "/terminals/1/link",
    "/runs/1/plans/integrated/publish",
    "/runs/3",
]
OFFERS = """() => [...document.querySelectorAll("main :is(button, input, select)")]
    .filter((control) => control.form?.method === "post" && !control.disabled)
    .concat([...document.querySelectorAll("main a")].filter((link) =>
        /^(Plan (a|this)|Replan|Review|Edit|Manage|Upload|Add|New study|give)/.test(link.text)))
    .filter((control) => control.checkVisibility())
    .map((control) => control.outerHTML)"""


@pytest.fixture
def settings(tmp_path):
    return put_stored_database(tmp_path / "stored")


def test_a_viewer_signs_in_reads_every_name_as_text_and_is_offered_no_change(page):
    page.goto("/terminals")
    page.get_by_label("Name").fill("viewer-1")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.wait_for_url("**/terminals")

    for address in WITH_FORMS:
        page.goto(address)
        assert page.locator("main form[method=post]").count(), address
        assert page.evaluate(OFFERS) == [], address
    for address in WITH_LINKS:
        page.goto(address)
        assert page.evaluate(OFFERS) == [], address
    for address in WITH_CHARTS:
        page.goto(address)
        page.locator(".main-svg").first.wait_for()
        assert page.evaluate(OFFERS) == [], address
        assert not page.locator(".main-svg a, img[src=x]").count()
        if address == WITH_CHARTS[0]:
            page.locator(".main-svg text", has_text=SCRIPT[:8]).first.wait_for(state="attached")

    page.get_by_role("link", name="viewer-1").click()
    page.get_by_label("What is the new token for?").fill("A report")
    assert page.evaluate(OFFERS)
    page.get_by_role("button", name="Make a token").click()
    assert page.locator("#secret").inner_text().startswith("qg_")
    page.get_by_role("button", name="Sign out").click()
    page.wait_for_url("**/sign-in")
