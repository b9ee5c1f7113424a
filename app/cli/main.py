"""The `quaygate` command. Its subcommands are listed in commands.py."""

import gc
import io
import sys
from importlib import import_module

import typer

from planner import InputError

BAD_INPUT = 2
QUICK_TO_START = ("read", "plan", "check")


def __getattr__(name: str) -> typer.Typer:
    """`cli` is the whole program. It loads on first use."""
    if name != "cli":
        raise AttributeError(name)
    return _program("")


def _program(command: str) -> typer.Typer:
    """Loading the other commands takes longer than reading a week does."""
    if command not in QUICK_TO_START:
        from app.cli.commands import cli

        return cli
    # These end soon, and the collector would only walk the libraries' objects again and again.
    gc.set_threshold(200_000)
    alone = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    alone.callback()(lambda: None)  # With no callback, Typer takes a lone command for the program.
    alone.command()(getattr(import_module(f"app.cli.{command}"), command))
    return alone


def _print_any_name() -> None:
    """Windows gives a file or a pipe its local code page, which lacks most of the world's names."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def main() -> None:
    _print_any_name()
    try:
        _program("".join(sys.argv[1:2]))()
    except InputError as error:
        for message in error.messages:
            print(f"error: {message}", file=sys.stderr)
        sys.exit(BAD_INPUT)
