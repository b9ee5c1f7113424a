"""`quaygate plan --robust`."""

from collections.abc import Callable
from typing import Annotated

import typer

from app.cli.messages import say
from app.cli.output import say_compiling
from planner import InputError, Plan, Search
from planner.model import Mode, Problem

Robust = Annotated[
    bool,
    typer.Option(
        "--robust", help="Within 0.5% of the best objective, take the best plan in random weeks."
    ),
]


def refuse_with_robust(mode: Mode, search: Search, keeps: bool) -> None:
    others = {
        f"--mode {mode}": mode != "integrated",
        "--engine paper": search.engine == "paper",
        "--keep": keeps,
    }
    if given := [name for name, is_given in others.items() if is_given]:
        raise InputError(
            f"--robust chooses among new integrated plans of the hybrid search, so it cannot take "
            f"{given[0]}."
        )


def plan_robustly(
    problem: Problem,
    search: Search,
    planner: Callable[[Search], dict[Mode, Plan]],
    should_stop: Callable[[], bool],
) -> dict[Mode, Plan]:
    """What the random weeks showed goes to standard error."""
    from app.runs import expected_summary as summary
    from planner.search import compile_kernels
    from planner.studies import Rehearsal, Upsets, compile_simulation

    compile_kernels(on_compile=say_compiling)
    compile_simulation()
    rehearsal = Rehearsal(search, robust=True, should_stop=should_stop)
    plans, expected = rehearsal.finish(problem, planner(rehearsal.search), Upsets())
    if not expected:
        say("warning: there was no time for random weeks.")
        return plans
    claims = summary.claims(problem, expected, plans)
    lines = [
        summary.choice_line(expected, plans["integrated"]),
        *(one.headline for one in claims.values()),
        summary.weeks_line(expected),
    ]
    say(*filter(None, lines))
    return plans
