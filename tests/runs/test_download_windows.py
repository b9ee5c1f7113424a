import pytest

from app.announce.formats import FORMATS
from tests.support.plans import OVERFULL, call, plan


@pytest.mark.parametrize("extension", FORMATS)
def test_each_format_is_a_named_download(client, stored_run, extension):
    response = client.get(f"/api/v1/runs/{stored_run()}/plans/fixed/announcement.{extension}")
    assert response.status_code == 200
    assert response.headers["content-type"].startswith(FORMATS[extension].media_type)
    name = f"test-quay-windows-2027-10-26.{extension}"
    assert response.headers["content-disposition"] == f'attachment; filename="{name}"'


@pytest.mark.parametrize("extension", FORMATS)
def test_a_week_without_trucks_gives_an_empty_announcement(client, stored_run, extension):
    run = stored_run(plan(call(window=None)))
    response = client.get(f"/api/v1/runs/{run}/plans/fixed/announcement.{extension}")
    assert response.status_code == 200
    assert b"Amber" not in response.content


@pytest.mark.parametrize("address", ["/api/v1{}.csv", "/api/v1{}.ics", "{}"])
def test_a_plan_that_breaks_a_rule_is_not_announced(client, stored_run, address):
    run = stored_run(fixed=plan(problems=[OVERFULL]))
    response = client.get(address.format(f"/runs/{run}/plans/fixed/announcement"))
    assert response.status_code == 409
    assert OVERFULL.message in response.text
    assert "Amber Reach" not in response.text


def test_there_is_nothing_to_announce_before_the_run_ends(client, stored_run):
    run = stored_run(status="running")
    assert client.get(f"/api/v1/runs/{run}/plans/fixed/announcement.csv").status_code == 409


@pytest.mark.parametrize("tail", ["best/announcement.csv", "fixed/announcement.pdf"])
def test_unknown_modes_and_formats_are_not_found(client, stored_run, tail):
    assert client.get(f"/api/v1/runs/{stored_run()}/plans/{tail}").status_code == 404


def test_the_page_lists_the_windows_and_names_the_calls_without_one(client, stored_run):
    run = stored_run(plan(call("<script>x", voyage="007"), call("Birch Strait", window=None)))
    page = client.get(f"/runs/{run}/plans/integrated/announcement").text
    for text in ("&lt;script&gt;x", ">007<", "Mon 25 Oct 06:00", "Europe/Berlin", "Birch Strait."):
        assert text in page
