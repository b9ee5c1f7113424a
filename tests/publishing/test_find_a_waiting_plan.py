"""The list of weeks and the week's own page agree that a new plan waits for its review."""

import pytest

from app.core.tables.runs import RunRow
from tests.publishing.desk import ship


@pytest.mark.parametrize("then", ["nothing", "a run fails", "an edit"])
def test_both_pages_offer_it_until_it_is_outdated(desk, db, clock, then):
    clock(0)
    week = desk.published(ship("A", 100))
    clock(1)
    waiting = desk.replan(week)
    if then == "a run fails":
        run = db.get(RunRow, desk.replan(week))
        run.job.status = "failed"
        for plan in run.plans:
            db.delete(plan)
        db.commit()
    elif then == "an edit":
        desk.change(week, ship("A", 101))

    for page in (desk.client.get(address).text for address in ("/", f"/schedules/{week}")):
        offers = [line for line in page.splitlines() if "Review the new plan" in line]
        assert [f'"/runs/{waiting}"' in line for line in offers] == [True] * (then != "an edit")
