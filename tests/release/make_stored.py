"""Adds this release's database to tests/data/stored: python -m tests.release.make_stored

Beside it go the API's answers, which every later version must still give.
"""

import json
import sys
import tempfile
from contextlib import closing

from fastapi.testclient import TestClient

from app.cli.handlers import HANDLERS
from app.core.backups.write import write_backup
from app.core.jobs.worker import Worker
from app.core.services import open_services
from app.core.settings import Settings
from app.main import create_app
from tests.release.quay_installation import IDS, furnish_a_quay
from tests.support.furnished import STORED, furnish, look_everywhere, this_release

# These are worked out afresh for each request, so a later version may improve them.
NOT_STORED = ("/review", "/results.json")


def stored_answers(app, client):
    return {
        address: answer.json()
        for ids in ({}, IDS)
        for answers in look_everywhere(app, client, **ids).values()
        for address, answer in answers.items()
        if address.startswith("/api/")
        and not address.endswith(NOT_STORED)
        and (answer.status_code, answer.headers["Content-Type"]) == (200, "application/json")
    }


def main():
    file = STORED / f"{this_release()}.db"
    if file.exists():
        sys.exit(f"{file} exists, and a release's database is never made again.")
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=folder, database_url=None, queue_url=None, public_url=None)
        with closing(open_services(settings)) as services:
            app = create_app(services)
            client = TestClient(app, "http://127.0.0.1")
            work = Worker(services, HANDLERS).drain
            furnish(client, services, work)
            # Its last run is to stay queued.
            services.queue.huey.storage.flush_queue()
            furnish_a_quay(client, work)
            lines = [
                f"{json.dumps(address)}: {json.dumps(answer)}"
                for address, answer in stored_answers(app, client).items()
            ]
            file.with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
            write_backup(services.database.engine, file)
    file.chmod(0o644)


if __name__ == "__main__":
    main()
