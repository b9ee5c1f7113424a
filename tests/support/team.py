"""Accounts, and clients that have signed in."""

import pytest
from fastapi.testclient import TestClient
from pwdlib import PasswordHash
from pwdlib.hashers.argon2 import Argon2Hasher

from app.accounts import passwords
from app.accounts.queries import create_account
from app.core.tables.accounts import ROLES

PASSWORD = "tide and time 7"
AS_A_BROWSER = {"Accept": "text/html,*/*"}


@pytest.fixture
def team(services, monkeypatch):
    """The accounts admin-1, planner-1 and viewer-1, by role. Their hashes are cheap ones."""
    cheap = PasswordHash([Argon2Hasher(time_cost=1, memory_cost=8, parallelism=1)])
    monkeypatch.setattr(passwords, "_hasher", cheap)
    with services.database.session() as db:
        return {role: create_account(db, f"{role}-1", PASSWORD, role) for role in reversed(ROLES)}


@pytest.fixture
def visitor(app):
    """`visitor()` is a new client, which follows no redirect."""

    def make(site="http://127.0.0.1", address="127.0.0.1", **options):
        return TestClient(app, site, client=(address, 50000), follow_redirects=False, **options)

    return make


@pytest.fixture
def signed_in(team, visitor):
    """`signed_in("planner")` is a new client with a session."""

    def make(role):
        client = visitor()
        assert sign_in(client, f"{role}-1").status_code == 303
        return client

    return make


def sign_in(client, name, password=PASSWORD, **fields):
    return client.post("/sign-in", data={"name": name, "password": password, **fields})
