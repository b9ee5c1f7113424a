"""`quaygate learn`: the terminal, with figures fitted to its own history."""

import csv
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from app.cli.files import TerminalFile, load_bytes, load_terminal
from app.cli.messages import say
from app.cli.options import takes_read_options
from planner import InputError
from planner.intake import ReadOptions, guard, write_terminal
from planner.learn import (
    MAX_LOG_BYTES,
    Formula,
    GateRows,
    Lessons,
    changed,
    examine_history,
    learn_from,
    read_gate_log,
)


@takes_read_options
def learn(
    history: Annotated[
        Path, typer.Argument(metavar="HISTORY", help="Finished calls, in any form of a schedule.")
    ],
    terminal: TerminalFile,
    gate_log: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A row for each truck or box.")
    ] = None,
    gate_rows: Annotated[
        GateRows | None, typer.Option(help="By default, boxes if the log has container numbers.")
    ] = None,
    handling: Annotated[
        Formula | None, typer.Option(help="For a quay with cranes: keep them, or use one rate.")
    ] = None,
    ships: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the ships' lengths here, as CSV.")
    ] = None,
    *,
    reading: ReadOptions,
) -> None:
    """Print the terminal as TOML, with figures fitted to its finished calls and its gate log."""
    site = load_terminal(terminal)
    past = examine_history(load_bytes(history), str(history), site, reading)
    past.schedule.raise_faults()
    _say(*(f"warning: {text}" for text in past.schedule.warnings), *past.schedule.column_lines())
    totals = None
    if gate_log:
        data = load_bytes(gate_log, MAX_LOG_BYTES)
        totals = read_gate_log(data, str(gate_log), site, gate_rows, reading.day_first)
    lessons = learn_from(site, past, totals, handling)
    if "gate" in lessons.refusals:
        raise InputError(f"{gate_log}: Too little to learn from. {lessons.refusals['gate']}")
    fitted, rest = changed(site, lessons.changes), list(_beyond_the_terminal(lessons))
    if ships:
        _write_ships(ships, lessons)
    _say(*_report(lessons), "", *rest)
    if lessons.ships:
        _say(f"The lengths are in {ships}." if ships else "Use --ships FILE to save the lengths.")
        rest += ["Ships' lengths, in metres:"]
        rest += [f"  {ship.name}: {ship.loa_m:g}" for ship in lessons.ships]
    comments = "".join(f"# {_printable(line)}\n" for line in rest)
    sys.stdout.buffer.write(f"{write_terminal(fitted)}\n{comments}".encode())


def _report(lessons: Lessons) -> Iterator[str]:
    for topic, title in lessons.titles.items():
        if topic in lessons.refusals:
            yield from ("", f"{title}: not learnt. {lessons.refusals[topic]}")
        elif found := lessons.findings.get(topic):
            yield from ("", title)
            for change in found.changes:
                before, after = change.texts
                same = change.before == change.after
                yield f"  {change.key}: {f'stays {after}' if same else f'{before} -> {after}'}"
            yield from (f"  {note}" for note in found.notes)
            if topic == "handling" and lessons.handling and len(lessons.handling.errors) > 1:
                taken, other = lessons.handling.errors
                yield f"  This is --handling {taken}. For the other, give --handling {other}."


def _beyond_the_terminal(lessons: Lessons) -> Iterator[str]:
    if lessons.spreads:
        yield "A terminal file has no keys for the spreads. Give these to `quaygate simulate`:"
        options = (f"--{name.replace('_', '-')} {one:g}" for name, one in lessons.spreads.items())
        yield f"  {' '.join(options)}"
    if lessons.volumes:
        yield "A terminal file has no keys for usual volumes. For a file with none, give (in TEU):"
    for service, usual in lessons.volumes.items():
        pair = shlex.quote(f"{service}={usual.discharge:g}/{usual.load:g}")
        others = f"--default-discharge {usual.discharge:g} --default-load {usual.load:g}"
        yield f"  --service-default {pair}" if service else f"  {others}"


def _write_ships(path: Path, lessons: Lessons) -> None:
    try:
        with path.open("w", newline="", encoding="utf-8") as file:
            rows = csv.writer(file)
            rows.writerow(["vessel", "imo", "loa_m"])
            rows.writerows([guard(ship.name), ship.imo, ship.loa_m] for ship in lessons.ships)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None


def _printable(line: str) -> str:
    """A line break in a service's name would end its comment, and begin a key."""
    return "".join(char if char.isprintable() else " " for char in line)


def _say(*lines: str) -> None:
    say(*map(_printable, lines))
