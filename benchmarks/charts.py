"""How soon Chromium has drawn all of the comparison's charts, at 56 calls."""

import argparse
import shutil
import statistics
from collections.abc import Sequence

from playwright.sync_api import Browser, Page, sync_playwright

from app.terminals.queries import create_terminal
from app.weeks.queries import create_schedule
from benchmarks.dragging import as_one_quay, load
from benchmarks.office import Office, add_backend_options, open_office, wait_for
from benchmarks.running import heading, measured, row
from planner import Call, Terminal

LAPTOP_PX = (1366, 768)
CHARTS = 8
# Milliseconds from the start of the navigation until the frame after each chart is painted.
STOPWATCH = """
window.painted = [];
const note = () => painted.push(performance.now());
addEventListener("drawn", () => requestAnimationFrame(() => setTimeout(note)), { capture: true });
"""


def planned(office: Office, site: Terminal, calls: Sequence[Call]) -> str:
    """The address of the comparison, with stand-ins as the week's form has them."""
    with office.services.database.session() as db:
        week_id = create_schedule(db, create_terminal(db, site).id, "Week", calls).id
    options = {"seconds": 3, "surround": True}
    run_id = office.api("POST", f"/schedules/{week_id}/runs", json=options)["id"]
    wait_for(lambda: office.api("GET", f"/runs/{run_id}")["status"] == "done")
    return f"{office.address}/runs/{run_id}/comparison"


def visit(page: Page, address: str) -> tuple[float, float]:
    """The seconds until the first chart, and until the last."""
    page.goto("about:blank")
    page.goto(address)
    page.wait_for_function(f"() => painted.length >= {CHARTS}", polling=250)
    assert page.locator("[data-chart]:visible").count() == CHARTS
    painted = page.evaluate("painted")
    return painted[0] / 1000, painted[CHARTS - 1] / 1000


def visits(browser: Browser, office: Office, address: str) -> list[tuple[float, float]]:
    """A first visit with an empty cache, and then two more."""
    with browser.new_context(
        viewport={"width": LAPTOP_PX[0], "height": LAPTOP_PX[1]},
        extra_http_headers={"Authorization": office.client.headers["Authorization"]},
    ) as context:
        context.add_init_script(STOPWATCH)
        page = context.new_page()
        return [visit(page, address) for _ in range(3)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help="Fewer visits.")
    add_backend_options(parser)
    options = parser.parse_args()
    site, calls = load("week-a.csv", "yard40-gate212.toml")
    weeks = {"Named berths": (site, calls), "One quay": as_one_quay(site, calls)}
    found = map(shutil.which, ("chromium-headless-shell", "chromium", "google-chrome"))
    with open_office(options) as office, sync_playwright() as playwright:
        addresses = {name: planned(office, *week) for name, week in weeks.items()}
        browser = playwright.chromium.launch(
            executable_path=next(filter(None, found), None),
            # With no graphics card, Chromium would emulate one.
            args=["--no-proxy-server", "--disable-gpu", "--disable-software-rasterizer"],
        )
        print("Median (slowest) in seconds, from the start of the navigation.\n")
        heading("Terminal", "Calls", "Visit", "First chart", f"All {CHARTS} charts")
        for name, address in addresses.items():
            rounds = [visits(browser, office, address) for _ in range(3 if options.short else 7)]
            first, later = [one[0] for one in rounds], [v for one in rounds for v in one[1:]]
            for kind, times in (("First", first), ("Later", later)):
                columns = zip(*times, strict=True)
                figures = (f"{statistics.median(s):.2f} ({max(s):.2f})" for s in columns)
                row(name, len(calls), kind, *figures)


if __name__ == "__main__":
    with measured():
        main()
