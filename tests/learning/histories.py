"""Invented histories, made from figures that the tests then expect back."""

import csv
import io
from datetime import datetime, timedelta

import numpy as np

from planner import Terminal
from planner.intake import ReadOptions
from planner.learn import changed, examine_history, learn_from

MONDAY, HOUR = datetime(2026, 1, 5), timedelta(hours=1)
QUAY = {"name": "Q", "length_m": 1000, "cranes": 10, "teu_per_crane_h": 60}


def terminal(berths=None, **parts):
    berths = berths or [{"name": "A", "teu_per_h": 100}, {"name": "B", "teu_per_h": 100}]
    zone = {
        "name": "Z",
        "capacity_teu": 50_000,
        "distance_m": {berth["name"]: 400 for berth in berths},
        "opposite_m": {berth["name"]: 0 for berth in berths if "length_m" in berth},
    }
    gate = {"lanes": 6, "trucks_per_lane_h": 30}
    site = {"name": "Test", "timezone": "Asia/Kolkata", "gate": gate, "berths": berths}
    return Terminal.model_validate(site | {"zones": [zone]} | parts)


def calls(count=60, stay_h=lambda row: 4 + row["teu"] / 200, noise_h=0.2, more=lambda row: {}):
    """A call every 13 hours. Service S0 loads 500 TEU, S1 1,000 and S2 1,500."""
    random, rows = np.random.default_rng(1), []
    for n in range(count):
        discharge, load = int(random.integers(100, 2000)), 500 * (1 + n % 3)
        row = {"n": n, "teu": discharge + load, "ATB": MONDAY + 13 * n * HOUR}
        row |= {"Vessel": f"Ship {n}", "Voyage": f"{n}E", "Service": f"S{n % 3}"}
        row |= {"Discharge TEU": discharge, "Load TEU": load}
        row |= more(row)
        row["ATD"] = row["ATB"] + (stay_h(row) + random.normal(0, noise_h)) * HOUR
        rows.append({name: value for name, value in row.items() if name not in ("n", "teu")})
    return rows


def as_file(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    for row in rows:
        times = {k: f"{v:%Y-%m-%d %H:%M}" for k, v in row.items() if isinstance(v, datetime)}
        writer.writerow(row | times)
    return text.getvalue().encode()


def learnt(rows, site=None, log=None, formula=None, **options):
    """The lessons, and the terminal that has taken them."""
    site = site or terminal()
    history = examine_history(as_file(rows), "history.csv", site, ReadOptions(**options))
    history.schedule.raise_faults()
    lessons = learn_from(site, history, log, formula)
    return lessons, changed(site, lessons.changes)


def notes(lessons, topic):
    return " ".join(lessons.findings[topic].notes)
