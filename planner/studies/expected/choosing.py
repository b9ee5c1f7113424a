"""Among plans of nearly the best objective, the one that does best in random weeks."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor

from planner.current.going_back import GoingBack
from planner.explain.report import in_place_of, report
from planner.model.plan import MODES, Mode, Plan
from planner.pricing.tables import Floats
from planner.search.budget import Budget
from planner.search.ranking import EQUAL
from planner.search.starts import as_start
from planner.search.threads import Threads
from planner.studies.expected.climbing import Climb
from planner.studies.expected.weeks import Bench, Tried, estimate
from planner.studies.stress.draws import draw_ships
from planner.studies.stress.outcome import Upsets

NEAR = 0.005
# A saving below this share of the objective is no reason to leave the best plan.
WORTHWHILE = 0.0005
# The weeks of the climb, times the calls. With fewer weeks it would only learn their luck.
CALL_WEEKS, LEAST_WEEKS, MOST_WEEKS = 6000, 64, 256
MOST_LINES, FINALISTS = 4, 3


def ceiling_of(plans: Mapping[Mode, Plan]) -> float:
    """The highest objective that may be recommended."""
    rivals = [one.objective for mode, one in plans.items() if mode != "integrated" and one.feasible]
    return min([(1 + NEAR) * plans["integrated"].objective, *rivals])


def near_plans(
    bench: Bench, plans: Mapping[Mode, Plan], upsets: Upsets, threads: int, budget: Budget
) -> tuple[list[Plan], int]:
    """A few promising plans beside the integrated one, and how many were tried to find them."""
    best, ceiling = plans["integrated"], ceiling_of(plans)
    problem, tables = bench.problem, bench.tables
    weeks = min(max(CALL_WEEKS // len(problem.calls), LEAST_WEEKS), MOST_WEEKS)
    ships = draw_ships(problem, upsets, weeks)
    climb = Climb(
        tables, as_start(problem, tables, best), ceiling + EQUAL, ships, upsets.late_ships
    )
    lines = min(threads, MOST_LINES)
    with ThreadPoolExecutor(lines) as pool:
        found = climb.run(Threads(tables, lines, pool), upsets.seed, budget)
    reported = [report(problem, tables, one.choices) for one in found[:FINALISTS]]
    if "current" in plans:
        reported = [_with_the_files_windows(bench, plan, plans) for plan in reported]
    reported += [plans[mode] for mode in MODES[1:] if plans[mode].calls != best.calls]
    allowed = [plan for plan in reported if plan.feasible and plan.objective <= ceiling + EQUAL]
    return [in_place_of(best, plan) for plan in allowed], climb.tried


def choose(
    bench: Bench, best: Plan, others: list[Plan], upsets: Upsets, goes_on: Callable[[int], bool]
) -> Plan:
    """Truck by truck. `best` stays unless another is surely better."""
    first, *rest = bench.try_plans([best, *others], upsets, goes_on)
    weight = bench.problem.terminal.rules.truck_hour_weight
    savings = [estimate(_objective(first, weight) - _objective(one, weight)).sure for one in rest]
    most = max(savings)
    return others[savings.index(most)] if most > WORTHWHILE * best.objective else best


def _objective(tried: Tried, truck_hour_weight: float) -> Floats:
    """By batch. What long waits and moved promises cost is taken as planned."""
    plan = tried.plan
    trucks = truck_hour_weight * (tried.truck_hours - plan.truck_wait_hours)
    return plan.objective + tried.vessel_hours - plan.vessel_hours + trucks


def _with_the_files_windows(bench: Bench, plan: Plan, plans: Mapping[Mode, Plan]) -> Plan:
    """The climb's random steps have also changed windows for nothing."""
    back = GoingBack(bench.problem, bench.tables, plan, (plans[mode] for mode in MODES[1:]))
    back.to_the_files_windows()
    return back.plan
