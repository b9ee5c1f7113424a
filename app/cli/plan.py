"""`quaygate plan`."""

import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Annotated

import typer
from pydantic import ValidationError

from app.cli.check import load_decisions
from app.cli.keep import (
    FreezeHours,
    Keep,
    MovePrice,
    Now,
    keeping_from,
    load_constraints,
    tell_moves,
)
from app.cli.options import (
    ScheduleFile,
    TerminalFile,
    load_calls,
    load_terminal,
    takes_read_options,
)
from app.cli.output import AsJson, finish_with, progress_bar
from app.cli.robust import Robust, plan_robustly, refuse_with_robust
from app.cli.surround import StaysOption, Surround, with_neighbours
from planner import Call, InputError, Plan, Search, Terminal, make_problem, solve
from planner.intake import ReadOptions
from planner.model import Engine, Horizon, Mode, Problem, Stays, describe
from planner.replan import Constraints

HorizonOption = Annotated[Horizon, typer.Option(help="These dates, or a week that repeats.")]
Start = Annotated[
    datetime | None,
    typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="Leave out calls due before this day."),
]
Days = Annotated[int | None, typer.Option(metavar="N", help="Leave out calls due after N days.")]
Seconds = Annotated[float | None, typer.Option(metavar="S", help="For the whole search.")]
Evaluations = Annotated[
    int | None, typer.Option(metavar="N", help="In place of --seconds, for a repeatable plan.")
]
Seed = Annotated[int, typer.Option(metavar="N")]
Threads = Annotated[int | None, typer.Option(metavar="N", help="By default, one for each core.")]


@takes_read_options
def plan(
    schedule: ScheduleFile,
    terminal: TerminalFile,
    mode: Annotated[
        Mode, typer.Option(help="'current' is the plan that the schedule states.")
    ] = "integrated",
    engine: Annotated[Engine, typer.Option(help="Of the integrated search.")] = "hybrid",
    horizon: HorizonOption = "dated",
    start: Start = None,
    days: Days = None,
    surround: Surround = None,
    stays: StaysOption = None,
    seconds: Seconds = None,
    evaluations: Evaluations = None,
    seed: Seed = 0,
    threads: Threads = None,
    robust: Robust = False,
    as_json: AsJson = False,
    keep: Keep = None,
    now: Now = None,
    freeze_hours: FreezeHours = None,
    move_price: MovePrice = None,
    *,
    reading: ReadOptions,
) -> None:
    """Plan berths, zones and truck windows. Takes 10 s by default; Ctrl-C keeps the best so far."""
    search = search_from(engine, seconds, evaluations, seed, threads)
    keeping = keeping_from(keep, horizon, now=now, freeze_hours=freeze_hours, move_price=move_price)
    if keep and mode == "current":
        raise InputError("--mode current holds the schedule's own plan, so it cannot take --keep.")
    if robust:
        refuse_with_robust(mode, search, bool(keep))
    site = load_terminal(terminal)
    calls = load_calls(schedule, site, reading)
    if keep and keeping:
        kept = load_decisions(keep, surround=surround, stays=stays)
        constraints = load_constraints(keep, kept, keeping, site, calls, start, days)
        plans = _replan(constraints, constraints.problem(site, calls), search, mode)
    else:
        problem = load_problem(site, calls, horizon, start, days, surround, stays)
        plans = _plan(problem, search, mode, robust)
    if plans[mode].surround and not plans[mode].feasible:
        print(
            "warning: the stand-ins take some of the room, and may be the cause.", file=sys.stderr
        )
    finish_with(plans[mode], as_json, rivals=[plans[other] for other in plans if other != mode])


def load_problem(
    terminal: Terminal,
    calls: Sequence[Call],
    horizon: Horizon,
    start: datetime | None,
    days: int | None,
    surround: bool | None,
    stays: Stays | None,
) -> Problem:
    """From the options that `plan` and the studies share. What they leave out is said aloud."""
    problem = make_problem(
        terminal,
        calls,
        horizon=horizon,
        start=start and start.date(),
        days=days,
        stays=stays or "model",
    )
    count_left_out(problem)
    return with_neighbours(problem, bool(surround))


def _plan(problem: Problem, search: Search, mode: Mode, robust: bool) -> dict[Mode, Plan]:
    """What concerns the file's own plan goes to standard error, unless that is the one wanted."""
    from planner.current import states_a_plan

    def planner(part: Search) -> dict[Mode, Plan]:
        with progress_bar() as show:
            if mode == "integrated" and part.engine == "hybrid" and states_a_plan(problem):
                from planner.current import beside_current

                return beside_current(problem, part, show, stop.is_set)
            return solve(problem, part, mode=mode, on_progress=show, should_stop=stop.is_set)

    with stop_on_interrupt() as stop:
        plans = plan_robustly(problem, search, planner, stop.is_set) if robust else planner(search)
    if "current" in plans or problem.stays == "file":
        _tell_of_the_file(problem, plans)
    return {name: plan for name, plan in plans.items() if name == mode or name != "current"}


def _tell_of_the_file(problem: Problem, plans: dict[Mode, Plan]) -> None:
    from app.runs.current_summary import caveats, formula_lines, headline
    from planner.current import gain_over

    lines, ours, current = (
        list(formula_lines(problem)),
        plans.get("integrated"),
        plans.get("current"),
    )
    if ours and current and ours.feasible:
        compared = problem, ours, gain_over(problem, current, ours)
        lines = [headline(*compared), *caveats(*compared), *lines]
    for line in lines:
        print(line, file=sys.stderr)


def _replan(
    constraints: Constraints, problem: Problem, search: Search, mode: Mode
) -> dict[Mode, Plan]:
    from planner.replan import replan

    count_left_out(problem)
    problem = with_neighbours(problem, problem.surround)
    with progress_bar() as show, stop_on_interrupt() as stop:
        plans = replan(problem, constraints.earlier, search, mode, show, stop.is_set)
    tell_moves(constraints, plans[mode])
    return plans


def search_from(
    engine: Engine, seconds: float | None, evaluations: int | None, seed: int, threads: int | None
) -> Search:
    if seconds is not None and evaluations is not None:
        raise InputError("Give --seconds or --evaluations, not both.")
    try:
        return Search(
            engine=engine, seconds=seconds, evaluations=evaluations, seed=seed, threads=threads
        )
    except ValidationError as error:
        raise InputError(*(f"--{message}" for message in describe(error))) from None


def count_left_out(problem: Problem) -> None:
    if left_out := len(problem.left_out):
        early = sum(call.eta < problem.start for call in problem.left_out)
        print(
            f"warning: {left_out} of {left_out + len(problem.calls)} calls are left out: "
            f"{early} due before {problem.start:%Y-%m-%d} and {left_out - early} after the period.",
            file=sys.stderr,
        )


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event. A second one ends the program as usual."""
    stop, usual = threading.Event(), signal.getsignal(signal.SIGINT)

    def interrupted(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, usual)

    signal.signal(signal.SIGINT, interrupted)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)
