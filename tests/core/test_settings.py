import pytest

from app.core.formats.runs import RunOptions
from app.core.queue import JobQueue
from app.core.services import open_services
from app.core.settings import Settings, load_settings
from app.publishing.planning import start_run
from planner import InputError


def test_by_default_data_is_in_the_working_directory_and_the_server_is_local(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    assert (Settings().data_dir, Settings().host) == (tmp_path / "quaygate-data", "127.0.0.1")


def test_an_option_beats_the_environment(monkeypatch):
    monkeypatch.setenv("QUAYGATE_PORT", "9000")
    assert (load_settings(port=None).port, load_settings(port=9001).port) == (9000, 9001)


@pytest.mark.parametrize(
    "name", ["PORT", "DATABASE_URL", "QUEUE_URL", "LOG_LEVEL", "PUBLIC_URL", "TRUSTED_PROXIES"]
)
def test_a_bad_setting_is_named_without_its_value(monkeypatch, name):
    monkeypatch.setenv(f"QUAYGATE_{name}", "secret")
    with pytest.raises(InputError, match=f"QUAYGATE_{name}") as refusal:
        load_settings()
    assert "secret" not in str(refusal.value)


@pytest.mark.parametrize("url", ["sqlite://", "sqlite:///:memory:", "postgresql://host:port/name"])
def test_a_database_address_that_cannot_work_is_refused(url):
    with pytest.raises(InputError, match="QUAYGATE_DATABASE_URL: must be like"):
        load_settings(database_url=url)


def test_an_unreachable_database_is_named_without_its_password(dead_port):
    url = f"postgresql://ann:secret@127.0.0.1:{dead_port}/plans"
    with pytest.raises(InputError, match=r"Cannot open the database .*/plans") as refusal:
        open_services(Settings(database_url=url))
    assert "secret" not in str(refusal.value)


def test_a_run_is_accepted_while_the_queue_is_away(db, week, dead_port):
    queue = JobQueue(f"postgresql://127.0.0.1:{dead_port}/queue", "quaygate")
    assert start_run(db, queue, week.id, RunOptions()).status == "queued"


def test_a_data_directory_may_have_any_name(tmp_path):
    folder = tmp_path / "50%20 of 부산? #1"
    services = open_services(Settings(data_dir=folder))
    services.queue.require()
    services.close()
    assert {"quaygate.db", "queue.db"} <= {file.name for file in folder.iterdir()}


@pytest.mark.parametrize(
    ("file", "named"), [("data", "as the data directory"), ("data/quaygate.db", "not a database")]
)
def test_a_file_in_the_way_is_named(tmp_path, file, named):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("notes " * 100)
    with pytest.raises(InputError, match=named):
        open_services(Settings(data_dir=tmp_path / "data"))
