"""What the recommended plan gains over the one of the best objective, in fresh random weeks.

The judge is the stress test, with a seed that no run uses. The plan by objective has the whole
budget to itself, so the time that the choice takes from the search counts against it.
"""

import argparse
from collections.abc import Iterator
from importlib.resources import files
from itertools import product
from pathlib import Path

from benchmarks.cases import csv_rows, problem_from, reference_problem
from benchmarks.running import THREADS, heading, measured, row
from planner import Plan, Search, solve
from planner.model.problem import Problem
from planner.studies import Rehearsal, Upsets, compile_simulation, simulate

JUDGE = Upsets(weeks=200, seed=1_000_000)


def cases(folder: Path | None) -> Iterator[tuple[str, Problem]]:
    demo = Path(str(files("app.weeks.demo")))
    yield "demo", problem_from(demo / "week.csv", demo / "terminal.toml")
    yield "a yard40-gate212", reference_problem("week-a", "yard40-gate212")
    for case in csv_rows(folder / "values.csv") if folder else ():
        assert folder
        week, terminal = folder / f"{case['week']}.csv", folder / f"{case['terminal']}.toml"
        yield case["week"], problem_from(week, terminal)


def judged(problem: Problem, plan: Plan) -> tuple[float, float]:
    outcome = simulate(problem, plan, JUDGE)
    return outcome.vessel_hours.mean, outcome.truck_wait_hours.mean


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="as for benchmarks.real_weeks")
    parser.add_argument("--evaluations", type=int, default=1_500_000)
    parser.add_argument("--seed", type=int, nargs="+", default=[1])
    parser.add_argument("--week", help="only this one, such as demo")
    given = parser.parse_args()
    compile_simulation()
    heading(
        "Week",
        "Best objective",
        "Recommended plan's",
        "Expected vessel hours, by objective",
        "Saved",
        "Truck hours saved",
        "Saved, as the run reports",
    )
    chosen = [case for case in cases(given.folder) if given.week in (None, case[0])]
    for (name, problem), seed in product(chosen, given.seed):
        search = Search(evaluations=given.evaluations, seed=seed, threads=THREADS)
        plain = solve(problem, search)["integrated"]
        rehearsal = Rehearsal(search, robust=True, should_stop=lambda: False)
        plans, expected = rehearsal.finish(problem, solve(problem, rehearsal.search), Upsets())
        ours = plans["integrated"]
        (hours, trucks), (our_hours, our_trucks) = judged(problem, plain), judged(problem, ours)
        own = expected and expected.choice and expected.choice.saving
        row(
            f"{name}, seed {seed}",
            f"{plain.objective:,.1f}",
            f"{ours.objective / plain.objective - 1:+.2%}",
            f"{hours:,.1f}",
            f"{hours - our_hours:,.1f} ({1 - our_hours / hours:.1%})",
            f"{trucks - our_trucks:,.0f} of {trucks:,.0f}",
            f"{own.vessel_hours.mean:.1f} ± {own.vessel_hours.margin:.1f}" if own else "kept",
        )


if __name__ == "__main__":
    with measured():
        main()
