"""Searching again under constraints, from the plan that there was."""

from collections.abc import Callable, Mapping, Sequence

from planner.explain.report import in_place_of, report
from planner.model.call import Call
from planner.model.plan import MODES, Decision, Mode, Plan
from planner.model.problem import Problem
from planner.model.settings import Progress, Search
from planner.model.terminal import Terminal
from planner.pricing.tabulate import tabulate
from planner.replan.carrying import carried_over
from planner.replan.constraints import Constraints
from planner.replan.pinning import pins_everything
from planner.replan.restore_promises import with_promises_restored
from planner.search.ranking import best_of
from planner.search.solve import run
from planner.search.starts import as_start
from planner.search.warm_up import compile_kernels


def replan(
    problem: Problem,
    earlier: Mapping[str, Decision],
    search: Search,
    mode: Mode = "integrated",
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    starts: Sequence[Plan] = (),
) -> dict[Mode, Plan]:
    """As `planner.solve`. The integrated plan is the `earlier` one unless a better is found."""
    tell = on_progress or (lambda _: None)
    compile_kernels(search.engine, lambda: tell(Progress("compiling", 0)))
    tables = tabulate(problem)
    carried = carried_over(problem, tables, earlier)
    if pins_everything(problem):
        bound = carried.vessel_hours
        return {
            name: carried.model_copy(update={"mode": name, "evaluations": 1, "lower_bound": bound})
            for name in MODES
        }
    plans = run(problem, search, mode, on_progress, should_stop, starts=[carried, *starts])
    if found := plans.get("integrated"):
        best = best_of(*(as_start(problem, tables, plan) for plan in (carried, found)))
        plan = report(problem, tables, with_promises_restored(problem, tables, best).choices)
        plans["integrated"] = in_place_of(found, plan)
    return plans


def free_plan(
    terminal: Terminal,
    calls: Sequence[Call],
    constraints: Constraints,
    kept: Plan,
    search: Search,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """What could be had if no window had been announced. It is no worse than the `kept` plan."""
    problem = constraints.without_promises().problem(terminal, calls)
    earlier = {call.key: call for call in kept.calls}
    return replan(problem, earlier, search, "integrated", on_progress, should_stop)["integrated"]
