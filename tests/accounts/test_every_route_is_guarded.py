"""Walks the application's own list of routes, so a new route is covered without a word here."""

import pytest

from app.accounts.credentials import create_token
from tests.support.routes import all_routes, filled
from tests.support.team import AS_A_BROWSER

OPEN = ("/sign-in", "/healthz", "/static/", "/public/")
OWN_ACCOUNT = ("/account/", "/sign-out")


@pytest.fixture
def routes(app):
    found = all_routes(app)
    samples = {("GET", "/openapi.json"), ("GET", "/static/{file}"), ("POST", "/terminals/new")}
    assert samples <= set(found)
    return [(method, filled(path)) for method, path in found]


def answers(client, routes, **options):
    with client:
        return {route: client.request(*route, **options) for route in routes}


def with_status(status, found):
    return {route for route, answer in found.items() if answer.status_code == status}


def test_once_an_account_exists_only_four_kinds_of_route_are_open(routes, team, visitor):
    closed = {route for route in routes if not route[1].startswith(OPEN)}
    found = answers(visitor(), routes)
    assert with_status(401, found) == closed | {("POST", "/sign-in")}
    for path in ("/sign-in", "/healthz", "/static/app.css"):
        assert visitor().get(path).status_code == 200


def test_a_browser_is_led_to_sign_in_from_every_page(routes, team, visitor):
    pages = [route for route in routes if route[0] == "GET" and not route[1].startswith(OPEN)]
    for answer in answers(visitor(), pages, headers=AS_A_BROWSER).values():
        assert answer.headers["Location"].startswith("/sign-in")


def test_a_viewer_changes_nothing_but_their_own_account(routes, signed_in):
    tried = [route for route in routes if not route[1].startswith((*OPEN, *OWN_ACCOUNT))]
    forbidden = {(m, path) for m, path in tried if m != "GET" or path.startswith("/accounts")}
    found = answers(signed_in("viewer"), tried)
    assert (with_status(403, found), with_status(401, found)) == (forbidden, set())


def test_a_planner_does_all_but_manage_accounts(routes, signed_in):
    tried = [route for route in routes if route[1] not in ("/sign-in", "/sign-out")]
    found = answers(signed_in("planner"), tried)
    assert with_status(403, found) == {route for route in tried if route[1].startswith("/accounts")}
    assert not with_status(401, found)


def test_even_an_admins_token_cannot_touch_accounts(routes, team, visitor, db):
    bearer = {"Authorization": f"Bearer {create_token(db, team['admin'], 'a script')}"}
    db.commit()
    tried = [route for route in routes if route[1].startswith("/account")]
    assert with_status(403, answers(visitor(), tried, headers=bearer)) == set(tried)


def test_on_a_laptop_no_route_takes_a_change_from_another_site(routes, visitor):
    changes = [route for route in routes if route[0] != "GET"]
    found = answers(visitor(), changes, headers={"Origin": "https://elsewhere.example"})
    assert with_status(403, found) == set(changes)


def test_on_a_laptop_no_route_answers_to_a_foreign_name(routes, visitor):
    assert with_status(400, answers(visitor("http://elsewhere.example"), routes)) == set(routes)


def test_every_answer_forbids_foreign_and_inline_scripts(routes, visitor):
    for route, answer in answers(visitor(), routes).items():
        policy = answer.headers["Content-Security-Policy"]
        assert "default-src 'self';" in policy and "script-src" not in policy, route
        assert answer.headers["X-Content-Type-Options"] == "nosniff"
        public = route[1].startswith("/public/")
        assert (answer.headers.get("Referrer-Policy") == "no-referrer") == public


@pytest.mark.parametrize("path", ["/new-page", "/publicity", "/healthz/x", "/sign-in/x", "/static"])
def test_a_route_that_nobody_thought_of_is_closed(team, visitor, path):
    assert visitor().get(path).status_code == 401


@pytest.mark.parametrize("path", ["/static/%2e%2e/terminals", "/public/%2e%2e/terminals"])
def test_an_open_address_leads_to_no_closed_one(team, visitor, path):
    assert visitor().get(path).status_code == 404
