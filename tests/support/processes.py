"""Running `quaygate`: as a real process, or more cheaply in this one."""

import subprocess
import sys
from contextlib import contextmanager, suppress

import psutil
from typer.testing import CliRunner

from app.cli.main import cli
from tests.support.samples import ROOT


@contextmanager
def quaygate(settings, *arguments):
    """Run a command, and kill what is left of it after the block. Its log is the test's stderr."""
    process = psutil.Popen(
        [sys.executable, "-m", "app.cli", *arguments],
        cwd=ROOT,
        env=settings.environment(),
        stdout=subprocess.PIPE,
        text=True,
        # A worker is nice. In this session, the other tests' processes would starve it.
        start_new_session=True,
    )
    try:
        yield process
    finally:
        with suppress(psutil.NoSuchProcess):
            for survivor in (process, *process.children()):
                survivor.kill()
        process.stdout.close()
        process.wait()


def command(settings, *arguments, typed=None):
    """What a command prints, run in this process. Bad input raises InputError."""
    result = CliRunner().invoke(
        cli, [*map(str, arguments)], typed, settings.environment(), catch_exceptions=False
    )
    assert result.exit_code == 0, result.output
    return result.stdout


def address_of(server):
    """The address that `serve` prints once it has its port."""
    return next(word for word in server.stdout.readline().split() if word.startswith("http://"))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
