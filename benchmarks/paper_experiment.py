"""The paper's 130 cells of yard and gate. benchmarks.paper_tables then sets out the results."""

import argparse
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.cases import reference_problem
from benchmarks.paper_results import RESULTS, Results, Trial
from benchmarks.running import THREADS, measured
from benchmarks.sequential_range import equal_berth_plans, finish_in_sequence
from planner import Plan, Search, make_problem
from planner.model.problem import WEEK_H, Problem
from planner.search.ranking import Candidate
from planner.studies.capacity import is_hopeless, plan_map
from planner.studies.figures import Figures
from planner.studies.generator import draw_week
from planner.studies.grid import Capacity, make_grid, scaled

# The paper's Table 2. Exports get half of each.
YARDS_TEU = tuple(1000 * size for size in (16, 20, 24, 28, 32, 36, 40, 44, 48, 56, 64, 72, 84))
GATES_PER_H = (200, 204, 208, 212, 220, 230, 240, 260, 300, 400)
SHORT_YARDS_TEU, SHORT_GATES_PER_H = (16_000, 20_000, 40_000), (200, 204, 220)

# The last is on one core, two at a time. The others use both.
BERTH_SECONDS, CELL_SECONDS, SEQUENCE_SECONDS = 10, 4.2, 0.45
SHORT_SHARE = 0.15


def main() -> None:
    options = _options()
    problem, week = reference_problem("week-a", "yard40-gate204"), "reference week a"
    if options.week_seed is not None:
        calls, week = draw_week(options.week_seed), f"drawn week {options.week_seed}"
        problem = make_problem(problem.terminal, calls, horizon="repeating")
    sizes = (SHORT_YARDS_TEU, SHORT_GATES_PER_H) if options.short else (YARDS_TEU, GATES_PER_H)
    grid = make_grid(problem.terminal, *([size / 2 for size in row] for row in sizes))

    def search(seconds: float, threads: int = THREADS) -> Search:
        share = SHORT_SHARE if options.short else 1
        return Search(seconds=share * seconds, seed=options.seed, threads=threads)

    began = time.monotonic()
    berth_plans = equal_berth_plans(problem, search(BERTH_SECONDS), options.berth_plans)
    best, hours = {}, {}
    for at in grid:
        plans = _in_sequence(scaled(problem, at), berth_plans, search(SEQUENCE_SECONDS, 1))
        best[at] = min(plans, key=lambda plan: Figures.of(plan).rank)
        hours[at] = tuple(plan.vessel_hours for plan in plans if plan.feasible)
        _tell(at, f"sequential is feasible from {len(hours[at])} of {len(berth_plans)} berth plans")
    halfway, trials = time.monotonic(), []
    for at, found in plan_map(problem, grid, search(CELL_SECONDS), rivals=best):
        ours = Figures.of(found["integrated"])
        trials.append(
            Trial(
                yard_teu=round(2 * at.yard_teu),
                gate_per_h=round(2 * at.gate_per_h),
                integrated=ours,
                sequential=Figures.of(best[at]),
                sequential_hours=hours[at],
            )
        )
        _tell(at, f"integrated {ours.vessel_hours:.1f}, {ours.verdict}")
    results = Results(
        week=week,
        seed=options.seed,
        berth_plans=len(berth_plans),
        berth_hours=berth_plans[0].score.vessel_hours,
        quay_teu=WEEK_H * sum(berth.teu_per_h or 0 for berth in problem.terminal.berths),
        teu_per_truck=problem.terminal.rules.teu_per_truck,
        sequential_seconds=round(halfway - began, 1),
        integrated_seconds=round(time.monotonic() - halfway, 1),
        trials=tuple(trials),
    )
    options.out.parent.mkdir(parents=True, exist_ok=True)
    options.out.write_text(results.model_dump_json() + "\n")
    print(
        f"{len(trials)} cells: {results.sequential_seconds:.0f} s for sequential and "
        f"{results.integrated_seconds:.0f} s for the map. Saved in {options.out}."
    )


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--berth-plans", type=int, default=20, choices=range(1, 21), metavar="N")
    parser.add_argument("--week-seed", type=int, metavar="N", help="draw a week in place of week a")
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="of the searches")
    parser.add_argument("--short", action="store_true", help="nine cells, searched briefly")
    parser.add_argument("--out", type=Path, default=RESULTS, metavar="FILE")
    return parser.parse_args()


def _in_sequence(there: Problem, berth_plans: Sequence[Candidate], search: Search) -> list[Plan]:
    if is_hopeless(there):
        return [finish_in_sequence(there, berth_plans[0], Search(evaluations=1))]
    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(partial(finish_in_sequence, there, search=search), berth_plans))


def _tell(at: Capacity, text: str) -> None:
    print(f"yard {2 * at.yard_teu:,.0f}, gate {2 * at.gate_per_h:g}: {text}", file=sys.stderr)


if __name__ == "__main__":
    with measured():
        main()
