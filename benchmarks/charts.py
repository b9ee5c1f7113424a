"""How soon Chromium has drawn all of the comparison's charts, at 56 calls."""

import argparse
import statistics
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from playwright.sync_api import Browser, Page

from app.terminals.queries import create_terminal
from app.weeks.queries import create_schedule
from benchmarks.chromium import open_browser
from benchmarks.dragging import as_one_quay, load
from benchmarks.office import Office, add_backend_options, open_office
from benchmarks.running import heading, measured, row
from planner import Call, Terminal

Times = tuple[float, float]
"""The seconds until the first chart, and until the last."""

CHARTS = 8
# Milliseconds from the start of the navigation until the frame after each chart is painted.
STOPWATCH = """
window.painted = [];
const note = () => painted.push(performance.now());
addEventListener("drawn", () => requestAnimationFrame(() => setTimeout(note)), { capture: true });
"""


def stored(office: Office, site: Terminal, calls: Sequence[Call]) -> int:
    with office.services.database.session() as db:
        return create_schedule(db, create_terminal(db, site).id, "Week", calls).id


@contextmanager
def new_browser_page(browser: Browser, office: Office) -> Iterator[Page]:
    """Its cache is empty."""
    with browser.new_context(
        base_url=office.address,
        viewport={"width": 1366, "height": 768},
        extra_http_headers={"Authorization": office.client.headers["Authorization"]},
    ) as context:
        context.add_init_script(STOPWATCH)
        context.set_default_timeout(180_000)
        yield context.new_page()


def visit(page: Page, address: str) -> Times:
    page.goto("about:blank")
    page.goto(address, wait_until="commit")
    page.wait_for_url("**/comparison", wait_until="commit")
    page.wait_for_function(f"() => painted.length >= {CHARTS}", polling=250)
    assert page.locator("[data-chart]:visible").count() == CHARTS
    painted = page.evaluate("painted")
    return painted[0] / 1000, painted[CHARTS - 1] / 1000


def one_round(browser: Browser, office: Office, week_id: int) -> dict[str, Times]:
    """A new run, with stand-ins as the week's form has them, and three ways to its comparison."""
    with new_browser_page(browser, office) as page:
        options = {"seconds": 5, "surround": True}
        run = f"/runs/{office.api('POST', f'/schedules/{week_id}/runs', json=options)['id']}"
        times = {"First, after watching the run": visit(page, run)}
    with new_browser_page(browser, office) as page:
        for kind in ("First, by a link", "Later"):
            times[kind] = visit(page, f"{run}/comparison")
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help="Fewer visits.")
    add_backend_options(parser)
    options = parser.parse_args()
    site, calls = load("week-a.csv", "yard40-gate212.toml")
    weeks = {"Named berths": (site, calls), "One quay": as_one_quay(site, calls)}
    with open_office(options) as office, open_browser() as browser:
        print("Median (slowest) in seconds, from the start of the navigation.\n")
        heading("Terminal", "Calls", "Visit", "First chart", f"All {CHARTS} charts")
        for name, week in weeks.items():
            week_id = stored(office, *week)
            rounds = [one_round(browser, office, week_id) for _ in range(3 if options.short else 7)]
            for kind in rounds[0]:
                columns = zip(*(times[kind] for times in rounds), strict=True)
                figures = (f"{statistics.median(s):.2f} ({max(s):.2f})" for s in columns)
                row(name, len(calls), kind, *figures)


if __name__ == "__main__":
    with measured():
        main()
