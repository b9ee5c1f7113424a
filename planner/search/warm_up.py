"""Compiling the kernels, or loading them from the cache, before a search's clock starts."""

import threading
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numba.core import event

from planner.model.settings import Engine
from planner.pricing.sample import smallest_problem
from planner.pricing.state import new_state
from planner.pricing.tabulate import tabulate
from planner.search import cooling
from planner.search.bound import compile_bounds
from planner.search.chance import new_dice
from planner.search.fixed import plan_fixed
from planner.search.paper_decoding import decode
from planner.search.threads import Scratch
from planner.search.walking import evenly, walk
from planner.search.windows import make_windows_legal
from planner.search.yard_stage import allot_yard

_one_at_a_time = threading.Lock()


def compile_kernels(
    engine: Engine = "hybrid", on_compile: Callable[[], None] = lambda: None
) -> None:
    """`on_compile` is called once if any kernel is not in the cache."""
    with _one_at_a_time, event.install_listener("numba:compile", _FirstCompile(on_compile)):
        _call_each_entry(engine)


class _FirstCompile(event.Listener):  # type: ignore[misc]
    def __init__(self, tell: Callable[[], None]) -> None:
        self.tell_once = cache(tell)

    def on_start(self, _: Any) -> None:
        self.tell_once()

    def on_end(self, _: Any) -> None:
        pass


@cache
def _call_each_entry(engine: Engine) -> None:
    tables = tabulate(smallest_problem())
    plan = plan_fixed(tables, 6)
    state, choices, best = new_state(tables), plan.choices.copy(), plan.choices.copy()
    dice, spare = new_dice(np.random.default_rng(0)), np.zeros(2, np.int64)
    recipe = cooling.quench(tables, 1.0)(0, plan.score)
    walk(tables, Scratch(state, spare), recipe, evenly(tables, 1), dice, choices)
    make_windows_legal(tables, state, choices)
    allot_yard(tables, state, dice, spare, 0, choices)
    compile_bounds(tables, plan)
    if engine == "paper":
        berths, openings = np.zeros((1, 1), np.int64), np.zeros((1, 1), np.int64)
        decode(tables, state, berths, openings, np.zeros((1, 1)), choices, best, np.zeros((1, 2)))
