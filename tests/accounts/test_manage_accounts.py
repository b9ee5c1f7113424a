"""Accounts, passwords and API tokens, on the pages."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from sqlalchemy.exc import OperationalError

from app.accounts import queries as accounts
from app.core.errors import Conflict
from tests.support.forms import field_errors
from tests.support.team import PASSWORD, sign_in

NEW = "a new long secret"


def token_of(client):
    page = client.post("/account/tokens", data={"label": "Nightly import"})
    assert page.headers["Cache-Control"] == "no-store"
    return re.search(r"qg_[\w-]+", page.text)[0]


def bearing(visitor, token):
    return visitor(headers={"Authorization": f"Bearer {token}"})


def test_an_admin_adds_someone_who_can_then_sign_in(signed_in, visitor):
    admin = signed_in("admin")
    admin.post("/accounts", data={"name": "<b>야간조", "password": NEW, "role": "viewer"})
    assert "&lt;b&gt;야간조" in admin.get("/accounts").text
    assert sign_in(visitor(), "<B>야간조", NEW).status_code == 303


def test_a_bad_account_is_refused_with_the_reason(signed_in, db):
    admin = signed_in("admin")
    for change, reason in (
        ({"name": "Planner-1"}, "already an account called planner-1"),
        ({"name": "two\nlines"}, "on one line"),
        ({"name": " "}, "from 1 to 80 characters"),
        ({"password": "short"}, "from 10 to 200 characters"),
        ({"role": "owner"}, "The roles are"),
    ):
        answer = admin.post(
            "/accounts", data={"name": "n", "password": NEW, "role": "viewer"} | change
        )
        assert (answer.status_code, reason in answer.text) == (422, True)
    assert len(accounts.list_accounts(db)) == 3


def test_a_token_acts_in_its_accounts_present_role(team, signed_in, visitor, week):
    program = bearing(visitor, token_of(signed_in("planner")))
    admin, account = signed_in("admin"), f"/accounts/{team['planner'].id}"
    assert program.post(f"/api/v1/schedules/{week.id}/runs").status_code == 202
    admin.post(f"{account}/role", data={"role": "viewer"})
    refused = program.post(f"/api/v1/schedules/{week.id}/runs")
    assert (refused.status_code, "role planner" in refused.json()["detail"]) == (403, True)
    assert program.get("/api/v1/terminals").status_code == 200
    admin.post(f"{account}/delete")
    assert program.get("/api/v1/terminals").status_code == 401


def test_a_token_is_shown_once_and_revoked_by_its_owner_or_an_admin(team, signed_in, visitor):
    owner = signed_in("viewer")
    first, second = token_of(owner), token_of(owner)
    assert first not in owner.get("/account").text
    assert signed_in("planner").post("/account/tokens/1/delete").status_code == 404
    owner.post("/account/tokens/1/delete")
    assert "revoked" in bearing(visitor, first).get("/api/v1/terminals").json()["detail"]
    assert bearing(visitor, second).get("/api/v1/terminals").status_code == 200
    signed_in("admin").post(f"/accounts/{team['viewer'].id}/tokens/2/delete")
    assert bearing(visitor, second).get("/api/v1/terminals").status_code == 401


def test_changing_a_password_needs_the_old_and_signs_other_browsers_out(signed_in, visitor):
    here, elsewhere = signed_in("viewer"), signed_in("viewer")
    form = {"current": PASSWORD, "password": NEW, "again": NEW}
    for field in ("current", "again"):
        assert [*field_errors(here.post("/account/password", data=form | {field: "x"}))] == [field]
    here.post("/account/password", data=form)
    assert (here.get("/").status_code, elsewhere.get("/").status_code) == (200, 401)
    assert [sign_in(visitor(), "viewer-1", p).status_code for p in (PASSWORD, NEW)] == [401, 303]


def test_an_admin_lets_a_locked_out_planner_back_in(team, signed_in, visitor):
    for _ in range(5):
        sign_in(visitor(), "planner-1", "forgotten")
    signed_in("admin").post(f"/accounts/{team['planner'].id}/password", data={"password": NEW})
    assert sign_in(visitor(), "planner-1", NEW).status_code == 303


def test_the_only_admin_stays(team, signed_in):
    admin, account = signed_in("admin"), f"/accounts/{team['admin'].id}"
    assert admin.post(f"{account}/role", data={"role": "planner"}).status_code == 409
    assert admin.post(f"{account}/delete").status_code == 409


class TestOnEachDatabase:
    @pytest.fixture
    def settings(self, each_database):
        return each_database

    def test_two_admins_cannot_remove_each_other_at_once(self, team, services, db):
        accounts.set_role(db, accounts.find_account(db, "planner-1"), "admin")
        db.commit()
        together = threading.Barrier(2)

        def remove(role):
            with suppress(Conflict, OperationalError), services.database.session() as own:
                account = accounts.get_account(own, team[role].id)
                together.wait()
                accounts.delete_account(own, account)

        with ThreadPoolExecutor(2) as pool:
            list(pool.map(remove, ["admin", "planner"]))
        assert sorted(row.role for row in accounts.list_accounts(db)) == ["admin", "viewer"]
