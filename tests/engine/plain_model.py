"""docs/programmer/model.md in plain Python, sharing nothing with the engine but the input types."""

import math
from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from functools import cache

from scipy.optimize import brentq
from scipy.special import betainc

from tests.engine.plain_quay import EPS, PlainQuay

DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


@dataclass(frozen=True)
class Outcome:
    vessel_hours: float
    truck_wait_hours: float
    objective: float
    broken: set
    departures: dict


@cache
def queue_after(trucks, lanes, rate, erlang_k):
    def steady(busy):
        offered = busy * lanes
        top = offered**lanes / math.factorial(lanes) / (1 - busy)
        waits = top / (top + sum(offered**n / math.factorial(n) for n in range(lanes)))
        root = math.sqrt(4 + 5 * lanes) - 2
        extra = (1 - 1 / erlang_k) * (1 - busy) * (lanes - 1) * root / (32 * busy * lanes)
        return waits * busy / (1 - busy) * ((1 + 1 / erlang_k) / 2 + extra)

    if trucks < 1e-9:
        return 0.0
    busy = brentq(lambda b: steady(b) + lanes * rate * b - trucks, 1e-15, 1 - 1e-13, xtol=1e-15)
    return max(0.0, trucks - lanes * rate * busy)


@cache
def pattern(shape, hours):
    return [betainc(*shape, (u + 1) / hours) - betainc(*shape, u / hours) for u in range(hours)]


