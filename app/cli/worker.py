"""`quaygate worker`."""

import os
from pathlib import Path
from typing import Annotated

import typer

# A search uses every core, and the pages on the same machine must not wait for it.
NICENESS = 10

DataDir = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR", help="Where the SQLite database is kept.", show_default="quaygate-data"
    ),
]


def worker(
    data_dir: DataDir = None,
    attached: Annotated[bool, typer.Option("--attached", hidden=True)] = False,
) -> None:
    """Take runs from the queue and plan them. `serve` starts one of these by itself."""
    from app.core.jobs.supervisor import exit_with_parent

    # Before the slow imports, during which the server may already be gone.
    if attached:
        exit_with_parent()

    from app.cli.handlers import HANDLERS
    from app.core.jobs.worker import Worker
    from app.core.logs import start_logging
    from app.core.services import open_services
    from app.core.settings import load_settings

    settings = load_settings(data_dir=data_dir)
    start_logging(settings, "worker")
    services = open_services(settings)
    services.queue.require()
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    Worker(services, HANDLERS).run()
    # An orderly exit would wait for the threads of a search whose job has been handed back.
    os._exit(0)
