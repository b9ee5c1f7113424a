"""Compile the kernels when a worker starts, so that the first run need not."""

import gc
import logging
import threading
import time
from collections.abc import Callable
from functools import cache

log = logging.getLogger(__name__)


class WarmUp:
    def __init__(self) -> None:
        self.compiling = False
        """The kernels were not in the cache."""
        self.ended = threading.Event()
        """Set after a failure too, which the next run then meets and reports."""
        self._compilations = 0

    @property
    def busy(self) -> bool:
        """Kernels are being loaded or compiled, also any that a job is the first to need."""
        return not self.ended.is_set() or self._compilations > 0

    def run(self) -> None:
        began = time.monotonic()
        try:
            from planner.search import compile_kernels
            from planner.studies import compile_simulation

            self._count_compilations()
            compile_kernels(on_compile=self._on_compile)
            compile_simulation()
            # Numba's objects are many and stay for good. Each collection would pause to walk them.
            gc.freeze()
            log.info("Ready to plan after %.1f s", time.monotonic() - began)
        except Exception:
            log.exception("The search kernels did not compile")
        finally:
            self.ended.set()

    def _count_compilations(self) -> None:
        from numba.core import event

        class Counter(event.Listener):  # type: ignore[misc]
            def on_start(_, _event: object) -> None:
                self._compilations += 1

            def on_end(_, _event: object) -> None:
                self._compilations -= 1

        event.register("numba:compile", Counter())

    def _on_compile(self) -> None:
        log.info("Compiling the search kernels. This is done once")
        self.compiling = True


@cache
def warm_up() -> WarmUp:
    """This process's warm-up, which the first call starts in the background."""
    started = WarmUp()
    threading.Thread(target=started.run, name="warm-up", daemon=True).start()
    return started


def await_kernels(on_compiling: Callable[[], None], should_stop: Callable[[], bool]) -> bool:
    """False if the job was stopped while they were being compiled. Loading them is waited out."""
    kernels = warm_up()
    while not kernels.ended.wait(0.1):
        if kernels.compiling:
            on_compiling()
            if should_stop():
                return False
    return True
