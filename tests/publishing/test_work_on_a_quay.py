"""A quay, through all that the application does with a named berth."""

import io
from datetime import datetime

import pytest
from python_calamine import CalamineWorkbook
from sqlalchemy.orm import Session

from app.core.backups.restore import opened_backup
from app.core.backups.write import write_backup
from app.core.tables.publishing import RevisionRow
from app.runs.queries import get_plan
from planner import read_schedule
from planner.explain import resource_losses
from tests.publishing.desk import Desk, at, hour_of, ok
from tests.publishing.quays import feeder, small_quay
from tests.support.forms import page_text, submit

SITE = small_quay(tidal=True, rules={"default_loa_m": 200, "patience_h": 1})
# Deep comes in at 15:00, and is done at 19:00.
CALLS = (feeder("=Deep", 13, draft_m=11, etd=at(17)), feeder("Plain", 30, loa_m=None, service="S1"))


@pytest.fixture
def desk(client, services, work):
    return Desk(client, services, work).open_terminal(SITE)


def test_the_comparison_shows_tide_long_waits_estimates_and_late_ships(desk, client):
    text = page_text(client.get(f"/runs/{desk.plan(desk.week(*CALLS))}/comparison"))

    assert "Waiting for the tide 2.0 2.0 2.0" in text
    assert "Cost of long waits 1.0 1.0 1.0" in text
    assert "Ships that sail after the ETD 1 1 1" in text
    assert "No length is given for Plain" in text
    assert "2 cranes" in text
    assert "The gate cannot serve" not in text and "Knock-on" not in text


def test_the_berth_plan_of_a_run_a_draft_and_a_revision_reads_back(desk, client):
    week = desk.week(*CALLS)
    run = desk.plan(week)
    draft, planned = desk.draft(run), desk.planned(run)
    desk.publish(run)
    places = [f"/runs/{run}/plans/integrated", draft, f"/schedules/{week}/revisions/1"]

    deep, plain = rows = desk.rows(f"/api/v1{places[0]}/berths.csv")

    assert (deep["vessel"], deep["berth"], deep["cranes"], deep["zones"]) == (
        "'=Deep",
        "B1",
        "2",
        "Z1",
    )
    assert [hour_of(deep[name]) for name in ("eta", "etb", "etd", "cut_off")] == [13, 15, 19, 15]
    assert deep["note"] == "Sails 2.0 h after the schedule's ETD."
    assert (plain["loa_m"], plain["note"]) == ("", "Length estimated at 200 m.")
    for place, edition in zip(places, ("Run 1", "Draft 1", "Revision 1"), strict=True):
        assert desk.rows(f"/api/v1{place}/berths.csv") == rows
        sheet = page_text(ok(client.get(f"{place}/berths?paper=A3")))
        assert edition in sheet and "1 ship sails after the schedule's ETD" in sheet
    for name in ("berths.csv", "berths.xlsx"):
        file = ok(client.get(f"/api/v1{places[2]}/{name}")).content
        read = read_schedule(file, name, SITE)
        assert not [warning for warning in read.warnings if "not read" in str(warning)]
        for call, given in zip(read.calls, CALLS, strict=True):
            same = {"vessel", "discharge_teu", "load_teu", "loa_m", "draft_m", "service"}
            assert call.model_dump(include=same) == given.model_dump(include=same)
            made = planned[call.vessel]
            assert (call.berth, call.position_m, call.cranes) == ("B1", made["position_m"], 2)
            times = (call.etb, call.etd, call.receiving_opens, call.cut_off)
            assert [SITE.local(moment) for moment in times] == [
                datetime.fromisoformat(made[name])
                for name in ("work_starts", "departure", "receiving_opens", "cut_off")
            ]
    cells = CalamineWorkbook.from_filelike(io.BytesIO(file)).get_sheet_by_index(0).to_python()
    assert cells[1][0] == "=Deep" and isinstance(cells[1][cells[0].index("etb")], datetime)


def test_a_volume_with_three_decimals_does_not_read_back_as_thousands(desk, client):
    run = desk.plan(desk.week(feeder("A", 10).model_copy(update={"discharge_teu": 187.125})))

    file = ok(client.get(f"/api/v1/runs/{run}/plans/integrated/berths.csv")).content

    assert read_schedule(file, "berths.csv", SITE).calls[0].discharge_teu == 187.125


def test_a_long_plan_is_printed_a_week_to_a_sheet(desk, client):
    run = desk.plan(desk.week(feeder("A", 10), feeder("B", 200), feeder("C", 600)))

    page = client.get(f"/runs/{run}/plans/integrated/berths").text

    ranges = [part.split('"')[0] for part in page.split('data-range="')[1:]]
    assert ranges == ["0.0,168.0", "168.0,336.0", "504.0,672.0"]


def test_two_weeks_share_the_quay_and_its_cranes(desk, client):
    desk.published(feeder("Old", 166, loa_m=400, discharge=2100, max_cranes=3))

    run = desk.plan(desk.week(feeder("New", 169), name="Week 2"))

    old = desk.planned(1)["Old"]["position_m"]
    new = desk.planned(run)["New"]
    # Old has three cranes until 174. One crane now is done at 177, and two by then at 178.
    assert new["position_m"] >= old + 400 or new["position_m"] + 200 <= old
    assert (new["cranes"], hour_of(new["departure"])) == (1, 177)
    chart = client.get(f"/runs/{run}/comparison/charts").json()["charts"]["integrated"]["berths"]
    traces = {trace["name"]: trace for trace in chart["data"]}
    assert traces["booked"]["meta"]["names"] == ["Old"]
    assert max(traces["cranes"]["y"]) == 4


