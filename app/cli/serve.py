"""`quaygate serve`."""

import errno
import gc
import shlex
import socket
import sys
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.worker import DataDir
from planner import InputError

if TYPE_CHECKING:
    from app.core.services import Services
    from app.core.settings import Settings

CLOSING_S = 3
# While one thread draws a chart, a small request waits this long after each read or write.
THREAD_TURN_S = 0.0005


def serve(
    host: Annotated[
        str | None, typer.Option(help="The address to listen on.", show_default="127.0.0.1")
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help="0 takes any free one.", show_default="8000"),
    ] = None,
    data_dir: DataDir = None,
    demo: Annotated[bool, typer.Option("--demo", help="Add a demo terminal and week.")] = False,
) -> None:
    """Serve the pages and the API, with a worker to do the planning."""
    from app.core.logs import start_logging
    from app.core.services import open_services
    from app.core.settings import load_settings

    settings = load_settings(host=host, port=port, data_dir=data_dir)
    start_logging(settings, "server")
    _refuse_to_share_without_accounts(settings, data_dir)
    with _listen(settings.host, settings.port) as listener:
        services = open_services(settings)
        if demo:
            from app.weeks.demo import load_demo

            with services.database.session() as db:
                load_demo(db)
        _run(services, listener)


def _run(services: "Services", listener: socket.socket) -> None:
    import uvicorn

    from app.main import create_app

    config = uvicorn.Config(
        create_app(services, background=True),
        lifespan="on",
        log_config=None,
        timeout_graceful_shutdown=CLOSING_S,
        # The application reads these itself, from the proxies in its settings.
        proxy_headers=False,
        server_header=False,
    )
    # A full collection that walked all the libraries' objects would stall every request.
    gc.freeze()
    sys.setswitchinterval(THREAD_TURN_S)
    print(f"Quaygate is at {_address(listener)} (Ctrl-C stops it)", flush=True)
    with suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])


def _refuse_to_share_without_accounts(settings: "Settings", data_dir: Path | None) -> None:
    from app.accounts.queries import any_account
    from app.core.guards.sites import outside_names
    from app.core.services import open_services

    if names := outside_names(settings):
        with closing(open_services(settings)) as services, services.database.session() as db:
            if any_account(db):
                return
        place = f" --data-dir {shlex.quote(str(data_dir))}" if data_dir else ""
        raise InputError(
            f"Other machines could reach Quaygate at {names[0]}, and with no account anyone could "
            f"change everything. Add one first: quaygate account add NAME{place}"
        )


def _listen(host: str, port: int) -> socket.socket:
    """Take the port before anything else, so that a second server changes nothing."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is in use, perhaps by another Quaygate. Stop that, or pick another "
                "port with --port."
            ) from None
        raise InputError(f"Cannot listen on {host}, port {port}: {error}") from None
    # Connections inherit this. Without it, a small response waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
