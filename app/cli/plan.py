"""`quaygate plan`."""

from typing import Annotated

import typer

from app.cli.files import ScheduleFile, TerminalFile, load_calls, load_decisions, load_terminal
from app.cli.keep import (
    FreezeHours,
    Keep,
    MovePrice,
    Now,
    keeping_from,
    load_constraints,
    tell_moves,
)
from app.cli.messages import say
from app.cli.options import takes_read_options
from app.cli.output import AsJson, finish_with, progress_bar
from app.cli.robust import Robust, plan_robustly, refuse_with_robust
from app.cli.searching import (
    Days,
    Evaluations,
    HorizonOption,
    Seconds,
    Seed,
    Start,
    Threads,
    count_left_out,
    load_problem,
    search_from,
    stop_on_interrupt,
)
from app.cli.surround import StaysOption, Surround, with_neighbours
from planner import InputError, Plan, Search, solve
from planner.intake import ReadOptions
from planner.model import Engine, Mode, Problem
from planner.replan import Constraints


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
    if plans[mode].surround and plans[mode].verdict == "none_found":
        say("warning: the stand-ins take some of the room, and may be the cause.")
    finish_with(plans[mode], as_json, rivals=[plans[other] for other in plans if other != mode])


def _plan(problem: Problem, search: Search, mode: Mode, robust: bool) -> dict[Mode, Plan]:
    """What concerns the file's own plan goes to standard error, unless that is the one wanted."""
    from planner.current import states_a_plan
    from planner.replan import make_room

    def planner(part: Search) -> dict[Mode, Plan]:
        with progress_bar() as show:
            if mode == "integrated" and part.engine == "hybrid" and states_a_plan(problem):
                from planner.current import beside_current

                return room.settled(beside_current(problem, part, show, stop.is_set))
            return room.settled(
                solve(problem, part, mode=mode, on_progress=show, should_stop=stop.is_set)
            )

    with stop_on_interrupt() as stop:
        room = make_room(problem, search, should_stop=stop.is_set)
        problem, search = room.problem, room.search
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
    say(*lines)


def _replan(
    constraints: Constraints, problem: Problem, search: Search, mode: Mode
) -> dict[Mode, Plan]:
    from planner.replan import make_room, replan

    count_left_out(problem)
    problem = with_neighbours(problem, problem.surround)
    with progress_bar() as show, stop_on_interrupt() as stop:
        room = make_room(problem, search, constraints.earlier, stop.is_set)
        plans = replan(room.problem, constraints.earlier, room.search, mode, show, stop.is_set)
    plans = room.settled(plans)
    tell_moves(constraints, plans[mode])
    return plans