def test_a_replan_keeps_a_berthed_ship_where_she_lies(desk, client):
    week = desk.published(feeder("Here", 10), feeder("Next", 80))
    before = desk.planned(1)["Here"]
    desk.change(week, feeder("Here", 10), feeder("Next", 90))

    run = desk.replan(week, now_h=11)

    after = desk.planned(run)["Here"]
    assert (after["position_m"], after["cranes"]) == (before["position_m"], 2)
    draft = desk.draft(run)
    sent = {"version": 1, "call": "Here||1", "berthing_h": 12}
    assert "Here has berthed" in client.get(f"{draft}/drop", params=sent).json()["says"]
    desk.publish(run)
    assert hour_of(desk.rows(f"/api/v1/schedules/{week}/revisions/2/berths.csv")[1]["etb"]) == 90


def test_the_three_studies_run_on_a_quay(desk, client):
    week = desk.week(*CALLS)
    run = desk.plan(week)
    still = {"weeks": 3, "eta_spread_h": 0, "handling_spread": 0}
    for address, options in (
        (f"schedules/{week}/studies/capacity", {"yard": [1000], "gate": [100]}),
        (f"schedules/{week}/studies/tradeoff", {}),
        (f"runs/{run}/studies/stress", still),
    ):
        ok(client.post(f"/api/v1/{address}", json=options), 202)
    desk.work()

    # 8 h of work and 2 h for the tide.
    cell = desk.rows("/api/v1/studies/1/results.csv")[0]
    assert [float(cell[name]) for name in ("vessel_hours", "tide_wait", "long_wait_cost")] == [
        10,
        2,
        1,
    ]
    assert "100 10.0 0.0 0.0 0.0 10.0" in page_text(client.get("/studies/1"))
    for page in ("/studies/1/cells/1", "/studies/2/plans/1"):
        assert "1 ship sails after the schedule's ETD" in page_text(ok(client.get(page)))
    draft = ok(client.post("/studies/2/plans/1/draft")).url.path
    assert desk.drafted(draft)["=Deep"].cranes == 2
    assert float(desk.rows("/api/v1/studies/3/results.csv")[0]["mean"]) == pytest.approx(
        10, abs=0.5
    )
    assert "=Deep" in page_text(ok(client.get("/studies/3")))


def test_a_backup_keeps_places_cranes_and_tides(desk, services, tmp_path):
    desk.published(*CALLS)

    write_backup(services.database.engine, tmp_path / "copy.db")

    with opened_backup(tmp_path / "copy.db") as copy, Session(copy) as db:
        revision = db.get(RevisionRow, 1)
        assert revision.terminal == SITE
        assert revision.plan.document() == desk.client.get("/api/v1/runs/1/plans/integrated").json()


def test_a_draft_of_a_repeating_week_keeps_every_ship_that_the_last_week_held_up(desk, client):
    long = feeder("Long", 165, loa_m=600, discharge=2100, priority=100)
    week = desk.week(feeder("A", 1), feeder("B", 1), long)
    run = desk.plan(week, horizon="repeating", start=at(0).date().isoformat())

    draft = desk.draft(run)

    drafted = desk.drafted(draft)
    assert [hour_of(drafted[name].planned_berthing.isoformat()) for name in "AB"] == [4, 4]
    assert "every rule kept" in page_text(client.get(draft))


def test_the_call_form_offers_every_section(desk, client):
    address = f"/schedules/{desk.week(*CALLS)}/calls"
    assert "East A section of B1" in page_text(client.get(f"{address}/new"))

    submit(client, client.get(f"{address}/1"), {"allowed.1": "on"})

    form = client.get(f"{address}/1").text
    assert 'name="allowed.1" checked> West' in form and 'name="allowed.2"> East' in form


def test_the_longest_line_leaves_out_the_hours_after_the_last_cut_off(desk, db):
    plan = get_plan(db, desk.plan(desk.week(*CALLS)), "integrated")
    closes = max(call.window_closes for call in plan.calls)
    hours = round((closes - plan.start).total_seconds() / 3600) - plan.profile.first_hour
    profile = plan.profile.model_copy(update={"queue": (*[0] * (hours - 1), 7, 90)})

    gate = resource_losses(plan.model_copy(update={"profile": profile}), SITE)[2]

    assert gate.load.endswith("up to 7 in line.")


def test_the_comparison_says_first_that_the_gate_is_too_small(client, services, work):
    gate = SITE.gate.model_copy(update={"lanes": 1, "trucks_per_lane_h": 3})
    rules = {"max_window_h": 144, "max_stay_h": 720, "default_loa_m": 200}
    site = small_quay(rules=rules).model_copy(update={"gate": gate})
    desk = Desk(client, services, work).open_terminal(site)

    text = page_text(client.get(f"/runs/{desk.plan(desk.week(*CALLS))}/comparison"))

    assert text.index("The gate cannot serve this week's trucks") < text.index("Handling")
    assert "of the best possible" not in text
