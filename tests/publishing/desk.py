"""A planner's desk: the application, driven through its own pages and API."""

import csv
import io
from datetime import date, datetime, time, timedelta

from icalendar import Calendar

from app.publishing.queries import drafts
from app.terminals.queries import create_terminal
from app.weeks import queries as schedules
from planner import Call
from tests.engine.problems import terminal
from tests.support.forms import form_values
from tests.support.waiting import eventually

# Far enough ahead that, by the clock, nothing is frozen.
MONDAY = datetime.combine(date.today() + timedelta(days=28 - date.today().weekday()), time())
# A window is exactly 6 h long, so that a plan has only one best form.
QUAY = terminal(berths=2, zones=(1000, 1000), rules={"max_window_h": 6})


def at(hour):
    return MONDAY + timedelta(hours=hour)


def hour_of(text):
    return (datetime.fromisoformat(text).replace(tzinfo=None) - MONDAY) / timedelta(hours=1)


def ship(name, eta_h, load=300, discharge=0, **more):
    return Call(vessel=name, eta=at(eta_h), discharge_teu=discharge, load_teu=load, **more)


def ok(response, status=200):
    assert response.status_code == status, response.text
    return response


class Desk:
    def __init__(self, client, services, work):
        self.client, self.session, self.work = client, services.database.session, work

    def open_terminal(self, definition=QUAY):
        with self.session() as db:
            self.terminal = create_terminal(db, definition).id
        link = ok(self.client.post(f"/api/v1/terminals/{self.terminal}/link"), 201).json()
        self.public = f"/public/{link['token']}"
        return self

    def week(self, *calls, name="Week 1"):
        with self.session() as db:
            return schedules.create_schedule(db, self.terminal, name, calls).id

    def change(self, week, *calls):
        with self.session() as db:
            version = schedules.get_schedule(db, week).version
            file = {"warnings": (), "read_options": {}, "upload": schedules.Upload("new.csv", b"")}
            schedules.replace_calls(db, week, calls, version=version, **file)

    def plan(self, week, route="runs", **options):
        address = f"/api/v1/schedules/{week}/{route}"
        run = ok(self.client.post(address, json={"seconds": 60} | options), 202).json()["id"]
        self.work()
        # Beside a live server, its worker may have been first.
        eventually(lambda: self.client.get(f"/api/v1/runs/{run}").json()["finished_at"])
        ended = self.client.get(f"/api/v1/runs/{run}").json()
        assert ended["status"] == "done", ended["error"]
        return run

    def replan(self, week, now_h=None, **options):
        now = None if now_h is None else at(now_h).isoformat()
        return self.plan(week, "replans", now=now, **options)

    def planned(self, run):
        plan = self.client.get(f"/api/v1/runs/{run}/plans/integrated").json()
        return {call["vessel"]: call for call in plan["calls"]}

    def review(self, run):
        return ok(self.client.get(f"/api/v1/runs/{run}/plans/integrated/review")).json()

    def withdraw(self, week):
        address = f"/api/v1/schedules/{week}"
        newest = self.client.get(f"{address}/revisions").json()[0]["number"]
        ok(self.client.post(f"{address}/withdraw", json={"replaces": newest}), 201)

    def edit_terminal(self, definition, status=200, **params):
        address = f"/api/v1/terminals/{self.terminal}"
        params["version"] = self.client.get(address).json()["version"]
        body = definition.model_dump(mode="json")
        return ok(self.client.put(address, json=body, params=params), status).json()

    def publish(self, run, status=201, **body):
        address = f"/api/v1/runs/{run}/plans/integrated/publish"
        return ok(self.client.post(address, json=body), status).json()

    def published(self, *calls, name="Week 1"):
        week = self.week(*calls, name=name)
        self.publish(self.plan(week))
        return week

    def windows(self):
        listed = ok(self.client.get(f"{self.public}/windows.json")).json()["windows"]
        assert len({window["uid"] for window in listed}) == len(listed)
        return listed

    def hours(self):
        """The public windows: vessel, opening, cut-off, status and sequence."""
        return [
            (
                w["vessel"],
                hour_of(w["receiving_opens"]),
                hour_of(w["cut_off"]),
                w["status"],
                w["sequence"],
            )
            for w in self.windows()
        ]

    def events(self):
        feed = Calendar.from_ical(ok(self.client.get(f"{self.public}/windows.ics")).content)
        return {str(event["uid"]): event for event in feed.walk("vevent")}

    def rows(self, address):
        return list(csv.DictReader(io.StringIO(ok(self.client.get(address)).text)))

    def draft(self, run):
        return ok(self.client.post(f"/runs/{run}/plans/integrated/draft")).url.path

    def edit(self, draft, vessel, **typed):
        """Send a call's editor back, with these fields changed."""
        page = self.client.get(draft, params={"call": f"{vessel}||1"})
        return self.client.post(f"{draft}/edit", data=form_at(page, f"{draft}/edit") | typed)

    def press(self, address, action, **typed):
        """Send the form with this action, on the page at `address`."""
        return self.client.post(action, data=form_at(self.client.get(address), action) | typed)

    def drafted(self, draft):
        with self.session() as db:
            (step,) = drafts.last_steps(db, drafts.get_draft(db, int(draft.rsplit("/")[-1])))
            return {call.vessel: call for call in step.plan.calls}


def form_at(page, action):
    start = page.text.rindex("<form", 0, page.text.index(f'action="{action}"'))
    values = form_values(type("Part", (), {"text": page.text[start:].split("</form>")[0]}))
    return {name: "" if value == "on" else value for name, value in values.items()}
