"""Plans and progress in a terminal."""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Annotated

import typer
from rich import progress as bars
from rich.console import Console
from rich.table import Table
from rich.text import Text

from app.announce import ships
from app.cli.messages import say
from app.runs.comparison_summary import percent_above_bound
from planner import Plan
from planner.model import PlannedCall, Progress, Stage

NOT_FEASIBLE = 3

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON in place of tables.")]

STAGES: dict[Stage, str] = {
    "compiling": "Compiling the search, once only (under a minute)",
    "current": "Filling in what the file's own plan leaves open",
    "berths": "Planning the berths alone",
    "sequential": "Planning yard and windows in sequence",
    "integrated": "Planning everything together",
    "trucks": "Cutting truck waiting",
}


def say_compiling() -> None:
    say(f"{STAGES['compiling']}...")


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None]]:
    """A bar on standard error, or a line for each stage where that is no terminal."""
    console, said = Console(stderr=True), set()
    columns = (bars.TextColumn("{task.description}"), bars.BarColumn(), bars.TaskProgressColumn())
    with bars.Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("Starting", total=1)

        def show(progress: Progress) -> None:
            text = STAGES[progress.stage]
            if not console.is_terminal and text not in said:
                said.add(text)
                say(f"{text}...")
            if progress.feasible:
                text += f": {progress.vessel_hours:,.1f} vessel hours"
            bar.update(task, completed=progress.fraction, description=text)

        yield show


def plain_console() -> Console:
    """It shows names as they are. In a file or a pipe, a table is not squeezed."""
    width = None if sys.stdout.isatty() else 200
    return Console(width=width, markup=False, highlight=False, emoji=False)


def print_json(document: object) -> None:
    """In UTF-8 whatever the console's code page, so that `check` can read a plan back."""
    sys.stdout.buffer.write(f"{json.dumps(document, ensure_ascii=False, indent=1)}\n".encode())
    sys.stdout.flush()


def finish_with(plan: Plan, as_json: bool, rivals: Sequence[Plan] = ()) -> None:
    """Print the plan, and exit with 3 if it is not feasible."""
    for warning in plan.warnings:
        say(f"warning: {warning}")
    if as_json:
        print_json(plan.document())
        say(*_problems(plan))
    else:
        console = plain_console()
        console.print(_calls_table(plan))
        for line in [*map(_figures, [plan, *rivals]), *_bound(plan), *_problems(plan)]:
            console.print(line, soft_wrap=True)
    if not plan.feasible:
        raise typer.Exit(NOT_FEASIBLE)


def _calls_table(plan: Plan) -> Table:
    def clock(moment: datetime | None) -> str:
        return f"{moment:%a %d %b %H:%M}" if moment else ""

    places: dict[str, Callable[[PlannedCall], str]] = {
        "Metres": ships.metres,
        "Cranes": lambda call: str(call.cranes or ""),
    }
    places = {heading: text for heading, text in places.items() if any(map(text, plan.calls))}
    table = Table(
        *("Call", "Berth", *places, "Zone"),
        *("Window opens", "Closes", "ETA", "Work starts", "Departs"),
        box=None,
        pad_edge=False,
        caption=f"Times in {plan.timezone}\n",
        caption_justify="left",
    )
    for call in plan.calls:
        times = (call.window_opens, call.window_closes, call.eta, call.work_starts, call.departure)
        names = (
            call.label,
            call.berth,
            *(text(call) for text in places.values()),
            ships.zones(call),
        )
        table.add_row(*map(Text, names), *map(clock, times))
    return table


def _figures(plan: Plan) -> str:
    tide_h, long_h = round(plan.breakdown.tide_wait, 1), round(plan.long_wait_cost, 1)
    return (
        f"{(plan.mode or 'this plan').capitalize()}: {plan.vessel_hours:,.1f} vessel hours"
        f"{f' ({tide_h:,} waiting for the tide)' if tide_h else ''}, "
        f"{plan.truck_wait_hours:,.0f} truck hours waiting"
        f"{f', long waits cost {long_h:,}' if long_h else ''}"
        f"{'' if plan.feasible else ', not feasible'}"
    )


def _bound(plan: Plan) -> Iterator[str]:
    if (gap := percent_above_bound(plan)) is not None:
        yield f"No plan has under {plan.lower_bound:,.1f} vessel hours: this is within {gap:.1f}%."


def _problems(plan: Plan) -> Iterator[str]:
    proofs = [problem for problem in plan.problems if problem.proved]
    breaches = [problem for problem in plan.problems if not problem.proved]
    if proofs:
        yield "Proved impossible:"
        yield from (f"- {proof.message} {proof.cure}" for proof in proofs)
    if breaches:
        if plan.mode in (None, "fixed", "current"):
            yield "This plan breaks the rules:"
        elif proofs:
            yield "The nearest plan also breaks these rules:"
        else:
            yield "No feasible plan was found, though one may exist. The nearest breaks these:"
        yield from (f"- {breach.message} {breach.cure}" for breach in breaches)
