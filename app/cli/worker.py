"""`quaygate worker`."""

import os
import time
from contextlib import closing, suppress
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
    from app.core.jobs.supervisor import exit_with_parent, own_workers, replace_this_worker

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
    if os.name == "nt" and not attached:
        # Windows cannot replace a process that is stuck, so this one keeps a worker instead.
        one = settings.model_copy(update={"workers": 1})
        with closing(services), own_workers(one), suppress(KeyboardInterrupt):
            while True:
                time.sleep(1)
        return
    if hasattr(os, "nice"):
        os.nice(max(0, NICENESS - os.nice(0)))
    ending = Worker(services, HANDLERS).run(kept=attached)
    if ending == "stuck" and not attached:
        replace_this_worker(settings)
    # An orderly exit would wait for the threads of a search whose job has been handed back.
    os._exit(1 if ending == "stuck" else 0)
