"""The `quaygate` command. Each subcommand imports its heavy libraries only when it runs."""

import io
import sys

import typer

from app.cli import accounts, studies
from app.cli.backup import backup, restore
from app.cli.check import check
from app.cli.compile import compile_now
from app.cli.plan import plan
from app.cli.read import read
from app.cli.serve import serve
from app.cli.worker import worker
from planner import InputError

BAD_INPUT = 2

cli = typer.Typer(
    help="Plan berths, export zones and truck windows together.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
cli.command()(serve)
cli.command()(plan)
cli.command()(check)
cli.command()(read)
cli.command()(studies.capacity)
cli.command()(studies.tradeoff)
cli.command()(studies.simulate)
cli.command()(worker)
cli.add_typer(accounts.commands, name="account")
cli.command()(backup)
cli.command()(restore)
cli.command("compile")(compile_now)


def _print_any_name() -> None:
    """Windows gives a file or a pipe its local code page, which lacks most of the world's names."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def main() -> None:
    _print_any_name()
    try:
        cli()
    except InputError as error:
        for message in error.messages:
            print(f"error: {message}", file=sys.stderr)
        sys.exit(BAD_INPUT)
