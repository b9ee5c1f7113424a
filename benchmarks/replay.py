"""A real week at Busan: planned from the schedule of 24 July 2025, replanned as it turned out.

The folder holds kr_hpnt_2025-07-24_planned.csv, kr_hpnt_2025-09-05_actual.csv and
busan-terminal.toml. The files say what happened, but not when that became known. So the week is
replanned in two ways: once, knowing everything from the start; and each midnight, learning a
call's real time and volumes when the sooner of its two ETAs is two days off. A third
replay also presses the review's "Close sooner" for each early ship.

The terminal is taken as the file has it, and then with the figures that the form starts from.
"""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path

from app.terminals.starting_figures import real_figures
from benchmarks.running import THREADS, heading, measured, row
from planner import Call, Plan, Search, Terminal, make_problem, read_schedule, read_terminal, solve
from planner.intake import ReadOptions
from planner.replan.changes import compare_calls
from planner.replan.constraints import Constraints
from planner.replan.early_ships import EarlyShips
from planner.replan.identity import pair_versions, sightings
from planner.replan.kept_plan import against_plan
from planner.replan.moves import window_moves
from planner.replan.promises import Keeping
from planner.replan.solve import free_plan, replan

START, DAYS = date(2025, 7, 24), 7
FORESIGHT = timedelta(days=2)


def with_starting_figures(site: Terminal) -> Terminal:
    document, blocks = site.model_dump(), [zone.capacity_teu for zone in site.zones]
    for place, value in real_figures(site.gate, site.rules.fixed_window_h, blocks).items():
        table, key = place.split(".")
        document[table][key] = value
    return Terminal.model_validate(document)


def known_by(
    site: Terminal, planned: Sequence[Call], actual: Sequence[Call], horizon: datetime
) -> list[Call]:
    pairs = pair_versions(sightings(site, planned), sightings(site, actual))
    known = []
    for index, call in enumerate(actual):
        before = planned[pairs[index]] if index in pairs else None
        if min(site.local(one.eta) for one in (call, before) if one) < horizon:
            known.append(call)
        elif before:
            known.append(before)
    gone = [call for index, call in enumerate(planned) if index not in pairs.values()]
    return known + [call for call in gone if site.local(call.eta) >= horizon]


def keep(
    site: Terminal, calls: Sequence[Call], plan: Plan, now: datetime, search: Search
) -> tuple[Constraints, Plan]:
    constraints = against_plan(site, calls, plan, Keeping(now=now)).constraints
    return constraints, replan(constraints.problem(site, calls), constraints.earlier, search)[
        "integrated"
    ]


def show(name: str, plan: Plan, moves: Sequence[str], best: Plan, site: Terminal) -> None:
    """A plan may spend vessel hours to spare the trucks, so its whole cost is compared too."""

    def cost(one: Plan) -> float:
        trucks = site.rules.truck_hour_weight * one.truck_wait_hours
        return one.vessel_hours + one.long_wait_cost + trucks

    rezoned, lost = moves.count("rezoned"), plan.vessel_hours - best.vessel_hours
    broken = ", ".join(sorted({breach.rule for breach in plan.problems})) or "none"
    hours = (f"{plan.vessel_hours:,.1f}", f"{lost:,.1f} ({lost / best.vessel_hours:.1%})")
    whole = (f"{plan.truck_wait_hours:,.0f}", f"{cost(plan) / cost(best) - 1:.1%}")
    row(name, len(plan.calls), len(moves) - rezoned, rezoned, *hours, *whole, broken)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--evaluations", type=int, default=2_000_000, help="For each search.")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    search = Search(evaluations=given.evaluations, seed=given.seed, threads=THREADS)
    site = read_terminal((given.folder / "busan-terminal.toml").read_bytes(), "busan-terminal.toml")
    planned, actual = (
        read_schedule(
            (given.folder / name).read_bytes(), name, site, ReadOptions(unit="boxes")
        ).calls
        for name in ("kr_hpnt_2025-07-24_planned.csv", "kr_hpnt_2025-09-05_actual.csv")
    )
    for name, terminal in (("The file's", site), ("Starting", with_starting_figures(site))):
        print(f"\n{name} figures.")
        replay(terminal, planned, actual, search)


def replay(site: Terminal, planned: Sequence[Call], actual: Sequence[Call], search: Search) -> None:
    week = make_problem(site, planned, start=START, days=DAYS)
    first = solve(week, search)["integrated"]

    constraints, once = keep(site, actual, first, first.start, search)
    real = constraints.problem(site, actual).calls
    changes = compare_calls(site, week.calls, real)
    print(
        f"{len(first.calls)} calls were published, for {first.vessel_hours:,.1f} vessel hours. "
        f"Then {sum(abs(change.later_h) > 12 for change in changes)} moved by over 12 h; "
        + ", ".join(
            f"{sum(kind in change.kinds for change in changes)} {kind}"
            for kind in ("resized", "new", "gone")
        )
        + f". {sum(bool(pin.window) for pin in constraints.pins.values())} windows"
        " were frozen at once.\n"
    )
    hindsight = solve(make_problem(site, real), search)["integrated"]
    free = free_plan(site, actual, constraints, once, search)
    heading(
        "Plan",
        "Calls",
        "Windows moved",
        "Only rezoned",
        "Vessel hours",
        "Lost",
        "Truck hours",
        "Objective lost",
        "Rules broken",
    )
    for name, plan in (
        ("From scratch, with hindsight", hindsight),
        ("Free, with no new window in the past", free),
        ("Replanned once", once),
    ):
        show(name, plan, list(window_moves(constraints, plan).values()), hindsight, site)

    days = range((max(call.eta for call in real) - first.start).days + 1)
    waits = []
    for name, closes_sooner in (("Replanned each midnight", False), ("And closed sooner", True)):
        plan, moves, waited = first, list[str](), dict[str, float]()
        for now in (first.start + timedelta(days=day) for day in days):
            calls = known_by(site, planned, actual, now + FORESIGHT)
            constraints, plan = keep(site, calls, plan, now, search)
            early = EarlyShips(site, calls, constraints, plan, {}, now)
            while closes_sooner and (cure := next((s.cure for s in early.all() if s.cure), None)):
                early = replace(early, plan=cure.plan, held=cure.held)
            plan = early.plan
            moves += window_moves(constraints, plan).values()
            gone = {call.label for call in plan.calls if call.key in constraints.berthed}
            waited = {label: hours for label, hours in waited.items() if label in gone}
            waited |= {ship.call.label: ship.waits_h for ship in early.all()}
        show(name, plan, moves, hindsight, site)
        waits.append(
            f"{name}: " + (", ".join(f"{s} {h:.1f} h" for s, h in waited.items()) or "none")
        )
    print("\nShips that waited for a promise.", *waits, sep="\n")


if __name__ == "__main__":
    with measured():
        main()
