"""For each call, a line on why it waits or lies where it does."""

import math
from collections.abc import Collection, Iterator
from datetime import datetime, timedelta

from planner.explain.wording import duration, figure, listing, when
from planner.model.pins import NO_PIN
from planner.model.plan import Plan, PlannedCall, berth_orders
from planner.model.problem import WEEK_H, Problem
from planner.model.terminal import Berth, Zone
from planner.pricing.quay.handling import Handling, working_hours
from planner.pricing.quay.limits import refusal

# Shorter waits are not worth a word, and times this close are one time.
NOTABLE_H, SAME_H = 0.05, 0.001


def why_lines(
    problem: Problem, plan: Plan, berthed: Collection[str] = (), only: str | None = None
) -> dict[str, str]:
    """By call key: for every call, or `only` for this one."""
    reasons = _Reasons(problem, plan, set(berthed))
    return {
        call.key: " ".join(reasons.of(call, order[place - 1] if place else None))
        for order in reasons.orders.values()
        for place, call in enumerate(order)
        if only in (None, call.key)
    }


class _Reasons:
    def __init__(self, problem: Problem, plan: Plan, berthed: set[str]) -> None:
        self.berthed, self.handling = berthed, Handling(problem)
        self.problem, self.plan, self.terminal = problem, plan, problem.terminal
        self.calls = dict(zip(problem.keys, problem.calls, strict=True))
        self.berths = {berth.name: berth for berth in self.terminal.berths}
        self.orders = dict(berth_orders(plan.calls))
        self.blocks = {name: list(self._blocks(berth)) for name, berth in self.berths.items()}

    def of(self, call: PlannedCall, ahead: PlannedCall | None) -> Iterator[str]:
        if call.key in self.berthed:
            yield f"Has berthed at {call.berth}, and stays."
            return
        if (waits := _hours(call.eta, call.planned_berthing)) >= NOTABLE_H:
            yield f"Waits {duration(waits)} {self._wait(call, ahead)}."
        elif _hours(call.eta, call.work_starts) < NOTABLE_H:
            yield "Berths on arrival."
        if (delay := _hours(call.planned_berthing, call.work_starts)) >= NOTABLE_H:
            yield f"Starts {duration(delay)} late: {self._delay(call, ahead)}."
        yield from self._berth(call, waits >= NOTABLE_H)
        yield from self._zone(call)

    def _wait(self, call: PlannedCall, ahead: PlannedCall | None) -> str:
        berthing, lead_h = call.planned_berthing, self.terminal.rules.cutoff_lead_h
        if ahead and _same(ahead.planned_berthing + _stay(ahead), berthing):
            return f"behind {ahead.label} at {call.berth}"
        if block := self._block_ending(call.berth, berthing):
            return block
        closes = call.window_closes if "window" in call.pinned else None
        if closes and _same(closes + timedelta(hours=lead_h), berthing):
            promise = self.problem.pins.get(call.key, NO_PIN).promise
            kind = "published" if promise and promise.window[1] == closes else "pinned"
            return f"for its {kind} window, which closes {self._when(closes)}"
        if call.not_before and _same(call.not_before, berthing):
            pin = self.problem.pins.get(call.key, NO_PIN)
            if pin.opens_from and pin.not_before != call.not_before:
                return f"to leave time for a window that opens after {self._when(pin.opens_from)}"
            return f"because it could not berth before {self._when(berthing)}"
        if self.problem.repeating:
            last = ahead or self.orders[call.berth][-1]
            return f"behind {last.label}{'' if ahead else ' of the week before'} at {call.berth}"
        return f"for {call.berth}"

    def _delay(self, call: PlannedCall, ahead: PlannedCall | None) -> str:
        if ahead and _same(ahead.departure, call.work_starts):
            return f"the gate has delayed {ahead.label}, ahead of it"
        ready, closes = call.cargo_ready, call.window_closes
        block = self._block_ending(call.berth, call.work_starts)
        if ready and closes and _hours(call.planned_berthing, ready) > SAME_H:
            queue = self._series(self.plan.profile.queue, closes - timedelta(hours=1), closes)
            cause = (
                f"{max(queue):,.0f} trucks are in line at its cut-off"
                if max(queue, default=0) >= 1
                else f"its window closes only on {self._when(closes)}"
            )
        elif ahead:
            cause = f"the gate has delayed {ahead.label}, ahead of it"
        else:
            cause = "the gate has delayed the last ship of the week before"
        return f"{cause}, and it then waits {block}" if block else cause

    def _berth(self, call: PlannedCall, waits: bool) -> Iterator[str]:
        ship, here = self.calls[call.key], self.berths[call.berth]
        others = [one for one in self.berths.values() if one is not here]
        usable = [berth for berth in others if not refusal(ship, berth)]
        if "berth" in call.pinned:
            yield f"{call.berth} is pinned."
        elif others and not usable:
            yield f"Only {call.berth} takes it: {refusal(ship, others[0])}."
        elif usable:
            hours = working_hours(ship, here)
            quicker = [one for one in usable if working_hours(ship, one) < hours - NOTABLE_H]
            rivals = sorted(usable if waits else quicker, key=lambda one: working_hours(ship, one))
            users = {berth.name: self._user(berth, call) for berth in rivals}
            taken = [f"{name} {user}" for name, user in users.items() if user]
            if len(taken) == len(users) > 2:
                yield f"Every {'other' if waits else 'quicker'} berth that takes it is in use."
            elif taken:
                yield f"{'' if waits else 'The quicker '}{listing(taken[:2])}."

    def _user(self, berth: Berth, call: PlannedCall) -> str | None:
        """What has `berth` at some time in the stay that `call` would have there on arrival."""
        begins, ends = call.eta, call.eta + _stay(call)
        for first, last, _, state in self.blocks[berth.name]:
            if first < ends and last > begins:
                return state
        for other in self.orders.get(berth.name, ()):
            if other.work_starts < ends and other.departure > begins:
                return f"has {other.label}"
        return None

    def _zone(self, call: PlannedCall) -> Iterator[str]:
        zones = sorted(self.terminal.zones, key=lambda zone: zone.distance_m[call.berth])
        here = next((zone for zone in zones if zone.name == call.zone), None)
        if here is None or here.distance_m[call.berth] == zones[0].distance_m[call.berth]:
            return
        nearest, pin = zones[0], self.problem.pins.get(call.key, NO_PIN)
        ship, hours = self.calls[call.key], self.handling.hours
        extra_h = hours(ship, call.berth, here.name) - hours(ship, call.berth)
        if "zone" not in call.pinned and (full := self._lack_of_room(nearest, call)):
            cause = full
        elif pin.promise and pin.promise.zone == here.name:
            cause = "that is its published zone"
        elif "zone" in call.pinned:
            cause = "that zone is pinned"
        else:
            cause = f"{nearest.name} is nearer, and has room"
        yield f"Loads {duration(extra_h)} longer from zone {here.name}: {cause}."

    def _lack_of_room(self, zone: Zone, call: PlannedCall) -> str | None:
        assert call.window_opens
        held = self._series(
            self.plan.profile.yard_teu[zone.name], call.window_opens, call.departure
        )
        free = max(0.0, zone.capacity_teu - max(held, default=0))
        if free >= call.load_teu:
            return None
        if zone.capacity_teu < call.load_teu:
            return f"{zone.name} holds only {figure(zone.capacity_teu)} TEU"
        room = f"{free:,.0f} TEU free for its {call.load_teu:,.0f}"
        return f"{zone.name} is full, with {room}"

    def _blocks(self, berth: Berth) -> Iterator[tuple[datetime, datetime, str, str]]:
        """When the berth is not to be had: what a ship then waits for, and the berth's state."""
        for period in berth.unavailable:
            begins, ends = self.terminal.local(period.start), self.terminal.local(period.end)
            closure = f"from {self._when(begins)} to {self._when(ends)}"
            yield begins, ends, f"for the closure of {berth.name} {closure}", "is closed"
        for one in self.problem.bookings:
            if one.berth == berth.name:
                waits = f"behind {one.label} at {berth.name}"
                yield one.work_starts, one.departure, waits, f"has {one.label}"

    def _block_ending(self, berth: str, moment: datetime) -> str | None:
        for _, ends, waits, _ in self.blocks[berth]:
            gap_h = _hours(ends, moment)
            if abs(math.remainder(gap_h, WEEK_H) if self.problem.repeating else gap_h) < SAME_H:
                return waits
        return None

    def _series(self, values: tuple[float, ...], begins: datetime, ends: datetime) -> list[float]:
        hours = range(math.floor(self.problem.hour(begins)), math.ceil(self.problem.hour(ends)))
        if self.problem.repeating:
            return [values[hour % WEEK_H] for hour in hours]
        first = self.plan.profile.first_hour
        return list(values[max(0, hours.start - first) : max(0, hours.stop - first)])

    def _when(self, moment: datetime) -> str:
        return when(self.problem, self.problem.hour(moment))


def _hours(begins: datetime, ends: datetime) -> float:
    return (ends - begins).total_seconds() / 3600


def _same(one: datetime, other: datetime) -> bool:
    return abs(_hours(one, other)) < SAME_H


def _stay(call: PlannedCall) -> timedelta:
    return call.departure - call.work_starts
