"""Sequential plans from equally good berth plans, which its first stage cannot tell apart."""

import math
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from planner import Plan, Search
from planner.explain.report import report
from planner.model.problem import WEEK_H, Problem
from planner.pricing.tables import Records, Tables
from planner.pricing.tabulate import tabulate
from planner.pricing.whole_plan import price
from planner.search.budget import Budget, Meter
from planner.search.context import RunContext
from planner.search.fixed import plan_fixed
from planner.search.ranking import Candidate
from planner.search.sequential import plan_berths, plan_yard_and_windows, without_cargo
from planner.search.threads import Threads
from planner.studies.figures import EQUAL

# Of the walk between two plans that are kept. Enough for them to have little in common.
TRIALS_BETWEEN = 400


def equal_berth_plans(problem: Problem, search: Search, most: int) -> list[Candidate]:
    """The best berth plan found, and others with its hours that are not just it renamed.

    They come from a random walk that swaps two berths' calls over a stretch of time.
    """
    with _context(problem, search) as context:
        best, _ = plan_berths(context, context.best.choices, context.budget)
    tables, here = without_cargo(context.tables, best.choices)
    found = {_queues(here.choices): here}
    for trial in range(1, 2 * most * TRIALS_BETWEEN):
        if len(found) == most:
            break
        _, other = without_cargo(tables, _swap_a_stretch(tables, here.choices, context.random))
        if not other.score.breach and abs(other.score.objective - best.score.objective) < EQUAL:
            here = other
        if trial % TRIALS_BETWEEN == 0:
            found.setdefault(_queues(here.choices), here)
    return list(found.values())


def finish_in_sequence(problem: Problem, berths: Candidate, search: Search) -> Plan:
    """The yard stage and the window stage, on these berths."""
    with _context(problem, search) as context:
        return report(
            problem, context.tables, plan_yard_and_windows(context, berths, context.budget).choices
        )


@contextmanager
def _context(problem: Problem, search: Search) -> Iterator[RunContext]:
    tables, threads = tabulate(problem), search.threads or 1
    fixed = plan_fixed(tables, problem.terminal.rules.fixed_window_h)
    meter = Meter(lambda: False, time.monotonic())
    budget = Budget(meter, search.seconds or math.inf, search.evaluations or math.inf)
    with ThreadPoolExecutor(threads) as pool:
        random = np.random.default_rng(search.seed)
        yield RunContext(
            tables, Threads(tables, threads, pool), random, budget, lambda _: None, fixed
        )


def _swap_a_stretch(tables: Tables, choices: Records, random: np.random.Generator) -> Records:
    planned, swapped = price(tables, choices).state.calls["planned"], choices.copy()
    one, other = random.choice(len(tables.berths), 2, replace=False)
    begins, ends = np.sort(random.uniform(-WEEK_H / 8, WEEK_H * 9 / 8, 2))
    within = (begins <= planned) & (planned < ends)
    swapped["berth"][within & (choices["berth"] == one)] = other
    swapped["berth"][within & (choices["berth"] == other)] = one
    for berth in (one, other):
        calls = np.flatnonzero(swapped["berth"] == berth)
        swapped["place"][calls[np.argsort(planned[calls])]] = np.arange(len(calls))
    return swapped


def _queues(choices: Records) -> frozenset[tuple[int, ...]]:
    """Which calls share a berth and in what order, whatever the berths are called."""
    in_turn = np.argsort(choices["place"], kind="stable")
    berths = choices["berth"][in_turn]
    return frozenset(tuple(in_turn[berths == berth].tolist()) for berth in set(berths.tolist()))
