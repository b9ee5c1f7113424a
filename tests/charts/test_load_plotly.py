"""Pages load a partial bundle of Plotly, which must have all that their charts use."""

import re

import pytest
from plotly.offline import get_plotlyjs_version

from app.charts.yard import MOST_PANELS
from app.core.paths import STATIC
from planner import Terminal
from tests.support import stored_runs
from tests.support.plans import OVERFULL, TERMINAL, plan

BUNDLES = STATIC / "charts" / "plotly"
DRAWN_TYPES = "all => all.flatMap(chart => chart._fullData.map(trace => trace.type))"


@pytest.fixture
def run_with_zones(stored_run, monkeypatch):
    def store(zones):
        names = ["A", *(f"Z{number}" for number in range(1, zones))]
        yard = [TERMINAL.zones[0].model_dump() | {"name": name} for name in names]
        terminal = Terminal.model_validate(TERMINAL.model_dump() | {"zones": yard})
        monkeypatch.setattr(stored_runs, "TERMINAL", terminal)
        one = plan(problems=[OVERFULL], held=1200)
        held = dict.fromkeys(names, one.profile.yard_teu["A"])
        profile = one.profile.model_copy(update={"yard_teu": held})
        return stored_run(one.model_copy(update={"profile": profile}))

    return store


@pytest.mark.parametrize(
    ("zones", "bundle", "types"),
    [
        (MOST_PANELS, "basic", {"bar", "scatter"}),
        (MOST_PANELS + 1, "cartesian", {"bar", "scatter", "heatmap"}),
    ],
)
def test_a_page_loads_the_smallest_bundle_that_draws_it(page, run_with_zones, zones, bundle, types):
    page.goto(f"/runs/{run_with_zones(zones)}/comparison")
    page.wait_for_selector('.board[aria-busy="false"]')

    assert re.findall(r"plotly-(\w+)\.min\.js", page.content()) == [bundle]
    assert set(page.locator(".js-plotly-plot").evaluate_all(DRAWN_TYPES)) == types


def test_the_bundles_have_one_version_of_the_schema_that_figures_are_checked_against():
    heads = [file.read_text("utf-8")[:200] for file in BUNDLES.glob("*.js")]
    (version,) = {re.search(r"v(\d+\.\d+\.\d+)", head)[1] for head in heads}

    assert version.split(".")[0] == get_plotlyjs_version().split(".")[0]
    assert "MIT License" in (BUNDLES / "LICENSE").read_text("utf-8")


def test_the_full_bundle_keeps_its_address(client):
    assert f"plotly.js v{get_plotlyjs_version()}" in client.get("/static/plotly.min.js").text[:200]
