import re

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import text

from app.core.guards.body_limit import MAX_BODY_BYTES
from app.main import create_app

JSON = {"Content-Type": "application/json"}


@pytest.mark.parametrize(
    "unknown", ["7", "-1", str(2**31), "9" * 5000, "seven", "%00"], ids=lambda text: text[:10]
)
def test_every_api_route_answers_an_unknown_id_with_404(app, client, unknown):
    reads = [
        path for path, verbs in app.openapi()["paths"].items() if "get" in verbs and "{" in path
    ]
    assert len(reads) >= 6
    for path in reads:
        answer = client.get(re.sub(r"\{\w+\}", unknown, path.replace("{mode}", "fixed")))
        assert answer.status_code == 404, path
        assert answer.json()["detail"].startswith("There is no")


def test_an_unknown_mode_lists_the_modes(client, finished_run):
    answer = client.get(f"/api/v1/runs/{finished_run}/plans/best")
    assert answer.status_code == 404
    assert "integrated, sequential, fixed" in answer.json()["detail"]


@pytest.mark.parametrize(
    ("body", "headers", "named"),
    [
        (b'{"name": ', JSON, "body: is not JSON"),
        (b"", JSON, "body: is required"),
        (b"[]", JSON, "body: "),
        (b"name = 'Quay'", {}, "Content-Type: application/json"),
        (b'{"gate": {"trucks_per_lane_h": NaN}}', JSON, "gate.trucks_per_lane_h: "),
        (b'{"name": "\\ud800"}', JSON, "name: "),
        (b'{"name": "a\\u0000"}', JSON, "NUL"),
        (b'{"timezone": "\\ud800"}', JSON, "timezone: "),
        (b'{"\\ud800": 1}', JSON, "unicode"),
    ],
)
def test_a_malformed_body_is_explained(client, body, headers, named):
    answer = client.post("/api/v1/terminals", content=body, headers=headers)
    assert answer.status_code == 422
    assert named in answer.json()["detail"]


def test_a_page_that_is_not_there_is_a_page_with_the_address_as_text(client):
    answer = client.get("/<b>bold")
    assert (answer.status_code, answer.headers["Content-Type"][:9]) == (404, "text/html")
    assert "There is nothing at /&lt;b&gt;bold." in answer.text


def test_an_id_of_thousands_of_digits_is_no_page(client):
    assert client.get("/terminals/" + "9" * 5000).status_code == 404


def test_our_own_fault_shows_no_traceback(services):
    app = create_app(services)
    app.get("/api/broken")(lambda: 1 / 0)
    answer = TestClient(app, "http://127.0.0.1", raise_server_exceptions=False).get("/api/broken")
    assert answer.status_code == 500
    assert "ZeroDivision" not in answer.json()["detail"]
    assert "Content-Security-Policy" in answer.headers


def test_health_follows_the_database(client, db):
    assert client.get("/healthz").status_code == 200
    db.execute(text("DROP TABLE terminals"))
    db.commit()
    assert client.get("/healthz").status_code == 503


@pytest.mark.parametrize("send", [bytes, lambda body: iter([body])], ids=["whole", "chunked"])
def test_a_huge_body_is_refused_with_the_limit(client, send):
    answer = client.post("/api/v1/terminals", content=send(b" " * (MAX_BODY_BYTES + 1)))
    assert answer.status_code == 413
    assert "10 MB" in answer.json()["detail"]
