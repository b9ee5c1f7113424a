"""Compile the search kernels when a worker starts, so that the first run need not."""

import logging
import threading
import time
from datetime import datetime
from functools import cache

from planner import Call, Search, Terminal, make_problem, solve

log = logging.getLogger(__name__)


@cache
def kernels_ready() -> threading.Event:
    """The first call starts the work. The event is set when it ends, even if it failed."""
    ready = threading.Event()
    threading.Thread(target=_compile, args=[ready], name="compiler", daemon=True).start()
    return ready


def _compile(ready: threading.Event) -> None:
    began = time.monotonic()
    try:
        _solve_a_tiny_week()
        log.info("Ready to plan after %.1f s", time.monotonic() - began)
    except Exception:
        log.exception("The search kernels did not compile")
    finally:
        ready.set()


def _solve_a_tiny_week() -> None:
    terminal = Terminal.model_validate(
        {
            "name": "Tiny",
            "timezone": "UTC",
            "gate": {"lanes": 1, "trucks_per_lane_h": 30},
            "berths": [{"name": "1", "teu_per_h": 100}],
            "zones": [{"name": "A", "capacity_teu": 1000, "distance_m": {"1": 100}}],
        }
    )
    eta = datetime(2027, 1, 4)
    calls = [Call(vessel=name, eta=eta, discharge_teu=100, load_teu=100) for name in "AB"]
    solve(make_problem(terminal, calls), Search(evaluations=1000, threads=1))
