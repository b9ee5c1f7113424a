"""`quaygate capacity`, `tradeoff` and `simulate`."""

from collections.abc import Callable, Sequence, Sized
from dataclasses import replace
from datetime import datetime
from typing import Annotated

import typer

from app.cli.files import (
    PlanFile,
    ScheduleFile,
    TerminalFile,
    load_calls,
    load_decisions,
    load_terminal,
)
from app.cli.messages import faults_as_flags, say
from app.cli.options import takes_read_options
from app.cli.output import NOT_FEASIBLE, AsJson, progress_bar
from app.cli.searching import (
    Days,
    Evaluations,
    HorizonOption,
    Seed,
    Start,
    Threads,
    load_problem,
    search_from,
    stop_on_interrupt,
)
from app.cli.surround import StaysOption, Surround, with_neighbours, with_room
from planner import Call, InputError, Plan, check, make_problem
from planner.intake import ReadOptions
from planner.model import Horizon, Problem, Progress, about
from planner.studies import (
    DEFAULT_CELL_SECONDS,
    STEPS,
    TRADEOFF_SECONDS,
    LateShips,
    Upsets,
    make_grid,
    parse_amounts,
)

Sizes = str | None
USUAL = Upsets()


@takes_read_options
def capacity(
    schedule: ScheduleFile,
    terminal: TerminalFile,
    yard: Annotated[
        Sizes, typer.Option(metavar="TEU,TEU,...", help="Total export yards. By default, proposed.")
    ] = None,
    gate: Annotated[
        Sizes, typer.Option(metavar="RATE,RATE,...", help="Peak export trucks an hour. Likewise.")
    ] = None,
    horizon: HorizonOption = "dated",
    start: Start = None,
    days: Days = None,
    surround: Surround = None,
    stays: StaysOption = None,
    seconds: Annotated[
        float | None, typer.Option(metavar="S", help=f"For each cell: {DEFAULT_CELL_SECONDS:g}.")
    ] = None,
    evaluations: Evaluations = None,
    seed: Seed = 0,
    threads: Threads = None,
    as_json: AsJson = False,
    *,
    reading: ReadOptions,
) -> None:
    """Plan the week at each yard and gate capacity. Ctrl-C keeps the cells done so far."""
    from app.cli.study_output import capacity_table, hours_or_verdict, print_results
    from app.studies.documents import capacity_document
    from planner.studies import Cell, plan_map

    if seconds is None and evaluations is None:
        seconds = DEFAULT_CELL_SECONDS
    search = search_from("hybrid", seconds, evaluations, seed, threads)
    yards = None if yard is None else parse_amounts(yard, "--yard")
    gates = None if gate is None else parse_amounts(gate, "--gate")
    site = load_terminal(terminal)
    calls = load_calls(schedule, site, reading)
    problem = load_problem(site, calls, horizon, start, days, surround, stays)
    grid = make_grid(problem.terminal, yards, gates)
    cells: list[Cell] = []
    largest = None
    with progress_bar() as show, stop_on_interrupt() as stop:
        problem = with_room(problem, stop.is_set)
        for at, plans in plan_map(problem, grid, search, _overall(show, cells, grid), stop.is_set):
            largest = plans["integrated"]
            cells.append(Cell.of(at, largest, plans["sequential"]))
            say(f"{len(cells)} of {len(grid)}, {at}: {hours_or_verdict(cells[-1].integrated)}")
    if len(cells) < len(grid):
        say(f"warning: stopped after {len(cells)} of {len(grid)} cells.")
    print_results(capacity_document(cells), [capacity_table(cells)], as_json)
    if not any(cell.integrated.feasible for cell in cells):
        _give_up(largest)


@takes_read_options
def tradeoff(
    schedule: ScheduleFile,
    terminal: TerminalFile,
    horizon: HorizonOption = "dated",
    start: Start = None,
    days: Days = None,
    surround: Surround = None,
    stays: StaysOption = None,
    seconds: Annotated[
        float | None, typer.Option(metavar="S", help=f"For the whole study: {TRADEOFF_SECONDS:g}.")
    ] = None,
    evaluations: Evaluations = None,
    seed: Seed = 0,
    threads: Threads = None,
    as_json: AsJson = False,
    *,
    reading: ReadOptions,
) -> None:
    """List the plans that trade vessel hours for truck waiting. Ctrl-C keeps those found."""
    from app.cli.study_output import print_results, tradeoff_table
    from app.studies.documents import tradeoff_document
    from planner.studies import nearest_plan, non_dominated, plan_steps

    if seconds is None and evaluations is None:
        seconds = TRADEOFF_SECONDS
    search = search_from("hybrid", seconds, evaluations, seed, threads)
    site = load_terminal(terminal)
    calls = load_calls(schedule, site, reading)
    problem = load_problem(site, calls, horizon, start, days, surround, stays)
    found: list[Plan] = []
    with progress_bar() as show, stop_on_interrupt() as stop:
        problem = with_room(problem, stop.is_set)
        for plan in plan_steps(problem, search, _overall(show, found, STEPS), stop.is_set):
            found.append(plan)
    if stop.is_set():
        say(f"warning: stopped in search {len(found)} of {len(STEPS)}.")
    front, costs = non_dominated(found), problem.terminal.costs
    print_results(tradeoff_document(found, costs), [tradeoff_table(front, costs)], as_json)
    if not front:
        _give_up(nearest_plan(found))


