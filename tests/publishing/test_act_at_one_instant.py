"""Both requests have read what they need before either writes, on SQLite and on Postgres."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.publishing import publish
from app.publishing.queries import drafts
from tests.publishing.desk import form_at, ship


@pytest.fixture
def settings(each_database):
    return each_database


@pytest.fixture
def race(client, monkeypatch):
    def statuses(module, first_write, requests):
        barrier, write = threading.Barrier(2, timeout=60), getattr(module, first_write)

        def together(*values, **named):
            barrier.wait()
            return write(*values, **named)

        monkeypatch.setattr(module, first_write, together)
        with ThreadPoolExecutor(2) as pool:
            sent = [pool.submit(client.post, address, data=form) for address, form in requests]
        return sorted(answer.result().status_code for answer in sent)

    return statuses


@pytest.mark.parametrize("weeks", ["AB", "AA"])
def test_of_two_publications_for_one_berth_only_one_is_made(desk, race, weeks):
    ids = {name: desk.week(ship(name, 10, allowed_berths=("B1",))) for name in set(weeks)}
    runs = [desk.plan(ids[name]) for name in weeks]
    requests = [(f"/api/v1/runs/{run}/plans/integrated/publish", None) for run in runs]

    assert race(publish, "take_turn_to_publish", requests) == [201, 409]
    assert len(desk.windows()) == 1


def test_of_two_edits_of_a_draft_only_one_is_saved(desk, client, race):
    draft = desk.draft(desk.plan(desk.week(ship("A", 10))))
    form = form_at(client.get(draft, params={"call": "A||1"}), f"{draft}/edit")
    requests = [(f"{draft}/edit", form | {"pin": name}) for name in ("berth", "zone")]

    assert race(drafts, "advance", requests) == [200, 409]
    assert len(desk.drafted(draft)["A"].pinned) == 1
