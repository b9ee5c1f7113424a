"""Each study in Chromium, from its link to its download."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from planner import studies as planned_studies
from tests.engine.studies.cases import COSTS, terminal, two_ships_with_a_choice, visit
from tests.support.forms import field_errors, page_text
from tests.support.samples import golden_calls
from tests.support.waiting import eventually


def downloaded(page):
    with page.expect_download() as download:
        page.get_by_role("link", name="Download CSV").click()
    return Path(download.value.path()).read_text("utf-8-sig")


def test_a_capacity_map_fills_in_stops_and_opens_a_cell(page, week, monkeypatch):
    def plan_cell(problem, at, *more, real=planned_studies.plan_cell):
        if at == (10_000, 400):
            eventually(more[-1], seconds=120)
        return real(problem, at, *more)

    monkeypatch.setattr(planned_studies, "plan_cell", plan_cell)
    page.goto(f"/schedules/{week.id}")
    page.get_by_role("link", name="Capacity map").click()
    expect(page.get_by_label("Gate rates")).to_have_value("140, 170, 200, 230, 280, 400")
    page.get_by_label("Export yards").fill("1900, 10000")
    page.get_by_label("Gate rates").fill("200, 400")
    page.get_by_role("button", name="Start the study").click()

    expect(page.get_by_text("3 of 4 cells")).to_be_visible()
    expect(page.locator(".heat td")).to_have_text(["✕", "", "✕", "✓Today"])
    page.get_by_role("button", name="Stop").click()

    heading = page.get_by_role("heading", level=1)
    expect(heading).to_contain_text("as little as 10,000 TEU and 200 trucks an hour")
    expect(page.locator("#figures td.own").first).to_be_hidden()
    page.get_by_text("The figures of each cell").click()
    expect(page.locator("#figures td.own")).to_have_text(["55.0", "59.0", "6.8%"])
    page.get_by_text("Where the vessel hours go").click()
    expect(page.locator("[data-figure] .legendtext").first).to_be_visible()
    assert "10000.0,200.0,sequential,True,feasible,59.0,7500.0" in downloaded(page)
    page.locator("td.own a").first.click()
    expect(heading).to_have_text(re.compile("saves 4 vessel hours and 7,500 truck hours"))
    expect(page.locator('.board[aria-busy="false"] .js-plotly-plot')).to_have_count(8)


def test_a_point_of_the_trade_off_becomes_a_draft(page, make_week):
    week = make_week(two_ships_with_a_choice(costs=COSTS))
    page.goto(f"/schedules/{week.id}")
    page.get_by_role("link", name="Trade-off").click()
    page.get_by_role("button", name="Start the study").click()

    heading = page.get_by_role("heading", level=1)
    expect(heading).to_contain_text("EUR less than the best plan for ships")
    expect(page.get_by_role("row").filter(has_text="Cheapest")).to_contain_text("55,000")
    assert re.search(r"^\d,55.0,0.0,[\d.]+,55000.0,0.0,.*,EUR$", downloaded(page), re.MULTILINE)
    page.locator("[data-figure] .point").last.click(force=True)
    expect(heading).to_contain_text("takes 55.0 vessel hours, and its trucks queue for 0 hours")
    page.get_by_role("button", name="Make it a draft").click()

    expect(page).to_have_url(re.compile(r"/drafts/\d+"))
    expect(page.get_by_role("main")).to_contain_text("Trade-off study 1, plan")
    expect(page.get_by_role("main")).to_contain_text("55.0")


@pytest.fixture
def run_id(make_week, make_run):
    """Ask for it before `page`, whose own worker would otherwise take the run."""
    calls = [call.model_copy(update={"vessel": f"<b>{call.vessel}"}) for call in golden_calls()]
    return make_run(make_week(calls=calls), seconds=60)


def test_a_stress_test_shows_each_plans_band_and_risks(run_id, page):
    page.goto(f"/runs/{run_id}/comparison")
    page.get_by_role("link", name="Stress test", exact=True).click()
    page.get_by_label("Random weeks").fill("20")
    page.get_by_role("button", name="Start the study").click()

    expect(page.get_by_role("heading", level=1)).to_contain_text("against 55 planned")
    page.get_by_role("link", name="Sequential").click()
    expect(page.get_by_text(re.compile(r"most boxes behind for <b>A \(\d+\)"))).to_be_visible()
    chart = page.locator('.board[aria-busy="false"] [data-chart="gate"]')
    low, high = chart.evaluate("c => c.data.slice(5, 7).map(t => Math.max(...t.y))")
    # The plan's own queue peaks at 10 * (230 - 200) + 15 * (80 - 75) trucks.
    assert 300 < low < 375 < high < 450
    assert "sequential,overflow,Z1" in downloaded(page)


@pytest.mark.parametrize(("load_teu", "warns"), [(1590, False), (1600, True)])
def test_the_dashboard_warns_from_95_percent_of_the_gate(
    client, make_week, make_run, load_teu, warns
):
    week = make_week(terminal({"trucks_per_lane_h": 10}), [visit("A", 0, 10, load_teu)[0]])

    page = page_text(client.get(f"/runs/{make_run(week, seconds=0.02)}/comparison"))

    assert ("of the gate's capacity, so the truck hours are rough" in page) == warns


def test_a_form_comes_back_with_each_fault_beside_its_field(client, week):
    typed = {"yard": "16,00", "gate": "1e9", "seconds": "soon", "days": "2"}

    response = client.post(f"/schedules/{week.id}/studies/capacity", data=typed)

    assert response.status_code == 422
    assert field_errors(response).keys() == {"yard", "gate", "seconds"}
    assert 'value="16,00"' in response.text
