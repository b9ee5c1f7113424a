"""The worker processes that `quaygate serve` keeps for itself."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NoReturn

from app.core.settings import Settings

# -P keeps the working directory off the path, where a user's own `app` would shadow ours.
WORKER = (sys.executable, "-P", "-m", "app.cli", "worker")
COMMAND = (*WORKER, "--attached")

GROUP = 0 if os.name == "posix" else None

EXIT_WAIT_S = 5
FIRST_PAUSE_S, LONGEST_PAUSE_S = 0.5, 10

log = logging.getLogger(__name__)


@contextmanager
def own_workers(settings: Settings) -> Iterator[None]:
    """Keep `settings.workers` workers alive for the length of the block."""
    closing = threading.Event()
    with ExitStack() as stack:
        for _ in range(settings.workers):
            keeper = threading.Thread(target=_keep_alive, args=[settings, closing], daemon=True)
            keeper.start()
            stack.callback(keeper.join)
        stack.callback(closing.set)
        yield


def exit_with_parent() -> None:
    """In a worker: end when standard input closes, which happens however the server ends."""
    # On Windows, OpenBLAS looks at standard input as it loads, and would wait for good behind a
    # read of it (numpy/numpy#24290). So the pipe moves to a descriptor that no library knows.
    pipe = os.dup(0)
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)

    def watch() -> None:
        while os.read(pipe, 1):
            pass
        signal.raise_signal(signal.SIGTERM)
        time.sleep(EXIT_WAIT_S)
        os._exit(1)

    threading.Thread(target=watch, name="parent-watch", daemon=True).start()


def replace_this_worker(settings: Settings) -> NoReturn:
    """In a worker that no server keeps: become a new worker, and end every thread of this one."""
    os.execve(sys.executable, WORKER, settings.environment())


def _keep_alive(settings: Settings, closing: threading.Event) -> None:
    pause = FIRST_PAUSE_S
    while not closing.is_set():
        began = time.monotonic()
        try:
            ending = f"exit code {_run_worker(settings, closing)}"
        except OSError as error:
            ending = str(error)
        if closing.is_set():
            return
        if time.monotonic() - began > LONGEST_PAUSE_S:
            pause = FIRST_PAUSE_S
        log.warning("The worker ended (%s). Starting another in %g s", ending, pause)
        closing.wait(pause)
        pause = min(2 * pause, LONGEST_PAUSE_S)


def _run_worker(settings: Settings, closing: threading.Event) -> int:
    # In a group of its own it misses the terminal's Ctrl-C, and is closed in order from here.
    # In a session of its own, Linux would no longer weigh its niceness against the server's.
    worker = subprocess.Popen(
        COMMAND, stdin=subprocess.PIPE, env=settings.environment(), process_group=GROUP
    )
    assert worker.stdin
    with worker.stdin:
        log.info("Started a worker, process %d", worker.pid)
        while worker.poll() is None and not closing.wait(0.2):
            pass
    try:
        return worker.wait(EXIT_WAIT_S)
    except subprocess.TimeoutExpired:
        worker.kill()
        return worker.wait()
