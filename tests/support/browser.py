"""The application on a real port, and Chromium to look at it."""

import os
import shutil
import socket
import threading

import pytest
import uvicorn

from tests.support.waiting import PATIENCE_S, eventually

# The first draws no window of its own, and so takes much less time.
CHROMIUM_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# Blocking by Playwright's routes would turn off the cache, and load Plotly anew for each page.
LOOPBACK_ONLY = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
# With no graphics card, Chromium would emulate one.
LIGHT = ["--disable-gpu", "--disable-software-rasterizer"]
# Plotly draws a trace of a type that its bundle lacks as a scatter, and says nothing.
KNOWN_TRACES_ONLY = """
new MutationObserver(() => {
  for (const chart of document.querySelectorAll(".js-plotly-plot")) {
    for (const { index, type } of chart._fullData ?? []) {
      const wanted = chart.data[index]?.type ?? type;
      if (wanted !== type) console.error(`This page's Plotly has no ${wanted}.`);
    }
  }
}).observe(document, { childList: true, subtree: true });
"""


@pytest.fixture
def live_server(app, work):
    """The address of `app`, served on a free port with a worker thread behind it."""
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, timeout_graceful_shutdown=1))
    ended = threading.Event()

    def keep_working():
        while not ended.wait(0.05):
            work()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        serving = threading.Thread(target=server.run, args=[[listener]], daemon=True)
        working = threading.Thread(target=keep_working, daemon=True)
        serving.start()
        working.start()
        eventually(lambda: server.started)
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        ended.set()
        serving.join()
        working.join(5)


@pytest.fixture(scope="module")
def browser():
    """One for each module: while Playwright runs, no other event loop can in this thread."""
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=1000 * PATIENCE_S)
    with sync_playwright() as playwright:
        found = [
            *map(shutil.which, CHROMIUM_NAMES),
            shutil.which(playwright.chromium.executable_path),
        ]
        if not any(found):
            (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
        browser = playwright.chromium.launch(
            executable_path=next(filter(None, found)), args=[*QUIET, *LOOPBACK_ONLY, *LIGHT]
        )
        yield browser
        browser.close()


@pytest.fixture
def page_faults():
    """What `page` has seen go wrong. A test that provokes a 4xx checks this and clears it."""
    return []


@pytest.fixture
def page(browser, live_server, page_faults):
    """A laptop's page, where `page.goto("/")` is the live server.

    The test fails on a console error, an exception in a script, or a request to anywhere else.
    """
    context = browser.new_context(base_url=live_server, viewport={"width": 1366, "height": 768})
    context.set_default_timeout(1000 * PATIENCE_S)

    def on_console(message):
        if message.type == "error":
            page_faults.append(f"console: {message.text} ({message.location['url']})")

    def on_request(request):
        if not request.url.removeprefix("blob:").startswith(f"{live_server}/"):
            page_faults.append(f"outside request: {request.url}")

    context.add_init_script(KNOWN_TRACES_ONLY)
    context.on("console", on_console)
    context.on("weberror", lambda error: page_faults.append(f"script: {error.error}"))
    context.on("request", on_request)
    yield context.new_page()
    context.close()
    assert page_faults == []
