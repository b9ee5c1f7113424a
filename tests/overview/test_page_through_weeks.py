import re

from app.weeks.queries import create_schedule


def test_every_week_is_on_one_page_and_keeps_its_state(client, db, week):
    client.post(f"/api/v1/schedules/{week.id}/runs", json={})
    for number in range(26):
        create_schedule(db, week.terminal_id, f"Copy {number}", week.calls[:1])
    db.commit()

    def listed(page):
        return [int(found) for found in re.findall(r'id="week-(\d+)"', page)]

    first, second, beyond = (client.get(f"/?page={page}").text for page in (1, 2, 99))
    assert (listed(first), listed(second)) == (list(range(27, 2, -1)), [2, 1])
    assert listed(beyond) == [2, 1]
    assert 'href="/?page=2">Older' in first
    assert "Watch the run" in second
