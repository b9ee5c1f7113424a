"""A second terminal for a release's database: a quay, with all that a quay can store."""

from datetime import datetime, timedelta

import lxml.html

from tests.learning.histories import as_file, calls
from tests.support.furnished import DAY

MONDAY = datetime.fromisoformat(DAY)
# Where its things are, after those of `furnish`.
IDS = {
    "terminal_id": [2],
    "schedule_id": [2, 3],
    "run_id": [4, 5, 6],
    "study_id": [4, 5],
    "draft_id": [2],
    "mode": ["integrated", "current"],
}

HEAD = (
    "vessel,voyage,eta,discharge_teu,load_teu,loa_m,draft_m,max_cranes,"
    "berth,position_m,cranes,etb,etd,receiving_opens,cut_off,latest_departure"
)


def at(hour):
    return (MONDAY + timedelta(hours=hour)).isoformat()


def _terminal():
    waters = [{"at": at(6 * n), "m": 4 * (n % 2)} for n in range(-8, 44)]
    sections = [
        {"name": "West", "from_m": 0, "to_m": 400},
        {"name": "East", "from_m": 400, "to_m": 600, "max_draft_m": 10},
    ]
    repairs = {"from": at(100), "to": at(110), "from_m": 400, "to_m": 600}
    quay = {"name": "Quay", "length_m": 600, "cranes": 4, "teu_per_crane_h": 100}
    block = {"capacity_teu": 500, "distance_m": {"Quay": 200}}
    return {
        "name": "Quayside",
        "timezone": "UTC",
        "rules": {
            "changeover_h": 1,
            "cutoff_lead_h": 2,
            "default_loa_m": 180,
            "distance_effect": 0.1,
            "max_window_h": 24,
            "fixed_window_h": 24,
            "max_zones_per_call": 2,
            "opening_hours": [0, 6, 12, 18],
            "patience_h": 1,
            "yard_fill": "gradual",
        },
        "gate": {
            "lanes": 2,
            "trucks_per_lane_h": 30,
            "popularity": [1] * 6 + [2] * 12 + [1] * 6,
            "other_trucks_per_week": 500,
        },
        "berths": [quay | {"sections": sections, "unavailable": [repairs]}],
        "zones": [
            block | {"name": name, "opposite_m": {"Quay": 200 * n + 100}}
            for n, name in enumerate("ABC")
        ],
        "tide": {"depth_m": 10.1, "heights": waters},
    }


def _week(late_h=0):
    """Early is due before the period. Her load must give way to Split, who cannot wait."""
    return [
        f"Early,1N,{at(-2)},1500,900,200,9,2,West,0,2,{at(-2)},{at(16)},,,",
        f"Split,2N,{at(10)},200,900,190,9,3,West,210,2,{at(10)},{at(17)},{at(-12)},{at(8)},{at(20)}",
        f"Deep,3N,{at(61)},400,300,300,11,,West,50,3,{at(63)},,{at(42)},{at(60)},",
        f"Listed,4N,{at(140 + late_h)},300,200,,,,East,,1,{at(140 + late_h)},,,,",
    ]


def furnish_a_quay(client, work):
    """Through `client`, which has an admin's token."""

    def send(path, method="POST", **sent):
        answer = client.request(method, path, **sent)
        assert answer.status_code < 400, answer.text
        work()
        return answer

    def file_of(*rows):
        return {"file": ("week.csv", "\n".join([HEAD, *rows]))}

    api, quick = "/api/v1", {"seconds": 1}
    period = quick | {"start": DAY, "days": 7, "surround": True, "stays": "file"}
    send(f"{api}/terminals", json=_terminal())
    send(f"{api}/terminals/2/ships", json=[{"name": "Listed", "loa_m": 150, "draft_m": 8}])
    history = calls(more=lambda row: {"ETB": row["ATB"] + timedelta(hours=row["n"] % 3)})
    fit = send("/terminals/2/learn", files={"file": ("history.csv", as_file(history))})
    shown = next(form for form in lxml.html.fromstring(fit.text).forms if "seen" in form.fields)
    accepted = {"accept": "yes", "topics": ["volumes", "spreads"]}
    send("/terminals/2/learn", data=dict(shown.form_values()) | accepted)

    send(f"{api}/terminals/2/schedules", files=file_of(*_week()))
    send(f"{api}/schedules/2/runs", json=period | {"robust": True})
    send(f"{api}/runs/4/plans/integrated/publish")
    send(f"{api}/terminals/2/link")
    send(f"{api}/terminals/2/link", "PATCH", json={"show_eta": True})
    send(f"{api}/schedules/2/studies/tradeoff", json=period)
    send(f"{api}/runs/4/studies/stress", json={"weeks": 3, "late_ships": "reorder"})

    send(f"{api}/schedules/2/file", files=file_of(*_week(late_h=9)), data={"version": 1})
    send(f"{api}/schedules/2/replans", json=quick | {"now": at(30)})
    send(f"{api}/runs/5/plans/integrated/publish")
    send("/schedules/2/draft")
    send("/drafts/2/pins", data={"version": 1, "pins": "all"})

    # She may be the ship of the week before, and the planner rules that this is another call.
    send(f"{api}/terminals/2/schedules", files=file_of(f"Listed,,{at(190)},100,100{',' * 11}"))
    send(f"{api}/schedules/3/runs", json=quick | {"surround": True})
    (doubt,) = send(f"{api}/runs/6/plans/integrated/review", "GET").json()["doubts"]
    ruling = {"key": doubt["key"], "uid": doubt["uid"], "same": not doubt["same"]}
    send(f"{api}/schedules/3/same-calls", json={"version": 1, "calls": [ruling]})
