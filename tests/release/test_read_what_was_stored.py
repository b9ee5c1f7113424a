"""The JSON in a release's tables, and the messages in its queue, as that release wrote them."""

import json
import re

import pytest

from planner.intake import ReadOptions
from tests.release.documents import document_columns
from tests.release.test_open_a_stored_database import only_as_in
from tests.support.furnished import PINS, sign_in_as_admin


@pytest.fixture
def documents(release):
    return json.loads((PINS / release / "documents.json").read_text())


def to_the_second(document):
    """A moment loses its fraction of a second when it is read."""
    return json.loads(re.sub(r"(T\d\d:\d\d:\d\d)\.\d+", r"\1", json.dumps(document)))


def test_every_document_is_read_with_nothing_lost(documents):
    for name, values in documents.items():
        kind = document_columns()[name].type
        assert values, name
        for stored in values:
            read = kind.process_result_value(json.dumps(stored), None)
            again = json.loads(kind.process_bind_param(read, None))
            assert to_the_second(only_as_in(stored, again)) == to_the_second(stored), name


def test_an_uploads_options_can_be_offered_again(documents):
    for stored in documents["schedules.read_options"]:
        again = ReadOptions.model_validate(stored).model_dump(mode="json")
        assert only_as_in(stored, again) == stored


def test_a_run_that_was_queued_before_the_upgrade_is_planned(release, client, services, work):
    services.queue.huey.storage.enqueue((PINS / release / "queued-run.bin").read_bytes())

    work()

    assert sign_in_as_admin(client).get("/api/v1/runs/3").json()["status"] == "done"
