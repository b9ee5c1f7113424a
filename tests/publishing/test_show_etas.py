"""Ships' ETAs at the link for trucking firms."""

from tests.publishing.desk import hour_of, ok, ship


def test_a_delay_is_seen_only_while_etas_are_on_and_alerts_no_calendar(desk):
    link = f"/terminals/{desk.terminal}/link"
    week = desk.published(ship("Late", 20), ship("Gone", 90))
    hidden = desk.client.get(f"{desk.public}/windows.csv").text
    assert "eta" not in hidden
    assert "eta" not in desk.windows()[0]

    assert "ETAs are shown" in desk.press(link, f"{link}/eta").text
    assert [hour_of(window["eta"]) for window in desk.windows()] == [20, 90]
    event = desk.events()[desk.windows()[0]["uid"]]
    desk.change(week, ship("Late", 30))
    desk.publish(desk.replan(week, now_h=10))
    desk.change(week, ship("Late", 40))
    run = desk.replan(week, now_h=10)
    assert hour_of(desk.windows()[0]["eta"]) == 30
    assert "firms see 1 new ETA" in desk.client.get(f"/runs/{run}/plans/integrated/publish").text
    assert desk.publish(run)["change_count"] == 0

    late, gone = desk.windows()
    assert (hour_of(late["eta"]), hour_of(late["first_eta"]), late["sequence"]) == (40, 20, 0)
    assert "eta" not in gone
    assert "20 h later than at first" in desk.client.get(desk.public).text
    assert hour_of(desk.rows(f"{desk.public}/windows.csv")[0]["eta"]) == 40
    assert [row["vessel"] for row in desk.rows(f"{desk.public}/changes.csv")] == ["Gone"]
    assert desk.events()[late["uid"]].to_ical() == event.to_ical()

    assert "ETAs are hidden" in desk.press(link, f"{link}/eta").text
    assert "eta" not in desk.windows()[0]
    assert "ETA" not in desk.client.get(desk.public).text


def test_a_replaced_link_keeps_the_choice_and_a_revoked_one_forgets_it(desk):
    link = f"/api/v1/terminals/{desk.terminal}/link"

    ok(desk.client.patch(link, json={"show_eta": True}))
    assert desk.client.post(link).json()["show_eta"] is True
    desk.client.delete(link)
    ok(desk.client.patch(link, json={"show_eta": True}), 404)
    assert desk.client.post(link).json()["show_eta"] is False
