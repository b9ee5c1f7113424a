"""Whatever a planner does, in whatever order, what stands published makes sense.

The test knows which real call each row of a file is: a call's discharge is its number.
For a longer search, set QUAYGATE_TEST_EXAMPLES.
"""

import os
from collections import Counter
from datetime import UTC, timedelta
from itertools import combinations, count

import hypothesis
import hypothesis.strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from app.publishing.queries.revisions import published_calls
from app.terminals.renames import Renames, places, zones
from planner import Terminal
from tests.engine.problems import terminal
from tests.publishing.desk import at, ship
from tests.support import searches

EXAMPLES = int(os.environ.get("QUAYGATE_TEST_EXAMPLES", "2"))
SHIPS = (("Alder Bay", "ALDER\u00a0BAY"), ("S\u00e9te", "Se\u0301te"), ("Elm Cape", "Elm  Cape"))
WEEKS = 3
BERTHS = terminal(berths=2, zones=(1500, 1500), rules={"max_window_h": 12})
ONE_QUAY = Terminal.model_validate(
    BERTHS.model_dump()
    | {
        "berths": [{"name": "B1", "teu_per_h": 100, "length_m": 450}],
        "zones": [
            zone.model_dump() | {"distance_m": {"B1": 100}, "opposite_m": {"B1": 225}}
            for zone in BERTHS.zones
        ],
    }
)

# Each ship calls weekly. A row has her number, the week, how late she is, her load and a spelling.
rows = st.tuples(
    st.integers(0, len(SHIPS) - 1),
    st.sampled_from([0, 0, 0, 1]),
    st.sampled_from([0, 0, 2, 9, 20]),
    st.sampled_from([300, 600, 0]),
    st.integers(0, 3),
)
files = st.lists(rows, min_size=1, max_size=4, unique_by=lambda row: row[:2])
any_one = st.integers(0, 5)


def calls_in(week, file):
    def call(number, later, late_h, load, spelling):
        its_week = week + later
        voyage = ("", f"V.{its_week + 1}0S", f"{its_week + 1}0S", "TBA")[spelling]
        eta_h, real = 168 * its_week + 10 + number + late_h, 100 + 10 * its_week + number
        return ship(SHIPS[number][spelling % 2], eta_h, load, real, voyage=voyage, loa_m=200)

    return [call(*row) for row in file]


def overlap(one, other):
    return one[0] < other[1] and other[0] < one[1]


