"""Keeping every core busy when the suite runs in several processes, with `-n`.

One more process compiles the kernels. Meanwhile the tests that need none run. Then come the slow
files, so that no process is left alone with one at the end.
"""

import gc
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import pytest

from tests.support.samples import ROOT
from tests.support.waiting import eventually

# A test that is listed here by mistake still passes: it compiles what it needs by itself.
WITHOUT_KERNELS = (
    "tests/accounts/",
    "tests/announce/",
    "tests/charts/",
    "tests/cli/test_read_command.py",
    "tests/core/test_back_up_and_restore.py",
    "tests/core/test_fuzz_the_api.py",
    "tests/core/test_job_life.py",
    "tests/core/test_migrations.py",
    "tests/core/test_other_postgres_setups.py",
    "tests/core/test_reach_the_server.py",
    "tests/core/test_settings.py",
    "tests/core/test_templates.py",
    "tests/core/test_type_a_number.py",
    "tests/docs/test_find_everything.py",
    "tests/docs/test_find_the_labels.py",
    "tests/docs/test_follow_links.py",
    "tests/docs/test_notice_a_gap.py",
    "tests/engine/test_exports.py",
    "tests/intake/",
    "tests/learning/",
    "tests/overview/test_compare_plans.py",
    "tests/overview/test_forms_in_a_browser.py",
    "tests/overview/test_open_charts_again.py",
    "tests/overview/test_page_through_weeks.py",
    "tests/overview/test_slips_of_the_keyboard.py",
    "tests/release/test_keep_the_surface.py",
    "tests/runs/test_comparison_summary.py",
    "tests/runs/test_download_windows.py",
    "tests/runs/test_expected_summary.py",
    "tests/runs/test_queue_limit.py",
    "tests/terminals/",
    "tests/weeks/test_edit_calls.py",
    "tests/weeks/test_upload_api.py",
    "tests/weeks/test_upload_page.py",
)
SLOW = (
    "tests/cli/test_serve.py",
    "tests/core/test_back_up_and_restore.py",
    "tests/core/test_end_a_stuck_job.py",
    "tests/core/test_survive_a_kill.py",
    "tests/engine/test_properties.py",
)
LONGEST_COMPILE_S = 900

_COMPILED = pytest.StashKey[Path]()


def pytest_configure(config):
    if not config.getoption("numprocesses", None) or hasattr(config, "workerinput"):
        return
    config.option.loadscopereorder = False
    folder = tempfile.TemporaryDirectory()
    config.stash[_COMPILED] = mark = Path(folder.name, "compiled")
    # Most tests wait for it. Linux shares the cores by session, so in its own it gets a whole one.
    command = [sys.executable, "-m", "app.cli", "compile"]
    compiler = subprocess.Popen(command, cwd=ROOT, start_new_session=True)

    def mark_its_end():
        # After a failure too, which the tests then meet and report.
        compiler.wait()
        mark.touch()

    watcher = threading.Thread(target=mark_its_end, daemon=True)
    watcher.start()
    # They are called from the last to the first.
    for cleanup in (folder.cleanup, watcher.join, compiler.kill):
        config.add_cleanup(cleanup)


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    if mark := node.config.stash.get(_COMPILED, None):
        node.workerinput["compiled"] = str(mark)


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Spare the garbage collector from walking the libraries' objects again and again."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.set_threshold(20_000)
        gc.enable()


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if hasattr(config, "workerinput"):
        slow = {i.path for i in items if "page" in i.fixturenames or i.nodeid.startswith(SLOW)}
        items.sort(key=lambda item: (_needs_kernels(item), item.path not in slow))


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    mark = getattr(item.config, "workerinput", {}).get("compiled")
    if mark and _needs_kernels(item):
        eventually(Path(mark).exists, LONGEST_COMPILE_S)


def _needs_kernels(item):
    return not item.nodeid.startswith(WITHOUT_KERNELS)
