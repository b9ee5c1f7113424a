"""Samples of the JSON that an installation stores, and of a message in its queue."""

import json

from sqlalchemy import text

from app.core.tables.base import Base
from app.core.tables.columns import Document
from tests.support.samples import GOLDEN, golden_terminal

WEEK = GOLDEN / "weekday-gate/schedule.csv"
NEXT_WEEK = b"""Ship,Voyage,Due,Off,On,Service,Quay
Ivory Shoal,001N,31/03/2027 04:00,200,,AE1,East
Jade Inlet,002S,01/04/2027 10:00,,300,FDR,East
Kelp Harbour,003W,01/04/2027 12:00,100,100,FDR,West
"""
READING = {
    "where": ["Quay=East"],
    "map": ["vessel=Ship", "eta=Due", "discharge_teu=Off", "load_teu=On"],
    "unit": "boxes",
    "day_first": True,
    "year": 2027,
    "default_discharge": 100,
    "default_load": 150,
    "service_default": ["AE1=120/180"],
    "encoding": "utf-8",
    "skip_bad_rows": True,
    "start": "2027-03-31",
    "days": 5,
}


def document_columns():
    return {
        f"{table.name}.{column.name}": column
        for table in Base.metadata.tables.values()
        for column in table.columns
        if isinstance(column.type, Document)
    }


def store_the_rarer_things(client, work):
    """What `furnish` leaves out: closures, costs, options, bookings, pins and moved windows."""

    def post(path, **sent):
        answer = client.post(path, **sent)
        assert answer.status_code < 400, answer.text
        work()
        return answer

    api, quick = "/api/v1", {"seconds": 0.3}
    terminal = golden_terminal("weekday-gate").model_dump(mode="json")
    terminal["gate"]["closed"] = [{"from": "2027-03-26T06:00:00", "to": "2027-03-26T08:00:00"}]
    terminal["costs"] = dict.fromkeys(terminal["costs"], 10) | {"currency": "EUR"}
    site = f"{api}/terminals/{post(f'{api}/terminals', json=terminal).json()['id']}"

    def publish(week, route, **options):
        run = post(f"{api}/schedules/{week}/{route}", json=quick | options).json()["id"]
        post(f"{api}/runs/{run}/plans/integrated/publish")

    def upload(address, rows, **fields):
        return post(address, files={"file": ("week.csv", rows)}, data=fields).json()["id"]

    week = upload(f"{site}/schedules", WEEK.read_bytes())
    publish(week, "runs", start="2027-03-24", days=9)
    publish(upload(f"{site}/schedules", NEXT_WEEK, **READING), "runs")
    late = WEEK.read_bytes().replace(b"2027-03-29 13:00", b"2027-03-31 13:00")
    upload(f"{api}/schedules/{week}/file", late, version=1)
    publish(week, "replans", now="2027-03-24T12:00:00", freeze_hours=12, move_price=0.1)
    draft = post(f"/schedules/{week}/draft").url.path
    post(f"{draft}/pins", data={"version": 1, "pins": "all"})
    upload(f"{api}/schedules/{week}/file", late + b"Lime Sound,1E,2027-03-30 08:00,9,0", version=2)
    post(f"{draft}/rest", data={"version": 2, "now": "2027-03-24T12:00"} | quick)
    post(f"{api}/schedules/{week}/runs", json=quick | {"horizon": "repeating", "days": 7})
    period = {"start": "2027-03-24", "days": 3}
    post(f"{api}/schedules/{week}/studies/tradeoff", json=quick | period)


def samples(db):
    """By column, few of its values that between them have every key that any of them has."""
    found = {}
    for name, column in document_columns().items():
        rows = db.scalars(text(f'SELECT "{column.name}" FROM {column.table.name}'))
        seen, found[name] = set(), []
        for value in map(json.loads, sorted(filter(None, rows), key=len)):
            if new := set(_keys(value)) - seen:
                seen |= new
                found[name].append(value)
    return found


def _keys(value, path=""):
    if value is not None:
        yield path
    if isinstance(value, dict):
        for key, inner in value.items():
            # A call's key, or the name of a berth or a zone, is data.
            yield from _keys(inner, f"{path}.{key if key.isidentifier() and key.islower() else ''}")
    elif isinstance(value, list):
        for inner in value:
            yield from _keys(inner, f"{path}[]")