class Days(RuleBasedStateMachine):
    def __init__(self, desk, clock, done):
        super().__init__()
        self.desk, self.clock, self.done = desk, clock, done
        self.hour, self.names = -100, count()
        self.weeks, self.live, self.listed, self.runs = {}, set(), {}, []
        self.past, self.shown, self.expired = {}, set(), set()
        clock(self.hour)

    @initialize(site=st.sampled_from([BERTHS, ONE_QUAY]), file=files)
    def open_the_terminal(self, site, file):
        self.site = site
        self.desk.open_terminal(site)
        self.upload(0, file)

    @precondition(lambda self: len(self.weeks) < 4)
    @rule(week=st.integers(0, WEEKS - 1), file=files)
    def upload(self, week, file):
        # A week that is over before it is published is a trial, and has no past.
        week = max(week, (self.hour + 158) // 168)
        schedule = self.desk.week(*calls_in(week, file))
        self.weeks[schedule] = week
        self.publish_at_once(schedule, "runs")

    @rule(which=any_one, file=files)
    def update(self, which, file):
        schedule = self.pick(self.weeks, which)
        self.desk.change(schedule, *calls_in(self.weeks[schedule], file))
        self.publish_at_once(schedule, "replans" if schedule in self.live else "runs")

    @rule(which=any_one, afresh=st.booleans(), publish=st.booleans())
    def replan(self, which, afresh, publish):
        schedule = self.pick(self.weeks, which)
        route = "runs" if afresh or schedule not in self.live else "replans"
        if publish:
            self.publish_at_once(schedule, route)
        else:
            self.plan(schedule, route)

    @precondition(lambda self: self.runs)
    @rule(which=any_one)
    def publish_an_earlier_plan(self, which):
        self.publish(*self.pick(reversed(self.runs), which))

    @precondition(lambda self: self.live)
    @rule(which=any_one)
    def withdraw(self, which):
        schedule = self.pick(sorted(self.live), which)
        self.desk.withdraw(schedule)
        self.live.remove(schedule)

    @rule(which=any_one, zone=st.booleans())
    def rename(self, which, zone):
        name = {self.pick((zones if zone else places)(self.site), which): f"N{next(self.names)}"}
        renames = Renames({}, name) if zone else Renames(name, {})
        self.site = renames.applied(self.site)
        self.desk.edit_terminal(self.site)
        self.past = {uid: renames.applied(facts) for uid, facts in self.past.items()}

    @rule(most_h=st.sampled_from([6, 12, 24]), rate=st.sampled_from([60, 100]), less=st.booleans())
    def edit_the_terminal(self, most_h, rate, less):
        site = self.site.model_dump()
        site["rules"]["max_window_h"], site["berths"][0]["teu_per_h"] = most_h, rate
        gone = site["zones"][1]["name"] if less and site["zones"][1:] else None
        site["zones"] = [zone for zone in site["zones"] if zone["name"] != gone]
        to_come = (row for row in self.standing() if row.departure > self.now)
        in_use = gone and any(row.call.zone == gone for row in to_come)
        self.desk.edit_terminal(Terminal.model_validate(site), 422 if in_use else 200)
        if not in_use:
            self.site = Terminal.model_validate(site)

    @rule(hours=st.sampled_from([8, 40, 105, 125, 170]))
    def let_time_pass(self, hours):
        self.hour += hours
        self.clock(self.hour)

    @invariant()
    def no_two_ships_are_in_one_place(self):
        for one, other in combinations((row.call for row in self.standing()), 2):
            stays = [(c.work_starts + timedelta(seconds=2), c.departure) for c in (one, other)]
            hulls = [call.hull_m or (0, 1e9) for call in (one, other)]
            assert not (one.berth == other.berth and overlap(*stays) and overlap(*hulls))
        for row in self.standing():
            assert row.departure <= self.now or row.call.berth in places(self.site)

    @invariant()
    def each_real_call_has_one_window(self):
        standing = self.standing()
        real = Counter(row.call.discharge_teu for row in standing)
        assert set(real.values()) <= {1}
        for schedule in self.live:
            assert self.listed[schedule] <= real.keys()
        for row in standing:
            if row.departure > self.now:
                assert bool(row.window and not row.window.cancelled) == bool(row.call.trucks)

    @invariant()
    def the_past_never_changes(self):
        standing = {row.uid: row.call for row in self.standing()}
        facts = {"berth", "hull_m", "work_starts", "departure", "discharge_teu"}
        for uid, was in list(self.past.items()):
            call = standing[uid]
            # A later ETA says that she had not come after all.
            if call.eta > was.planned_berthing:
                del self.past[uid]
                continue
            window = {"window_opens", "window_closes", "zone"} if was.zone and call.zone else set()
            for name in facts | window:
                assert getattr(call, name) == getattr(was, name), name
        self.past |= {uid: call for uid, call in standing.items() if call.departure <= self.now}

    @invariant()
    def an_expired_or_withdrawn_week_has_no_effect(self):
        wanted = set().union(*(self.listed[schedule] for schedule in self.live))
        standing = self.standing()
        for row in standing:
            assert row.call.discharge_teu in wanted or row.call.planned_berthing <= self.now
        shown = {window["uid"] for window in self.desk.windows()}
        assert not shown & self.expired
        self.expired |= self.shown - shown
        self.shown = shown
        due = {row.uid for row in standing if row.window and row.departure > self.now}
        assert due <= shown

    @property
    def now(self):
        return at(self.hour).replace(tzinfo=UTC)

    def pick(self, things, which):
        things = list(things)
        return things[which % len(things)]

    def standing(self):
        with self.desk.session() as db:
            return [row for row in published_calls(db, self.desk.terminal) if not row.dropped]

    def plan(self, schedule, route):
        started = self.desk.client.post(f"/api/v1/schedules/{schedule}/{route}", json={})
        if started.status_code == 422 and "no calls to plan" in started.text:
            return False
        assert started.status_code == 202, started.text
        self.desk.work()
        self.runs.append((schedule, started.json()["id"]))
        return True

    def publish_at_once(self, schedule, route):
        if self.plan(schedule, route):
            answer = self.publish(*self.runs[-1])
            # A plan that was made this instant can be refused only for a rule that it breaks.
            assert answer.status_code == 201 or "breaks a rule" in answer.text, answer.text

    def publish(self, schedule, run):
        body = {"accept_overfull": zones(self.site)}
        answer = self.desk.client.post(f"/api/v1/runs/{run}/plans/integrated/publish", json=body)
        assert answer.status_code in (201, 409), answer.text
        self.done[answer.status_code] += 1
        if answer.status_code == 201:
            calls = self.desk.client.get(f"/api/v1/schedules/{schedule}").json()["calls"]
            self.listed[schedule] = {call["discharge_teu"] for call in calls}
            self.live.add(schedule)
            # Publishing a week again may bring it back.
            self.expired.clear()
        return answer


def test_what_stands_published_always_makes_sense(desk, clock, monkeypatch):
    monkeypatch.setattr(searches, "EVALUATIONS_PER_CALL", 500)
    done = Counter()
    settings = hypothesis.settings(
        max_examples=EXAMPLES,
        stateful_step_count=20,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
        phases=[hypothesis.Phase.generate],
    )

    run_state_machine_as_test(lambda: Days(desk, clock, done), settings=settings)

    assert done[201]
