"""A bad day on the jammed week: the longest wait after a replan, with and without patience."""

from datetime import timedelta

from benchmarks.cases import REFERENCE, problem_from
from benchmarks.running import SEEDS, THREADS, heading, measured, row
from planner import Plan, Search, Terminal, make_problem, solve
from planner.model.problem import Problem
from planner.replan import Keeping, against_plan, replan

SECONDS = 3


def after_a_bad_day(week: Problem, patience_h: float | None, seed: int) -> Plan:
    """As the week begins, one ship is 20 h late, one is cancelled, and a berth closes on Friday."""
    document, search = (
        week.terminal.model_dump(),
        Search(seconds=SECONDS, seed=seed, threads=THREADS),
    )
    document["rules"]["patience_h"] = patience_h
    first = solve(make_problem(Terminal.model_validate(document), week.calls), search)["integrated"]

    friday = week.start + timedelta(days=(4 - week.start.weekday()) % 7)
    closure = {"from": friday + timedelta(hours=6), "to": friday + timedelta(hours=18)}
    berth = next(one for one in document["berths"] if one["name"] == "Quay 2")
    berth["unavailable"] += (closure,)
    site = Terminal.model_validate(document)
    calls = [
        call.model_copy(
            update={"eta": call.eta + timedelta(hours=20 * (call.vessel == "Vega Reach"))}
        )
        for call in week.calls
        if call.vessel != "Sable Cape"
    ]
    constraints = against_plan(site, calls, first, Keeping(now=week.start)).constraints
    return replan(constraints.problem(site, calls), constraints.earlier, search)["integrated"]


def main() -> None:
    week = problem_from(REFERENCE / "jammed.csv", REFERENCE / "jammed.toml")
    heading("Patience", "Seed", "Longest wait, h", "Ship", "Vessel hours", "Feasible")
    for patience_h in (None, 12):
        for seed in SEEDS:
            plan = after_a_bad_day(week, patience_h, seed)
            worst = max(plan.calls, key=lambda call: call.work_starts - call.eta)
            wait_h = (worst.work_starts - worst.eta) / timedelta(hours=1)
            row(
                patience_h,
                seed,
                f"{wait_h:.1f}",
                worst.vessel,
                f"{plan.vessel_hours:.1f}",
                plan.feasible,
            )


if __name__ == "__main__":
    with measured():
        main()
