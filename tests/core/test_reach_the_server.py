"""Host names, other sites and proxies. All requests stay inside this process."""

import logging
from dataclasses import replace

import pytest

from app.cli import serve
from app.core.logs import WithoutLinks
from app.core.settings import Settings
from app.main import attach
from planner import InputError
from tests.support.processes import command
from tests.support.team import sign_in

PUBLIC = "https://plan.example"


@pytest.fixture
def configure(app, services):
    def apply(**values):
        settings = Settings(**services.settings.model_dump() | values)
        attach(app, replace(services, settings=settings))

    return apply


def answered(client, *hosts):
    return [client.get("/healthz", headers={"Host": host}).status_code == 200 for host in hosts]


def test_a_laptop_answers_only_to_its_loopback_names(visitor):
    assert all(answered(visitor(), "localhost:8000", "LOCALHOST.", "127.0.0.1", "[::1]:8000"))
    foreign = ("a.example", "localhost.a.example", "127.0.0.1.a.example", "192.0.2.7", "", "[")
    assert not any(answered(visitor(), *foreign, "a.example@localhost", "localhost/a.example"))


def test_a_shared_server_answers_to_its_names_and_any_address(visitor, configure):
    configure(public_url=PUBLIC, allowed_hosts="Quay-1, gate.example")
    assert all(answered(visitor(), "plan.example", "quay-1:8000", "gate.example", "192.0.2.7"))
    assert not any(answered(visitor(), "a.example", "a.plan.example"))


def test_only_our_own_pages_and_programs_may_send_a_change(visitor, week):
    def accepted(headers):
        answer = visitor().post(f"/api/v1/schedules/{week.id}/runs", headers=headers)
        return {202: True, 403: False}[answer.status_code]

    assert accepted({})
    assert accepted({"Origin": "http://127.0.0.1"})
    assert accepted({"Sec-Fetch-Site": "same-origin"})
    assert not accepted({"Origin": "http://127.0.0.1:3000"})
    assert not accepted({"Origin": "null"})
    assert not accepted({"Sec-Fetch-Site": "same-site"})
    assert not accepted({"Sec-Fetch-Site": "cross-site", "Origin": "http://127.0.0.1"})


def test_a_link_from_another_site_opens(visitor):
    assert visitor().get("/", headers={"Sec-Fetch-Site": "cross-site"}).status_code == 200


@pytest.mark.parametrize(
    "setting", [{"host": "0.0.0.0"}, {"host": "::"}, {"public_url": PUBLIC}, {"allowed_hosts": "q"}]
)
def test_serve_refuses_to_be_shared_until_an_account_exists(settings, monkeypatch, setting):
    monkeypatch.setattr(serve, "_listen", lambda *_: pytest.fail("it took the port"))
    with pytest.raises(InputError, match="quaygate account add"):
        command(settings.model_copy(update=setting), "serve")


def test_with_an_account_serve_goes_on_to_listen(settings, team, monkeypatch):
    def listen(host, _port):
        raise InputError(f"would listen on {host}")

    monkeypatch.setattr(serve, "_listen", listen)
    with pytest.raises(InputError, match=r"would listen on 0\.0\.0\.0"):
        command(settings, "serve", "--host", "0.0.0.0")


def test_a_proxy_cannot_share_a_laptop_that_has_no_account(visitor):
    answer = visitor().get("/api/v1/terminals", headers={"X-Forwarded-For": "192.0.2.7"})
    assert answer.status_code == 403


@pytest.mark.parametrize(
    ("site", "added"),
    [("http://plan.example", {}), ("http://127.0.0.1:8000", {"X-Forwarded-Proto": "https"})],
    ids=["host passed on", "host rewritten"],
)
def test_behind_a_tls_proxy_the_cookie_is_secure(team, visitor, configure, site, added):
    configure(public_url="HTTPS://Plan.example:443/")
    answer = sign_in(visitor(site, headers={"Origin": PUBLIC, **added}), "planner-1")
    assert (answer.headers["Location"], "Secure" in answer.headers["Set-Cookie"]) == ("/", True)


@pytest.mark.parametrize(("proxies", "status"), [("127.0.0.0/24", 303), ("127.0.0.1", 429)])
def test_only_a_trusted_proxy_may_name_the_client(team, visitor, configure, proxies, status):
    configure(trusted_proxies=proxies)
    first, second = (
        visitor(address="127.0.0.9", headers={"X-Forwarded-For": f"192.0.2.{n}"}) for n in (1, 2)
    )
    for _ in range(5):
        sign_in(first, "admin-1", "wrong")
    assert sign_in(second, "admin-1").status_code == status


def test_the_truckers_link_stays_out_of_the_log():
    line = logging.makeLogRecord({"msg": "GET %s 200", "args": ("/public/Ab-3_x/feed.ics",)})
    assert WithoutLinks().format(line) == "GET /public/***/feed.ics 200"
