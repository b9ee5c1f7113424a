"""Every subcommand. Each imports its heavy libraries only when it runs."""

import typer

from app.cli import accounts, studies
from app.cli.backup import backup, restore
from app.cli.check import check
from app.cli.compile import compile_now
from app.cli.learn import learn
from app.cli.plan import plan
from app.cli.read import read
from app.cli.serve import serve
from app.cli.worker import worker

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
cli.command()(learn)
cli.command()(studies.capacity)
cli.command()(studies.tradeoff)
cli.command()(studies.simulate)
cli.command()(worker)
cli.add_typer(accounts.commands, name="account")
cli.command()(backup)
cli.command()(restore)
cli.command("compile")(compile_now)
