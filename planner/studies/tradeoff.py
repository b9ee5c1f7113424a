"""Searching along the trade-off: the week is planned again and again, with trucks worth more."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.model.settings import Progress, Search
from planner.search.solve import run
from planner.studies.front import non_dominated
from planner.studies.repricing import repriced
from planner.studies.steps import STEPS, Step

HEAVIEST_WEIGHT = 1000
PROBE_EVALUATIONS_PER_CALL = 500


def plan_step(
    problem: Problem,
    step: Step,
    search: Search,
    found: Sequence[Plan],
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """One point. `search` has the whole study's budget, and `found` the points so far."""
    if found and found[0].verdict == "impossible":
        return found[0]
    starts = non_dominated(found) or list(found)
    if step.worth and not starts:
        starts = [_probe(problem, search)]
    weight = _weight(problem, step, starts[0]) if step.worth else 0.0
    rules = problem.terminal.rules.model_copy(update={"truck_hour_weight": weight})
    weighted = replace(problem, terminal=problem.terminal.model_copy(update={"rules": rules}))
    search = search.part(step.share)
    plan = run(weighted, search, "integrated", on_progress, should_stop, starts)["integrated"]
    return repriced(problem, plan, found=plan)


def plan_steps(
    problem: Problem,
    search: Search,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Iterator[Plan]:
    found: list[Plan] = []
    for step in STEPS:
        found.append(plan_step(problem, step, search, found, on_progress, should_stop))
        yield found[-1]
        if should_stop():
            return


def _weight(problem: Problem, step: Step, sample: Plan) -> float:
    costs, own = problem.terminal.costs, problem.terminal.rules.truck_hour_weight
    if step.at_own_rates and costs.vessel_hour and costs.truck_hour:
        return min(costs.truck_hour / costs.vessel_hour, HEAVIEST_WEIGHT)
    if step.at_own_rates and own:
        return own
    rate = (sample.vessel_hours or 1) / max(sample.truck_wait_hours, 1e-3)
    return min(step.worth * rate, HEAVIEST_WEIGHT)


def _probe(problem: Problem, search: Search) -> Plan:
    """A rough plan, to size the weight by while another worker is still on the first step."""
    brief = {"seconds": None, "evaluations": PROBE_EVALUATIONS_PER_CALL * len(problem.calls)}
    return run(problem, search.model_copy(update=brief))["integrated"]
