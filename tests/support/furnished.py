"""An installation that holds every kind of thing, and every address at which it shows."""

import csv
import io
import itertools
import re
import shutil
import tomllib

from app.accounts.credentials import create_token
from app.accounts.queries import create_account
from app.core.formats.learning import Learnt
from app.core.settings import Settings
from app.core.tables.learning import LearntRow
from tests.support.routes import all_routes
from tests.support.samples import ROOT, golden_terminal
from tests.support.team import PASSWORD, sign_in

STORED = ROOT / "tests/data/stored"
PINS = ROOT / "tests/data/pins"
RELEASES = sorted(folder.name for folder in PINS.iterdir())

# Far enough ahead that the public page lists the windows for as long as these tests are run.
# It is a Monday, like the golden week's first day.
DAY = "2190-01-04"

# Names that would be code, if anything took them for it.
SCRIPT = '<script>boom()</script><img src=x onerror="boom()">'
FORMULA = "=1+1"
TWO_LINES = "Two\r\nEND:VEVENT\r\nSet-Cookie: boom=1"
MARKUP = "@<a href='//boom.example'>x</a>%{x}{{7*7}}"


def schedule_file(*etas):
    text = io.StringIO()
    rows = csv.writer(text)
    rows.writerow(["vessel", "voyage", "service", "carrier", "eta", "discharge_teu", "load_teu"])
    names = itertools.cycle([SCRIPT, FORMULA, TWO_LINES])
    for vessel, eta in zip((SCRIPT, FORMULA, TWO_LINES, "부산 Étoile"), etas, strict=False):
        rows.writerow([vessel, next(names), MARKUP, "-1+1", f"{DAY} {eta}", 100, 400])
    return text.getvalue().encode()


def _terminal():
    return golden_terminal().model_dump(mode="json") | {
        "name": f"{FORMULA}{SCRIPT}\n",
        "berths": [{"name": SCRIPT, "teu_per_h": 100}],
        "zones": [{"name": MARKUP, "capacity_teu": 5000, "distance_m": {SCRIPT: 400}}],
    }


def furnish(client, services, work):
    """Does all that a planner can, through `client`, and leaves it holding an admin's token."""
    with services.database.session() as db:
        token = create_token(db, create_account(db, SCRIPT, PASSWORD, "admin"), SCRIPT)
        for role in ("planner", "viewer"):
            create_account(db, f"{role}-1", PASSWORD, role)
    client.headers["Authorization"] = f"Bearer {token}"

    def post(path, **sent):
        answer = client.post(path, **sent)
        assert answer.status_code < 400, answer.text
        work()
        return answer

    api, quick = "/api/v1", {"seconds": 0.1}
    post(f"{api}/terminals", json=_terminal())
    post(f"{api}/terminals/1/ships", json=[{"name": SCRIPT, "loa_m": 200}])
    with services.database.session() as db:
        usual = {name: {"discharge": 100, "load": 400, "calls": 3} for name in (SCRIPT, "")}
        keys = {"volumes": {"at": "2027-01-04T08:00:00Z", "value": None}}
        db.add(LearntRow(terminal_id=1, figures=Learnt(volumes=usual, keys=keys)))
    first = (f'{SCRIPT}";.csv', schedule_file("20:00", "21:00", "22:00", "23:00"))
    post(f"{api}/terminals/1/schedules", files={"file": first}, data={"name": MARKUP + SCRIPT})
    post(f"{api}/schedules/1/runs", json=quick)
    post(f"{api}/runs/1/plans/integrated/publish")
    post(f"{api}/terminals/1/link")
    post(f"{api}/schedules/1/studies/capacity", json=quick | {"yard": [500, 5000], "gate": [200]})
    post(f"{api}/schedules/1/studies/tradeoff", json=quick)
    post(f"{api}/runs/1/studies/stress", json={"weeks": 3})
    newer = (f"{FORMULA}.csv", schedule_file("20:00", "21:00", "23:30"))
    post(f"{api}/schedules/1/file", files={"file": newer}, data={"version": 1})
    post(f"{api}/schedules/1/replans", json=quick)
    post(f"{api}/runs/2/plans/integrated/publish")
    post("/schedules/1/draft")
    post("/drafts/1/pins", data={"version": 1, "pins": "all"})
    client.post(f"{api}/schedules/1/runs", json=quick).raise_for_status()


VALUES = {
    "account_id": [1],
    "draft_id": [1],
    "extension": ["csv", "xlsx", "ics", "json"],
    "file": ["app.css"],
    "index": [0, 2],
    "kind": ["capacity", "tradeoff", "stress"],
    "mode": ["integrated"],
    "name": ["windows.csv", "windows.xlsx", "windows.ics", "windows.json", "changes.csv"],
    "number": [1, 2],
    "run_id": [1, 2, 3],
    "schedule_id": [1],
    "study_id": [1, 2, 3],
    "terminal_id": [1],
}


def look_everywhere(app, client, **others):
    """Each route's answers in a furnished installation, as {route: {address: answer}}.

    A route with a new kind of parameter fails here until `VALUES` has one. `others` replace some.
    """
    values = VALUES | others
    links = (client.get(f"/api/v1/terminals/{one}/link") for one in values["terminal_id"])
    values["token"] = [link.json()["token"] for link in links]
    found = {}
    for route in (path for method, path in all_routes(app) if method == "GET"):
        names = re.findall(r"\{(\w+)\}", route)
        choices = itertools.product(*(values[name] for name in names))
        addresses = [route.format(**dict(zip(names, choice, strict=True))) for choice in choices]
        found[route] = {address: client.get(address) for address in addresses}
    return found


def this_release():
    """As the source says it. An installed package's metadata may be older."""
    return tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]


def sign_in_as_admin(client):
    client.headers.pop("Authorization", None)
    assert sign_in(client, SCRIPT).status_code < 400
    return client


def put_stored_database(folder, file=None):
    """Settings for a copy of a database that `furnish` made. By default, the first release's."""
    folder.mkdir()
    shutil.copy(file or STORED / "0.1.0.db", folder / "quaygate.db")
    return Settings(data_dir=folder)
