"""What `plan` and the studies share: the period, the search's budget, and Ctrl-C."""

import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Annotated

import typer

from app.cli.messages import faults_as_flags, say
from app.cli.surround import with_neighbours
from planner import Call, InputError, Search, Terminal, make_problem
from planner.model import Engine, Horizon, Problem, Stays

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


def search_from(
    engine: Engine, seconds: float | None, evaluations: int | None, seed: int, threads: int | None
) -> Search:
    if seconds is not None and evaluations is not None:
        raise InputError("Give --seconds or --evaluations, not both.")
    with faults_as_flags():
        return Search(
            engine=engine, seconds=seconds, evaluations=evaluations, seed=seed, threads=threads
        )


def count_left_out(problem: Problem) -> None:
    if left_out := len(problem.left_out):
        early = sum(call.eta < problem.start for call in problem.left_out)
        say(
            f"warning: {left_out} of {left_out + len(problem.calls)} calls are left out: "
            f"{early} due before {problem.start:%Y-%m-%d} and {left_out - early} after the period."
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
