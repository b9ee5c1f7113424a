"""Remakes the pictures in docs/images/guide/, by planning the demo week in Chromium."""

import csv
import io
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path

from PIL import Image
from playwright.sync_api import FilePayload, Page

from benchmarks.chromium import open_browser

FOLDER = Path(__file__).parents[1] / "docs" / "images" / "guide"
WEEK, TERMINAL = "/schedules/1", "/terminals/1"
# Hours by which ETAs move on the bad day. docs/planner/guide.md tells the same story.
BAD_DAY_H = {"Coral Ridge": 8, "Indigo Ray": 10, "Ivy Sands": -20}
# The first run after an install waits for the compiler.
RUN_MS = 300_000
WIDTH, MARGIN, COLOURS = 1280, 10, 128


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with demo_server() as address, open_browser() as browser:
        page = browser.new_page(base_url=address, viewport={"width": WIDTH, "height": 2400})
        schedule = page.request.get(f"{WEEK}/original").text()
        set_up(page, schedule)
        plan(page)
        publish(page)
        replan(page, schedule)


def set_up(page: Page, schedule: str) -> None:
    page.goto("/terminals/new")
    save(page, "terminal", "h1", "#zones")
    preview(page, f"{TERMINAL}/upload", schedule)
    save(page, "upload", "h1", "#columns")


def plan(page: Page) -> None:
    page.goto(WEEK)
    save(page, "plan", "#plan")
    press(page, "Plan")
    page.wait_for_url("**/comparison", timeout=RUN_MS)
    save(page, "comparison", "h1", ".overview")
    comparison = page.url
    press(page, "Adjust by hand")
    page.wait_for_url("**/drafts/*")
    page.goto(f"{page.url}?call=Onyx Tide|325W|1")
    save(page, "draft", "h1", "#charts section")
    page.goto(comparison)


def publish(page: Page) -> None:
    press(page, "Review and publish")
    save(page, "berth-chart", "#charts section")
    press(page, "Publish revision 1")
    press(page, "Make the link")
    press(page, "Open")
    save(page, "link", "h1", "tbody tr:nth-child(5)")


def replan(page: Page, schedule: str) -> None:
    calls = list(csv.DictReader(io.StringIO(schedule)))
    for call in calls:
        moved = timedelta(hours=BAD_DAY_H.get(call["vessel"], 0))
        call["eta"] = str(datetime.fromisoformat(call["eta"]) + moved)
    newer = io.StringIO()
    writer = csv.DictWriter(newer, calls[0])
    writer.writeheader()
    writer.writerows(calls)
    preview(page, f"{WEEK}/upload", newer.getvalue())
    page.locator("#save").click()
    save(page, "changes", "#changes", "#replan")
    page.get_by_text("Replan settings").click()
    # The demo lies in the future, where no window is frozen yet.
    thursday = datetime.fromisoformat(calls[0]["eta"]).date() + timedelta(days=3)
    page.get_by_label("As of").fill(f"{thursday}T08:00")
    press(page, "Replan")
    page.wait_for_url("**/publish", timeout=RUN_MS)
    if not page.get_by_role("button", name="Close sooner").count():
        raise SystemExit("The bad day's review does not offer Close sooner, as the guide says.")
    save(page, "bad-day", "h1", "#early")


def preview(page: Page, address: str, schedule: str) -> None:
    page.goto(address)
    file = FilePayload(name="week.csv", mimeType="text/csv", buffer=schedule.encode())
    page.locator("#file").set_input_files(file)
    press(page, "Preview the file")


def press(page: Page, label: str) -> None:
    button = page.get_by_role("button", name=label, exact=True)
    button.or_(page.get_by_role("link", name=label, exact=True)).click()


def save(page: Page, name: str, first: str, last: str = "") -> None:
    """The page from the top of the element `first` to the bottom of `last`, in few colours."""
    ends = [page.locator(selector).first for selector in (first, last or first)]
    ends[1].wait_for()
    page.wait_for_load_state()
    page.locator("[aria-busy=true]:visible").first.wait_for(state="detached")
    page.mouse.move(0, 0)
    page.evaluate("scrollTo(0, 0)")
    top, bottom = (end.bounding_box() for end in ends)
    if not (top and bottom):
        raise SystemExit(f"{page.url} does not show {first} and {last}.")
    whole = Image.open(io.BytesIO(page.screenshot(full_page=True))).convert("RGB")
    part = whole.crop((0, top["y"] - MARGIN, WIDTH, bottom["y"] + bottom["height"] + MARGIN))
    path = FOLDER / f"{name}.png"
    part.quantize(COLOURS, Image.Quantize.FASTOCTREE).save(path, optimize=True)
    print(f"{path.name}: {path.stat().st_size // 1000} kB", flush=True)


@contextmanager
def demo_server() -> Iterator[str]:
    """The address of a throwaway installation, which takes none of the shell's settings."""
    environment = {key: text for key, text in os.environ.items() if not key.startswith("QUAYGATE_")}
    with tempfile.TemporaryDirectory() as folder:
        serve = ["serve", "--demo", "--port", "0", "--data-dir", folder]
        with subprocess.Popen(
            [sys.executable, "-m", "app.cli", *serve],
            env=environment,
            stdout=subprocess.PIPE,
            text=True,
        ) as server:
            try:
                assert server.stdout
                words = server.stdout.readline().split()
                yield next(word for word in words if word.startswith("http://"))
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