class PlainModel:
    """`orders` maps a berth's name to its calls, `zones` a call to TEU by zone, and `windows` a
    call to its two hours. Calls are their numbers in the problem. `places` gives a call at a quay
    its position and its cranes."""

    def __init__(self, problem):
        self.problem, self.calls, self.terminal = problem, problem.calls, problem.terminal
        self.rules, self.gate = self.terminal.rules, self.terminal.gate
        self.repeating = problem.horizon == "repeating"
        self.berths = {berth.name: berth for berth in self.terminal.berths}
        self.zones = {zone.name: zone for zone in self.terminal.zones}
        self.lanes, self.hour = cache(self._lanes), cache(self._hour)
        self.not_before, self.pinned_closes, self.places = {}, {}, {}
        self.clock, self.other_trucks = cache(self._clock), cache(self._other_trucks)
        self.queue, self.shares = cache(self._queue), cache(self._shares)
        self.capacity, self.week_is_full = cache(self._capacity), cache(self._week_is_full)
        self.quay = PlainQuay(self)

    def _hour(self, moment):
        aware = moment if moment.tzinfo else moment.replace(tzinfo=self.terminal.tz)
        return (aware.timestamp() - self.problem.start.timestamp()) / 3600

    def _clock(self, hour):
        hour = hour % 168 if self.repeating else hour
        return datetime.fromtimestamp(
            self.problem.start.timestamp() + 3600 * hour, self.terminal.tz
        )

    def popularity(self, hour):
        weights, clock = self.gate.popularity or [1], self.clock(hour)
        return weights[(24 * clock.weekday() + clock.hour) % len(weights)]

    def _other_trucks(self, hour):
        if not (self.gate.other_trucks_per_week and self.lanes(hour)):
            return 0
        weights = self.gate.popularity or [1]
        week = sum(weights[h % len(weights)] for h, n in enumerate(self.gate.weekly_lanes()) if n)
        return self.gate.other_trucks_per_week * self.popularity(hour) / week

    def _shares(self, opens, closes):
        hours = [hour for hour in range(opens, closes) if self.lanes(hour)]
        plain = zip(hours, pattern(self.rules.arrival_shape, len(hours)), strict=True)
        weighted = {hour: share * self.popularity(hour) for hour, share in plain}
        whole = sum(weighted.values())
        return {hour: share / whole for hour, share in weighted.items()}

    def listed(self, hours, hour):
        return not hours or self.clock(hour).hour in hours

    def latest_close(self, planned):
        hour = math.floor(planned - self.rules.cutoff_lead_h + EPS)
        while not self.listed(self.rules.cutoff_hours, hour):
            hour -= 1
        return hour

    def _lanes(self, hour):
        hour = hour % 168 if self.repeating else hour
        if any(self.hour(p.start) <= hour < self.hour(p.end) for p in self.gate.closed):
            return 0
        clock = self.clock(hour)
        today, yesterday = DAYS[clock.weekday()], DAYS[clock.weekday() - 1]
        lanes = self.gate.lanes
        for shift in self.gate.shifts:
            if shift.start < shift.end:
                applies = today in shift.days and shift.start <= clock.hour < shift.end
            else:
                applies = (today in shift.days and clock.hour >= shift.start) or (
                    yesterday in shift.days and clock.hour < shift.end
                )
            lanes = shift.lanes if applies else lanes
        return lanes

    def _capacity(self, hour):
        lanes = self.lanes(hour) or self.gate.overtime_h * self.lanes(hour - 1)
        return lanes * self.gate.trucks_per_lane_h

    def trucks(self, index):
        call = self.calls[index]
        share = self.rules.truck_share if call.truck_share is None else call.truck_share
        return call.load_teu * share / self.rules.teu_per_truck

    def _queue(self, pairs):
        """The queue at the end of each hour, and the waiting that the windows' trucks add."""
        windows, arrivals = dict(pairs), Counter()
        for index, window in windows.items():
            for hour, share in self.shares(*window).items():
                arrivals[hour % 168 if self.repeating else hour] += self.trucks(index) * share
        ends, lines, waiting = {}, (0.0, 0.0), 0.0

        def served(hour, trucks):
            gate, trucks = self.gate, trucks + self.other_trucks(hour)
            if self.lanes(hour) and gate.queue == "stochastic":
                return queue_after(trucks, self.lanes(hour), gate.trucks_per_lane_h, gate.erlang_k)
            return max(0.0, trucks - self.capacity(hour))

        def run(hour):
            nonlocal lines, waiting
            if not (any(lines) or hour in arrivals or self.gate.other_trucks_per_week):
                ends[hour] = 0.0
                return
            before, lines = lines, (served(hour, lines[0] + arrivals[hour]), served(hour, lines[1]))
            ends[hour] = lines[0]
            waiting += (before[0] + lines[0] - before[1] - lines[1]) / 2

        if self.repeating:
            for hour in [*range(168), *range(168)]:
                waiting = 0.0 if hour == 0 else waiting
                run(hour)
        elif windows:
            hour = min(opens for opens, _ in windows.values()) - 168 * bool(
                self.gate.other_trucks_per_week
            )
            while (
                hour <= max(closes for _, closes in windows.values()) or lines[0] - lines[1] >= 1e-6
            ):
                run(hour)
                hour += 1
        return ends, waiting

    def ready(self, index, closes, ends):
        line = ends.get((closes - 1) % 168 if self.repeating else closes - 1, 0)
        if line < 1 or not self.trucks(index):
            return closes
        hour = closes
        while line > self.capacity(hour) + EPS:
            line -= self.capacity(hour)
            hour += 1
        return hour + line / self.capacity(hour)

    def window_is_legal(self, index, opens, closes):
        lanes = [self.lanes(hour) for hour in range(opens, closes)]
        return (
            sum(map(bool, lanes)) >= self.rules.min_window_h
            and sum(lanes) * self.gate.trucks_per_lane_h >= self.trucks(index) - 1e-7
            and closes - opens <= (self.rules.max_window_h or math.inf)
        )

    def takes(self, index, name):
        call, berth = self.calls[index], self.berths[name]
        return (
            name in (call.allowed_berths or [name])
            and (call.loa_m or 0) <= (berth.max_loa_m or math.inf)
            and (call.draft_m or 0) <= (berth.max_draft_m or math.inf)
            and self.quay.length(index) <= (berth.length_m or math.inf)
        )

    def price(self, orders, zones, windows, planned=None):
        rules, broken = self.rules, set()
        planned = planned or self.quay.times(orders, zones).starts
        ends, waiting = self.queue(tuple(windows.items()))
        ready = {index: self.ready(index, closes, ends) for index, (_, closes) in windows.items()}
        _, departures, unsettled = self.quay.times(orders, zones, ready, planned)

        for berth, order in orders.items():
            if not all(self.takes(i, berth) and self.quay.fits(i, berth) for i in order):
                broken.add("berth")
        if unsettled:
            broken.add("berth_week")
        for index, call in enumerate(self.calls):
            if self.quay.passes(index, departures[index] - 1e-7) is None:
                broken.add("tide")
            if call.latest_departure and departures[index] > self.hour(call.latest_departure) + EPS:
                broken.add("latest_departure")
        held = Counter()
        for index, (opens, closes) in windows.items():
            pinned = index in self.pinned_closes
            early = math.floor(planned[index] - rules.cutoff_lead_h + EPS) - closes
            leaves = math.ceil(departures[index] - EPS)
            if not pinned:
                early = self.latest_close(planned[index]) - closes
                if early > rules.cutoff_slack_h or not self.listed(rules.cutoff_hours, closes):
                    broken.add("cutoff")
                if not self.listed(rules.opening_hours, opens):
                    broken.add("window")
            if early < 0:
                broken.add("cutoff")
            if not self.window_is_legal(index, opens, closes):
                broken.add("window")
            if leaves - opens > rules.max_stay_h and not pinned:
                broken.add("stay")
            if len(zones[index]) > rules.max_zones_per_call:
                broken.add("yard")
            there, shares = 0, self.shares(opens, closes)
            for hour in range(opens, leaves):
                there += shares.get(hour, 0)
                there = there if rules.yard_fill == "gradual" and hour < closes else 1
                for zone, teu in zones[index].items():
                    held[zone, hour % 168 if self.repeating else hour] += teu * there
        if any(teu > self.zones[zone].capacity_teu + 1.1e-3 for (zone, _), teu in held.items()):
            broken.add("yard")
        if self.repeating and self.week_is_full():
            broken.add("gate_week")

        hours = sum(
            call.priority * (departures[index] - self.hour(call.eta))
            for index, call in enumerate(self.calls)
        )
        objective = hours + rules.truck_hour_weight * waiting + self.long_waits(departures)
        return Outcome(hours, waiting, objective, broken, departures)

    def _week_is_full(self):
        trucks = sum(map(self.trucks, range(len(self.calls))))
        trucks += sum(map(self.other_trucks, range(168)))
        return trucks >= sum(map(self.capacity, range(168)))

    def long_waits(self, departures):
        patience, cost = self.rules.patience_h, 0
        for index, call in enumerate(self.calls) if patience else ():
            berths = [name for name in self.berths if self.takes(index, name)] or self.berths
            quickest = min(self.quay.handling(index, name, None, None) for name in berths)
            delay = departures[index] - self.hour(call.eta) - quickest
            cost += call.priority * max(0, delay - patience) ** 2 / patience
        return cost

    def price_plan(self, plan):
        orders, zones, windows = {berth: [] for berth in self.berths}, {}, {}
        self.not_before, self.pinned_closes, self.places = {}, {}, {}
        for call in sorted(plan.calls, key=lambda call: call.order):
            index = self.problem.keys.index(call.key)
            orders[call.berth].append(index)
            if call.position_m is not None:
                self.places[index] = (call.position_m, call.cranes or 0)
            if call.not_before:
                self.not_before[index] = self.hour(call.not_before)
            if call.zone:
                zones[index] = {part.zone: part.teu for part in call.zones} or {
                    call.zone: call.load_teu
                }
                windows[index] = tuple(
                    round(self.hour(moment)) for moment in (call.window_opens, call.window_closes)
                )
                if "window" in call.pinned:
                    self.pinned_closes[index] = windows[index][1]
        return self.price(orders, zones, windows)
