"""`quaygate account`. It needs no sign-in, so it also lets a locked-out admin back in."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.worker import DataDir
from planner import InputError

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from app.core.tables.accounts import AccountRow

ROLE_HELP = "admin, planner or viewer."

Name = Annotated[str, typer.Argument(help="The name to sign in with.", show_default=False)]

commands = typer.Typer(help="Manage who may sign in.", no_args_is_help=True)


@commands.command()
def add(
    name: Name,
    role: Annotated[
        str | None, typer.Option(help=ROLE_HELP, show_default="admin at first, then planner")
    ] = None,
    data_dir: DataDir = None,
) -> None:
    """Add an account. The first turns sign-in on. The password is asked for, or piped in."""
    from app.accounts import queries as accounts

    with _database(data_dir, create=True) as db:
        first = not accounts.any_account(db)
        role = role or ("admin" if first else "planner")
        accounts.check_newcomer(db, name, role)
        account = accounts.create_account(db, name, _ask_password(), role)
        place = db.get_bind().engine.url
    print(f"Added {account.name}, as {account.role}, to {place}.")
    if first:
        print("From now on everyone must sign in.")


@commands.command("list")
def list_all(data_dir: DataDir = None) -> None:
    """Print each account's name and role."""
    from app.accounts.queries import list_accounts

    with _database(data_dir) as db:
        for account in list_accounts(db):
            print(f"{account.name}\t{account.role}")


@commands.command()
def password(name: Name, data_dir: DataDir = None) -> None:
    """Set a new password, and sign the account out everywhere."""
    from app.accounts.queries import set_password
    from app.accounts.throttle import forgive

    with _database(data_dir) as db:
        account = _named(db, name)
        set_password(db, account, _ask_password())
        forgive(db, account)
    print(f"{account.name} has a new password.")


@commands.command("role")
def change_role(
    name: Name, role: Annotated[str, typer.Argument(help=ROLE_HELP)], data_dir: DataDir = None
) -> None:
    """Change an account's role."""
    from app.accounts.queries import set_role

    with _database(data_dir) as db:
        set_role(db, account := _named(db, name), role)
    print(f"{account.name} now has the role {account.role}.")


@commands.command()
def remove(name: Name, data_dir: DataDir = None) -> None:
    """Remove an account, with its sessions and API tokens."""
    from app.accounts.queries import delete_account

    with _database(data_dir) as db:
        delete_account(db, account := _named(db, name))
    print(f"Removed {account.name}.")


@commands.command()
def token(
    name: Name,
    label: Annotated[str, typer.Option(help="What it is for.")] = "Command line",
    data_dir: DataDir = None,
) -> None:
    """Print a new API token that acts as the account. Revoke it on the account's page."""
    from app.accounts.credentials import create_token

    with _database(data_dir) as db:
        secret = create_token(db, _named(db, name), label)
    print(secret)


@contextmanager
def _database(data_dir: Path | None, *, create: bool = False) -> Iterator["Session"]:
    from app.core.errors import Conflict
    from app.core.services import open_services, require_installation
    from app.core.settings import load_settings

    settings = load_settings(data_dir=data_dir)
    if not create:
        require_installation(settings)
    with closing(open_services(settings)) as services, services.database.session() as db:
        try:
            yield db
        except Conflict as error:
            raise InputError(str(error)) from None


def _named(db: "Session", name: str) -> "AccountRow":
    from app.accounts.queries import find_account

    if account := find_account(db, name):
        return account
    raise InputError(f"There is no account called {name!r:.100}. See: quaygate account list")


def _ask_password() -> str:
    """Never an option, which the shell's history and the list of processes would show."""
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    if line := sys.stdin.readline():
        return line.rstrip("\r\n")
    raise InputError("No password was given. Run this in a terminal, or pipe the password in.")
