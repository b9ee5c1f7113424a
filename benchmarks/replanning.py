"""Reference week a, replanned after three ships are delayed, and the speed of an edit by hand."""

import argparse
import random
import statistics
import time
from datetime import timedelta

from benchmarks.dragging import drafted, load
from benchmarks.running import SEEDS, THREADS, heading, measured, row
from planner import Search, make_problem, solve
from planner.replan.kept_plan import against_plan
from planner.replan.moves import window_moves
from planner.replan.promises import Keeping
from planner.replan.solve import replan

DELAYED, DELAY, NOTICE = ("V21", "V34", "V47"), timedelta(hours=9), timedelta(hours=72)


def three_ships_late(seconds: float, seed: int) -> None:
    site, calls = load("week-a.csv", "replan.toml")
    search = Search(seconds=seconds, seed=seed, threads=THREADS)
    first = solve(make_problem(site, calls), search)["integrated"]
    late = [
        call.model_copy(update={"eta": call.eta + DELAY}) if call.vessel in DELAYED else call
        for call in calls
    ]
    constraints = against_plan(site, late, first, Keeping(now=first.start - NOTICE)).constraints
    kept = replan(constraints.problem(site, late), constraints.earlier, search)["integrated"]
    free = solve(make_problem(site, late), search)["integrated"]
    moves, frozen = (
        window_moves(constraints, kept),
        {k for k, pin in constraints.pins.items() if pin.window},
    )
    rezoned = list(moves.values()).count("rezoned")
    row(
        seed,
        f"{len(frozen & moves.keys())} of {len(frozen)}",
        len(moves) - rezoned,
        rezoned,
        f"{kept.vessel_hours:,.1f}" + ("" if kept.feasible else " (infeasible)"),
        f"{free.vessel_hours:,.1f}",
        f"{kept.vessel_hours / free.vessel_hours - 1:.2%}",
        sum(move != "rezoned" for move in window_moves(constraints, free).values()),
    )


def edits_by_hand(schedule: str, terminal: str, edits: int) -> None:
    """From sending the form until the new figures have arrived, as the page's script does it."""
    site, calls = load(schedule, terminal)
    dice, times_ms = random.Random(0), []
    with drafted(site, calls) as (client, draft, plan):
        for version, call in enumerate(dice.sample(plan.calls, edits), start=1):
            form = {
                "version": version,
                "call": call.key,
                "berth": dice.choice([one.name for one in site.berths if one.name != call.berth]),
                "zone": call.zone,
                "opens": call.window_opens,
                "closes": call.window_closes,
                "pin": "berth",
            }
            began = time.perf_counter()
            client.post(f"{draft}/edit?brief", data=form).raise_for_status()
            times_ms.append(1000 * (time.perf_counter() - began))
    row(len(calls), f"{statistics.median(times_ms):.0f}", f"{max(times_ms):.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help="One seed and short searches.")
    short = parser.parse_args().short
    heading(
        *("Seed", "Frozen windows moved", "Windows moved", "Only rezoned"),
        *("Vessel hours", "Free plan", "Cost", "Windows that the free plan moves"),
    )
    for seed in SEEDS[:1] if short else SEEDS:
        three_ships_late(3 if short else 10, seed)
    print()
    heading("Calls", "An edit by hand, median ms", "Slowest ms")
    for files in (("week-a.csv", "yard40-gate212.toml"), ("tenfold.csv", "tenfold.toml")):
        edits_by_hand(*files, edits=6 if short else 40)


if __name__ == "__main__":
    with measured():
        main()
