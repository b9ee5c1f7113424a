from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import select, text

from app.accounts import credentials, throttle
from app.accounts.guard import COOKIE
from app.core.tables.accounts import SessionRow
from app.core.tables.columns import now
from tests.support.forms import form_values
from tests.support.team import AS_A_BROWSER, PASSWORD, sign_in


def later(monkeypatch, module, **length):
    monkeypatch.setattr(module, "now", lambda: now() + timedelta(**length))


def test_signing_in_leads_back_to_the_page_that_was_wanted(team, visitor):
    client = visitor()
    page = client.get("/terminals?a=1&b=2", headers=AS_A_BROWSER, follow_redirects=True)
    answer = sign_in(client, " PLANNER-1 ", next=form_values(page)["next"])
    assert answer.headers["Location"] == "/terminals?a=1&b=2"
    assert "HttpOnly" in answer.headers["Set-Cookie"]
    assert "SameSite=lax" in answer.headers["Set-Cookie"]
    assert "planner-1" in client.get("/terminals").text


def test_it_never_leads_to_another_site(team, visitor):
    for wanted in ("//a.example", "https://a.example", "/\\a.example", "/\t/a.example", ""):
        assert sign_in(visitor(), "planner-1", next=wanted).headers["Location"] == "/"


def test_a_wrong_name_and_a_wrong_password_get_one_answer(team, visitor):
    for name, password in (("planner-1", "wrong"), ("nobody", PASSWORD), ("a\0", "\0"), ("", "")):
        answer = sign_in(visitor(), name, password)
        assert (answer.status_code, answer.headers.get("Set-Cookie")) == (401, None)
        assert "That name and password do not match." in answer.text


def test_a_session_ends_after_twelve_hours(signed_in, monkeypatch):
    client = signed_in("viewer")
    later(monkeypatch, credentials, hours=11.9)
    assert client.get("/").status_code == 200
    later(monkeypatch, credentials, hours=12.1)
    assert client.get("/").status_code == 401


def test_signing_out_voids_a_copy_of_the_cookie(signed_in, visitor):
    client = signed_in("viewer")
    copy = visitor(cookies={COOKIE: client.cookies[COOKIE]})
    assert copy.get("/").status_code == 200
    client.post("/sign-out")
    assert copy.get("/").status_code == 401


def test_what_is_stored_of_a_session_does_not_open_it(signed_in, visitor, db):
    signed_in("admin")
    assert (
        visitor(cookies={COOKIE: db.scalar(select(SessionRow.digest))}).get("/").status_code == 401
    )


def test_without_accounts_there_is_no_sign_in(visitor):
    assert visitor().get("/sign-in").headers["Location"] == "/"
    assert "quaygate account add" in visitor().get("/accounts").text


def test_a_database_that_is_away_lets_nobody_in(signed_in, db):
    client = signed_in("admin")
    db.execute(text("DROP TABLE sessions"))
    db.commit()
    assert client.get("/api/v1/terminals").status_code == 503


def test_the_form_takes_no_upload(team, visitor):
    assert sign_in(visitor(), "planner-1", "x" * 100_000).status_code == 413


class TestThrottle:
    @pytest.fixture
    def settings(self, each_database):
        return each_database

    def test_five_guesses_close_that_name_at_that_address_for_a_while(
        self, team, visitor, monkeypatch
    ):
        guesser = visitor(address="127.0.0.2")
        assert [sign_in(guesser, "Admin-1", "x").status_code for _ in range(5)] == [401] * 5
        refused = sign_in(guesser, "admin-1")
        assert (refused.status_code, "in 15 minutes" in refused.text) == (429, True)
        assert 800 < int(refused.headers["Retry-After"]) <= 900
        assert sign_in(visitor(), "admin-1").status_code == 303
        assert sign_in(guesser, "viewer-1").status_code == 303
        assert sign_in(guesser, "admin-1").status_code == 429
        later(monkeypatch, throttle, minutes=15)
        assert sign_in(guesser, "admin-1").status_code == 303

    def test_guesses_sent_together_get_no_more_tries(self, team, visitor):
        with visitor() as client, ThreadPoolExecutor(12) as pool:
            answers = pool.map(lambda _: sign_in(client, "admin-1", "x").status_code, range(12))
            assert list(answers).count(429) >= 12 - 5


def test_many_names_from_one_address_are_throttled(team, visitor, monkeypatch):
    monkeypatch.setattr(throttle, "MOST_FOR_ADDRESS", 2)
    clients = [visitor(address=f"2001:db8::{n}") for n in range(3)]
    statuses = [sign_in(client, f"name-{n}").status_code for n, client in enumerate(clients)]
    assert statuses == [401, 401, 429]


def test_one_name_from_many_addresses_is_throttled(team, visitor, monkeypatch):
    monkeypatch.setattr(throttle, "MOST_FOR_NAME", 2)
    clients = [visitor(address=f"127.0.0.{n}") for n in (2, 3, 4)]
    assert [sign_in(client, "admin-1", "x").status_code for client in clients] == [401, 401, 429]
