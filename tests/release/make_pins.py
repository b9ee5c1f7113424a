"""Adds this release's pins to tests/data/pins: python -m tests.release.make_pins"""

import json
import sys
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

from fastapi.testclient import TestClient

from app.cli.handlers import HANDLERS
from app.core.jobs.sweeper import Sweeper
from app.core.jobs.worker import Worker
from app.core.services import open_services
from app.main import create_app
from tests.release.documents import samples, store_the_rarer_things
from tests.release.surface import whole_surface
from tests.support.furnished import (
    PINS,
    STORED,
    put_stored_database,
    sign_in_as_admin,
    this_release,
)


def main():
    release = this_release()
    pins = PINS / release
    if pins.exists():
        sys.exit(f"{pins} exists, and a release's pins are never made again.")
    # Every release's surface is checked on the first one's database.
    with _opened(None) as (_, client):
        surface = whole_surface(client.app, client)
    with _opened(STORED / f"{release}.db") as (services, client):
        Sweeper(services).sweep()
        (message,) = services.queue.huey.storage.enqueued_items()
        store_the_rarer_things(client, Worker(services, HANDLERS).drain)
        with services.database.session() as db:
            documents = samples(db)
    pins.mkdir(parents=True)
    _write(pins / "surface.json", surface)
    _write(pins / "documents.json", documents)
    (pins / "queued-run.bin").write_bytes(message)


@contextmanager
def _opened(file):
    with tempfile.TemporaryDirectory() as folder:
        settings = put_stored_database(Path(folder, "data"), file)
        with closing(open_services(settings)) as services:
            yield services, sign_in_as_admin(TestClient(create_app(services), "http://127.0.0.1"))


def _write(file, entries):
    lines = (f"{json.dumps(name)}: {json.dumps(entries[name])}" for name in sorted(entries))
    file.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