@takes_read_options
def simulate(
    schedule: ScheduleFile,
    terminal: TerminalFile,
    plan: PlanFile,
    weeks: Annotated[int, typer.Option(metavar="N", help="Random weeks.")] = USUAL.weeks,
    eta_spread_h: Annotated[
        float, typer.Option(metavar="H", help="Standard deviation of a ship's arrival, in hours.")
    ] = USUAL.eta_spread_h,
    handling_spread: Annotated[
        float, typer.Option(metavar="F", help="That of its cargo work, as a share: 0.1 is 10%.")
    ] = USUAL.handling_spread,
    late_ships: Annotated[
        LateShips, typer.Option(help="Hold the planned order, or let others pass a late ship.")
    ] = USUAL.late_ships,
    seed: Seed = 0,
    horizon: Annotated[Horizon | None, typer.Option(help="If given, must be the plan's.")] = None,
    start: Annotated[
        datetime | None, typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="Likewise.")
    ] = None,
    days: Annotated[int | None, typer.Option(metavar="N", help="Likewise.")] = None,
    surround: Surround = None,
    stays: StaysOption = None,
    as_json: AsJson = False,
    *,
    reading: ReadOptions,
) -> None:
    """Hold a plan's decisions through random weeks, truck by truck."""
    from app.cli.study_output import print_results, stress_tables
    from app.studies.documents import outcome_document
    from planner.studies import problem_behind
    from planner.studies import simulate as run_weeks

    with faults_as_flags():
        upsets = Upsets(
            weeks=weeks,
            eta_spread_h=eta_spread_h,
            handling_spread=handling_spread,
            seed=seed,
            late_ships=late_ships,
        )
    site = load_terminal(terminal)
    calls = load_calls(schedule, site, reading)
    decisions = load_decisions(plan, surround=surround, stays=stays)
    with about(plan):
        checked = check(site, calls, decisions)
        problem = problem_behind(site, calls, checked)
        _require_same_period(problem, calls, horizon, start, days)
    if left_out := len(calls) - len(checked.calls):
        say(f"warning: {left_out} calls outside the plan's period are left out.")
    if checked.surround:
        problem = with_neighbours(problem, True)
    for warning in checked.warnings:
        say(f"warning: {warning}")
    for breach in checked.problems:
        say(f"warning: the plan breaks a rule. {breach.message}")
    with stop_on_interrupt() as stop:
        outcome = run_weeks(problem, checked, upsets, should_stop=stop.is_set)
    if outcome.weeks < weeks:
        say(f"warning: stopped after {outcome.weeks} of {weeks} weeks.")
    print_results(outcome_document(outcome), stress_tables(outcome), as_json)


def _require_same_period(
    problem: Problem,
    calls: Sequence[Call],
    horizon: Horizon | None,
    start: datetime | None,
    days: int | None,
) -> None:
    """A plan fixes its own period. Options that say otherwise must not be ignored in silence."""
    if horizon not in (None, problem.horizon):
        raise InputError(f"The plan is {problem.horizon}, but --horizon is {horizon}.")
    if start is None and days is None:
        return
    first = (start or problem.start).date()
    asked = make_problem(
        problem.terminal,
        calls,
        horizon=problem.horizon,
        start=first,
        days=problem.days if days is None else days,
    )
    if asked.keys != problem.keys:
        raise InputError(
            f"--start and --days pick other calls than the plan's {len(problem.keys)} from "
            f"{problem.start:%Y-%m-%d}. Leave them out, or plan that period first."
        )


def _overall(
    show: Callable[[Progress], None], done: Sized, parts: Sized
) -> Callable[[Progress], None]:
    """One bar for all the searches. `done` grows as they end."""
    return lambda one: show(replace(one, fraction=(len(done) + one.fraction) / len(parts)))


def _give_up(nearest: Plan | None) -> None:
    for breach in nearest.problems if nearest else ():
        say(f"{'Proved' if breach.proved else 'The nearest plan'}: {breach.message} {breach.cure}")
    raise typer.Exit(NOT_FEASIBLE)
