"""`--surround` and `--stays`, which every command that prices a plan takes."""

from collections.abc import Callable
from typing import Annotated

import typer

from app.cli.messages import say
from app.cli.output import progress_bar
from planner.model import Problem, Progress, Stays

Surround = Annotated[
    bool | None,
    typer.Option(
        "--surround/--no-surround",
        help="Let stand-ins fill the weeks either side. By default, only if a given plan had them.",
        show_default=False,
    ),
]
StaysOption = Annotated[
    Stays | None,
    typer.Option(help="With 'file', a call lies from its etb to its etd. By default, 'model'."),
]


def with_neighbours(problem: Problem, surround: bool) -> Problem:
    """With stand-ins if they are asked for. Otherwise it warns of ships that it then misses."""
    if not surround:
        _warn_of_ships_alongside(problem)
        return problem
    if problem.repeating:
        say("warning: --surround changes nothing, as a repeating week is its own neighbour.")
        return problem
    from planner.replan import describe_stand_ins, surrounded
    from planner.search import compile_kernels

    with progress_bar() as show:
        compile_kernels(on_compile=lambda: show(Progress("compiling", 0)))
    problem = surrounded(problem)
    for line in describe_stand_ins(problem):
        say(line)
    return problem


def with_room(problem: Problem, should_stop: Callable[[], bool]) -> Problem:
    """For a study, which prints no plan's warnings. So what gave way is said here."""
    if not problem.surround:
        return problem
    from planner.explain import what_gave_way
    from planner.replan import with_room_for_a_study

    problem = with_room_for_a_study(problem, should_stop)
    for line in what_gave_way(problem):
        say(f"warning: {line}")
    return problem


def _warn_of_ships_alongside(problem: Problem) -> None:
    from planner.replan import still_alongside

    for call, leaves in still_alongside(problem):
        say(
            f"warning: {call.label} is due before the period, and is probably still alongside "
            f"until {leaves:%Y-%m-%d %H:%M}. This plan takes her place as free. "
            "Add --surround to allow for her."
        )
