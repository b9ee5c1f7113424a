"""The server keeps a comparison's charts, and never shows those of another run."""

from datetime import timedelta

import pytest
from sqlalchemy import delete, update

from app.core.tables.columns import now
from app.core.tables.jobs import JobRow
from app.core.tables.runs import PlanRow, RunRow
from app.core.web.kept_answers import KeptAnswers
from app.overview import comparison_charts
from tests.support.plans import call, plan


def stay_h(client, run, rival="sequential"):
    board = client.get(f"/runs/{run}/comparison/charts?against={rival}").json()
    traces = board["charts"][rival]["berths"]["data"]
    return next(trace["x"][0] for trace in traces if trace["name"] == "stay")


def test_each_pair_of_plans_is_drawn_once(client, stored_run, monkeypatch):
    drawn, draw = [], comparison_charts.chart_board
    monkeypatch.setattr(
        comparison_charts, "chart_board", lambda *given: drawn.append(given) or draw(*given)
    )
    run = stored_run(fixed=plan(call(sails=50)))

    assert [stay_h(client, run, rival) for rival in ("sequential", "fixed") * 2] == [10, 20] * 2
    assert len(drawn) == 2


def test_a_deleted_run_has_no_charts(client, db, stored_run):
    stay_h(client, run := stored_run())
    db.execute(delete(RunRow))
    db.commit()

    assert client.get(f"/runs/{run}/comparison/charts").status_code == 404


@pytest.mark.parametrize(
    "time", [RunRow.created_at, JobRow.finished_at], ids=["another run", "planned again"]
)
def test_a_restore_may_put_other_plans_under_the_same_id(client, db, stored_run, time):
    assert stay_h(client, run := stored_run()) == 10
    db.execute(update(PlanRow).values(plan=plan(call(sails=50))))
    db.execute(update(time.class_).values({time: now() - timedelta(days=1)}))
    db.commit()

    assert stay_h(client, run) == 20


def test_what_was_asked_for_longest_ago_makes_room():
    kept = KeptAnswers(most_bytes=6)
    kept.keep("a", b"aaa")
    kept.keep("b", b"bbb")
    kept.get("a")
    kept.keep("c", b"cc")
    kept.keep("d", b"too large")

    assert [kept.get(key) for key in "abcd"] == [b"aaa", None, b"cc", None]
