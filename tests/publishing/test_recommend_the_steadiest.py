"""Which runs choose their plan in random weeks."""

from app.core.formats.learning import Learnt
from app.core.tables.learning import LearntRow
from tests.publishing.desk import ship


def test_the_form_asks_for_it_and_a_bare_request_does_not(desk):
    week = desk.week(ship("A", 30), ship("B", 33))
    bare = desk.plan(week)
    with desk.session() as db:
        db.add(LearntRow(terminal_id=desk.terminal, figures=Learnt(spreads={"eta_spread_h": 9})))
    asked = desk.press(f"/schedules/{week}", f"/schedules/{week}/runs").url.path
    desk.work()

    plain, robust = (desk.client.get(f"/api/v1{at}").json() for at in (f"/runs/{bare}", asked))
    assert "robust" not in plain["options"]
    assert plain["expected"]["choice"] is None
    assert list(plain["expected"]["savings"]) == ["sequential", "fixed"]
    assert robust["expected"]["choice"]["best_objective"] == 6
    assert [run["expected"]["eta_spread_h"] for run in (plain, robust)] == [2, 9]
    assert [run["expected"]["late_ships"] for run in (plain, robust)] == ["hold", "reorder"]
    assert "<h1>In an average week" in desk.client.get(f"{asked}/comparison").text
