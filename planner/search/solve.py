"""A run from start to finish: fixed, then sequential, then integrated, within one budget."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from planner.explain.report import report
from planner.model.plan import MODES, Mode, Plan
from planner.model.problem import Problem
from planner.model.settings import Progress, Search
from planner.pricing.tabulate import tabulate
from planner.search import paper
from planner.search.bound import less_the_bound, lower_bound, whole_bound
from planner.search.budget import Budget, Meter
from planner.search.context import RunContext
from planner.search.fixed import plan_fixed
from planner.search.integrated import plan_integrated
from planner.search.ranking import Candidate, best_of, is_better, scale_of
from planner.search.sequential import plan_berths, plan_yard_and_windows, without_cargo
from planner.search.starts import as_start
from planner.search.threads import Threads, usable_cores
from planner.search.warm_up import compile_kernels

# Of a sequential run: the berth stage's share.
FOR_BERTHS = 0.65
# Of an integrated run: the least and the most for the berth stage, and then for yard and windows.
FOR_FIRST_BERTHS, FOR_FIRST_YARD = (0.05, 0.5), 0.05
# Of a run of the paper's algorithm with a budget of the user's.
FOR_THE_PAPERS_SEQUENTIAL = 0.14


def run(
    problem: Problem,
    search: Search,
    mode: Mode = "integrated",
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    starts: Sequence[Plan] = (),
) -> dict[Mode, Plan]:
    """As `planner.solve`. The integrated search also starts from `starts`, priced anew."""
    tell = on_progress or (lambda _: None)
    if search.engine == "paper":
        paper.refuse_beyond_the_paper(problem)
    compile_kernels(search.engine, lambda: tell(Progress("compiling", 0)))
    meter = Meter(should_stop or (lambda: False), time.monotonic(), evaluations=0)
    whole = _budget(problem, search, meter)
    tables = tabulate(problem)
    budget = less_the_bound(tables, whole)
    fixed = plan_fixed(tables, problem.terminal.rules.fixed_window_h)
    meter.evaluations += 1
    found: dict[Mode, tuple[Candidate, int]] = {"fixed": (fixed, meter.evaluations)}

    threads = search.threads or usable_cores()
    with ThreadPoolExecutor(threads) as pool:
        random = np.random.default_rng(search.seed)
        context = RunContext(tables, Threads(tables, threads, pool), random, budget, tell, fixed)
        if mode == "fixed":
            bound = lower_bound(*without_cargo(tables, fixed.choices), budget)
        else:
            part, for_berths, for_yard = _shares(search, mode, tables.has_cargo, budget)
            berths, bound = plan_berths(context, fixed.choices, part, for_berths)
            sequential = plan_yard_and_windows(context, berths, part.part(for_yard))
            found["sequential"] = (sequential, meter.evaluations)
        if mode == "integrated":
            given = (as_start(problem, tables, plan) for plan in starts)
            known = [sequential, *([fixed] * is_better(fixed.score, sequential.score)), *given]
            best = best_of(*known)
            if search.engine == "paper":
                genetic = paper.PaperSearch(tables, context.threads, random, scale_of(berths))
                best = best_of(
                    best, genetic.run(sequential, budget.part(1), context.teller("integrated"))
                )
            elif tables.has_cargo:
                best = plan_integrated(context, known, scale_of(berths), bound, budget.part(1))
            found["integrated"] = (best, meter.evaluations)
    bound = whole_bound(problem, tables, found[mode][0], bound, whole)

    def as_plan(name: Mode) -> Plan:
        candidate, evaluations = found[name]
        plan = report(problem, tables, candidate.choices)
        least = round(bound, 7)
        # The bound speaks only of feasible plans, and may pass one that meets it by a rounding.
        if not plan.feasible or least < plan.vessel_hours + 1e-6:
            least = min(least, plan.vessel_hours)
        return plan.model_copy(
            update={"mode": name, "lower_bound": least, "evaluations": evaluations}
        )

    return {name: as_plan(name) for name in MODES if name in found}


def _budget(problem: Problem, search: Search, meter: Meter) -> Budget:
    if search.has_the_papers_budget:
        return Budget(meter, math.inf, paper.SEQUENTIAL_EVALUATIONS + paper.EVALUATIONS)
    # A handful of calls is searched to exhaustion long before the time is up.
    plenty = 400_000 + 3_000 * len(problem.calls) ** 3
    return Budget(meter, search.most_seconds or math.inf, search.evaluations or plenty)


def _shares(
    search: Search, mode: Mode, has_cargo: bool, budget: Budget
) -> tuple[Budget, tuple[float, float], float]:
    """The sequential plan's budget, the berths' share of it, and the yard's share of the rest."""
    if mode == "integrated" and search.engine == "paper":
        by_the_paper = search.has_the_papers_budget
        most = paper.SEQUENTIAL_EVALUATIONS if by_the_paper else math.inf
        budget = budget.part(1 if by_the_paper else FOR_THE_PAPERS_SEQUENTIAL, most)
    elif mode == "integrated" and has_cargo:
        return budget, FOR_FIRST_BERTHS, FOR_FIRST_YARD
    # Without cargo the berth stage is the whole problem.
    return budget, (FOR_BERTHS, FOR_BERTHS) if has_cargo else (1, 1), 1
