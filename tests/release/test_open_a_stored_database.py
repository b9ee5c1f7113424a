"""Each release's database, opened by this version: in place, and carried over to Postgres."""

import json
import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import select

from app.core.jobs.sweeper import Sweeper
from app.core.settings import Settings
from app.core.tables.base import Base
from tests.support.furnished import STORED, put_stored_database, sign_in_as_admin
from tests.support.processes import command


@pytest.fixture(params=sorted(STORED.glob("*.db")), ids=lambda file: file.stem)
def file(request):
    return request.param


@pytest.fixture(params=["sqlite", "postgres"])
def settings(request, file, tmp_path):
    if request.param == "sqlite":
        return put_stored_database(tmp_path / "data", file)
    settings = Settings(data_dir=tmp_path, database_url=request.getfixturevalue("postgres_url"))
    command(settings, "restore", file)
    return settings


def only_as_in(expected, found):
    """`found` without the keys that later versions have added."""
    if isinstance(expected, dict) and isinstance(found, dict):
        return {key: only_as_in(expected[key], found[key]) for key in found if key in expected}
    if isinstance(expected, list) and isinstance(found, list) and len(expected) == len(found):
        return list(map(only_as_in, expected, found))
    return found


def test_it_opens_whole(file, client, services, db, work):
    with closing(sqlite3.connect(f"{file.as_uri()}?immutable=1", uri=True)) as old:
        names = [
            name for (name,) in old.execute("SELECT name FROM sqlite_master WHERE type='table'")
        ]
        counts = {
            name: old.execute(f"SELECT count(*) FROM {name}").fetchone()[0]
            for name in set(names) - {"alembic_version", "sqlite_sequence"}
        }
    for name, count in counts.items():
        # Selecting through the models parses every stored document.
        assert len(db.execute(select(Base.metadata.tables[name])).all()) == count, name

    sign_in_as_admin(client)
    for address, expected in json.loads(file.with_suffix(".json").read_text()).items():
        assert only_as_in(expected, client.get(address).json()) == expected, address
    assert client.get(client.get("/api/v1/terminals/1/link").json()["url"]).status_code == 200

    Sweeper(services).sweep()
    work()
    assert client.get("/api/v1/runs/3").json()["status"] == "done"
    assert client.post("/api/v1/schedules/1/runs").json()["id"] == counts["runs"] + 1
