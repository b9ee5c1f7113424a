from sqlalchemy import select, text

from app.core.backups.restore import opened_backup
from app.core.backups.write import write_backup
from app.core.tables.base import Base
from app.core.tables.learning import LearntRow
from app.learning.queries import get_learnt, learnt_keys
from app.ships.queries import list_ships
from app.terminals.queries import create_terminal, delete_terminal, get_terminal, update_terminal
from app.weeks.queries import get_schedule
from tests.learning.histories import HOUR, MONDAY, as_file, calls, terminal
from tests.support.forms import form_values, page_text, submit

ADDRESS = "/terminals/1/learn"
HISTORY = as_file(calls(more=lambda row: {"LOA": 200 + row["n"], "ETB": row["ATB"] + HOUR}))
NO_VOLUMES = "Vessel,Service,ETA\nAlder,s2,2027-01-04 08:00\nBirch,NEW,2027-01-05 08:00\n"


def send(client, db, history=HISTORY, **files):
    create_terminal(db, terminal())
    db.commit()
    return client.post(ADDRESS, files={"file": ("history.csv", history)} | files)


def stored(db):
    db.rollback()
    return get_terminal(db, 1)


def test_nothing_changes_until_the_ticked_topics_are_accepted(client, db):
    shown = send(client, db)
    assert "Error after 0.1" in page_text(shown) and shown.text.count('class="unseen"') == 18 + 1
    assert "Tick at least one" in submit(client, shown, {"accept": "yes", "topics": []}).text
    other = submit(client, shown, {"accept": "yes", "unit": "boxes", "topics": "volumes"})
    assert "has changed" in other.text and form_values(other)["topics"] == "volumes"
    assert (stored(db).definition, learnt_keys(db, stored(db))) == (terminal(), {})

    saved = submit(client, shown, {"accept": "yes", "topics": "handling"})

    assert "Handling rate at B (TEU an hour)" in page_text(saved)
    row = stored(db)
    assert round(row.definition.rules.mooring_h) == 4
    assert (get_learnt(db, 1).volumes, list_ships(db, 1)) == ({}, [])
    rules = row.definition.rules.model_copy(update={"mooring_h": 2})
    update_terminal(db, 1, row.definition.model_copy(update={"rules": rules}), version=2)
    assert list(learnt_keys(db, row)) == ["berths.A.teu_per_h", "berths.B.teu_per_h"]


def test_usual_volumes_fill_only_a_file_that_has_none(client, db):
    submit(client, send(client, db), {"accept": "yes"})

    def loads(file, **options):
        sent = {"files": {"file": ("week.csv", file)}, "data": options}
        week = client.post("/api/v1/terminals/1/schedules", **sent).json()["id"]
        db.rollback()
        return [call.load_teu for call in get_schedule(db, week).calls]

    assert loads(NO_VOLUMES) == loads(NO_VOLUMES, unit="boxes") == [1500, 1000]
    assert loads(NO_VOLUMES, service_default="S2=1/2", default_load=3) == [2, 3]
    some = "Vessel,Service,ETA,Discharge,Load\nA,S2,2027-01-04 08:00,5,\nB,S2,2027-01-05 08:00,5,5"
    assert loads(some) == [0, 8]
    preview = client.post("/terminals/1/upload", files={"file": ("week.csv", NO_VOLUMES)})
    assert "2 calls will be saved" in page_text(preview)
    client.post(f"{ADDRESS}/forget", data={"topic": "volumes", "version": 2})
    assert loads(NO_VOLUMES) == [0, 0]


def test_a_stress_test_starts_from_the_accepted_spreads(client, stored_run):
    stress = f"/runs/{stored_run()}/studies/stress/new"
    rows = calls(more=lambda row: {"ETB": row["ATB"] + (-7, 7)[row["n"] % 2] * HOUR})
    shown = client.post(ADDRESS, files={"file": ("history.csv", as_file(rows))})
    assert form_values(client.get(stress))["eta_spread_h"] == "2"
    submit(client, shown, {"accept": "yes", "topics": "spreads"})
    typed = form_values(client.get(stress))
    assert (typed["eta_spread_h"], typed["handling_spread"]) == ("7.1", "0.01")


def test_a_backup_has_the_learnt_figures_and_they_go_with_their_terminal(
    client, db, services, tmp_path
):
    submit(client, send(client, db), {"accept": "yes"})
    write_backup(services.database.engine, tmp_path / "backup.db")
    with opened_backup(tmp_path / "backup.db") as backup:
        assert backup.scalar(select(LearntRow.figures)).volumes["S2"].load == 1500
    delete_terminal(db, 1)
    assert db.scalar(select(LearntRow.figures)) is None


def test_lengths_are_remembered_but_an_entered_one_stays(client, db):
    shown = send(client, db)
    client.post("/api/v1/terminals/1/ships", json=[{"name": "Ship 1", "loa_m": 333}])
    submit(client, shown, {"accept": "yes"})
    lengths = {ship.name: ship.loa_m for ship in list_ships(db, 1)}
    assert (len(lengths), lengths["Ship 1"], lengths["Ship 2"]) == (60, 333, 202)


def test_a_gate_log_leaves_only_its_totals_in_the_page_and_its_figures_in_the_tables(client, db):
    trucks = [
        {"plate": "SECRET", "time_in": MONDAY + n * HOUR / 5, "category": "import"}
        for n in range(840)
    ]
    shown = send(client, db, gate_log=("gate.csv", as_file(trucks)))
    assert "Trucks by the hour of the day" in shown.text and "SECRET" not in shown.text
    submit(client, shown, {"accept": "yes"})
    assert stored(db).definition.gate.other_trucks_per_week == 840
    rows = [db.execute(text(f"SELECT * FROM {name}")).all() for name in Base.metadata.tables]
    assert "SECRET" not in "".join(str(cell) for table in rows for row in table for cell in row)


def test_an_unknown_column_is_asked_about_and_too_few_calls_are_refused(client, db):
    asked = send(client, db, as_file(calls(5)).replace(b"Vessel", b"Boot"))
    assert "The history cannot be read yet" in asked.text
    refused = submit(client, asked, {"map.vessel": "Boot", "accept": "yes"})
    assert "at least 20 finished calls, and the file has 5" in page_text(refused)
    assert "topics" not in form_values(refused)
