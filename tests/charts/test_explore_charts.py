import pytest
from playwright.sync_api import expect

from tests.support.plans import call, plan

NAME = "<b>A</b>&"


@pytest.fixture
def dashboard(page, stored_run):
    calls = [call(NAME), call("Birch Strait", berth="South", sails=60)]
    page.goto(f"/runs/{stored_run(plan(*calls))}/comparison")
    page.wait_for_selector('.board[aria-busy="false"]')
    return page


def of_each_chart(page, expression):
    page.wait_for_selector('.board[aria-busy="false"]')
    return page.locator("[data-chart]:visible").evaluate_all(f"all => all.map(c => {expression})")


def middle(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_call_picked_in_a_chart_or_the_table_is_marked_everywhere(dashboard):
    outlines = "c.layout.shapes.filter(shape => shape.line.width == 1.5).length"
    label = dashboard.locator('[data-chart="berths"] .bartext', has_text=NAME).first
    dashboard.mouse.click(*middle(label))
    expect(dashboard.locator('.calls [aria-pressed="true"]')).to_have_text(NAME)
    assert of_each_chart(dashboard, outlines) == [1] * 8

    dashboard.keyboard.press("Escape")
    assert of_each_chart(dashboard, outlines) == [0] * 8

    dashboard.get_by_role("button", name="Birch Strait").press("Enter")
    assert of_each_chart(dashboard, outlines) == [1] * 8


def test_a_zoom_moves_every_chart_and_outlasts_a_change_of_rival(dashboard):
    before = of_each_chart(dashboard, "c.layout.xaxis.range")[0]
    x, y = middle(dashboard.locator('[data-chart="gate"]').first)
    dashboard.mouse.move(x - 100, y)
    dashboard.mouse.down()
    dashboard.mouse.move(x + 100, y, steps=3)
    dashboard.mouse.up()
    dashboard.wait_for_function(
        "from => document.querySelector('[data-chart]').layout.xaxis.range[0] > from", arg=before[0]
    )
    zoomed = of_each_chart(dashboard, "c.layout.xaxis.range")
    assert zoomed == [zoomed[0]] * 8

    dashboard.get_by_role("button", name="Fixed").click()
    assert of_each_chart(dashboard, "c.dataset.plan") == ["integrated", "fixed"] * 4
    assert of_each_chart(dashboard, "c.layout.xaxis.range") == zoomed
