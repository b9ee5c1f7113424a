"""The browser that the benchmarks draw in."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import plotly.graph_objects as go
from playwright.sync_api import Browser, sync_playwright

NAMES = ("chromium-headless-shell", "chromium", "google-chrome")
# With no graphics card, Chromium would emulate one.
ARGUMENTS = ["--no-proxy-server", "--disable-gpu", "--disable-software-rasterizer"]


@contextmanager
def open_browser() -> Iterator[Browser]:
    """The first that is installed, or else Playwright's own."""
    path = next(filter(None, map(shutil.which, NAMES)), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=ARGUMENTS)


def save_picture(figure: go.Figure, path: Path) -> None:
    with open_browser() as browser:
        page = browser.new_page()
        page.set_content(figure.to_html(config={"staticPlot": True}))
        page.locator(".main-svg").first.screenshot(path=path)
