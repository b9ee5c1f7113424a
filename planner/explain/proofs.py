"""Reasons why no plan at all can be feasible. Each is a proof, whatever the search finds."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from planner.explain.wording import figure, listing, when
from planner.model.plan import Breach, Rule
from planner.model.problem import WEEK_H, Problem
from planner.pricing.quay.closures import first_gap
from planner.pricing.quay.limits import refusal
from planner.pricing.tables import FIRM_PROMISE, NONE, ROUNDING, Tables
from planner.pricing.yard.stock import leaving_hour, times_held


def find_proofs(problem: Problem, tables: Tables) -> list[Breach]:
    return list(_Prover(problem, tables).proofs())


class _Prover:
    def __init__(self, problem: Problem, tables: Tables) -> None:
        self.problem, self.tables = problem, tables
        self.terminal, self.rules = problem.terminal, problem.terminal.rules
        handling = tables.mooring_h + tables.work
        pinned = tables.calls["pinned_berth"][:, None]
        self.wanted = (pinned == NONE) | (pinned == np.arange(len(tables.berths)))
        usable = self.wanted & tables.allowed
        usable &= handling <= tables.berths["longest_gap"] + ROUNDING
        self.handling = np.where(usable, handling, math.inf)
        self.quickest = self.handling.min(axis=1)
        self.best_window = cache(self._best_window)

    def proofs(self) -> Iterator[Breach]:
        for index, row in enumerate(self.tables.calls):
            if math.isinf(self.quickest[index]):
                yield self._no_berth(index)
                continue
            yield from self._deadline(index)
            if row["load"]:
                yield from self._no_zone(index)
                if not row["promise"]:
                    yield from self._no_window(index)
        yield from self._same_place()
        yield from self._pinned_yard()
        if self.problem.repeating:
            yield from self._gate_week()
            if np.isfinite(self.quickest).all():
                yield from self._quay_week()
                yield from self._yard_week()

    def _proof(self, rule: Rule, message: str, cure: str, *calls: int) -> Breach:
        keys = tuple(self.problem.keys[index] for index in calls)
        return Breach(rule=rule, message=message, cure=cure, proved=True, calls=keys)

    def _no_berth(self, index: int) -> Breach:
        call = self.problem.calls[index]
        reasons = [
            refusal(call, berth) or f"its stay does not fit between {berth.name}'s closures"
            for berth, wanted in zip(self.terminal.berths, self.wanted[index], strict=True)
            if wanted
        ]
        if self.tables.calls["pinned_berth"][index] != NONE:
            message = f"{call.label} is pinned to a berth that cannot take it: {reasons[0]}."
            return self._proof("berth", message, "Release its berth.", index)
        return self._proof(
            "berth",
            f"No berth takes {call.label}: {'; '.join(reasons[:4])}"
            f"{', and so on' if len(reasons) > 4 else ''}.",
            "Correct its length, draft or allowed berths, or the berths' limits.",
            index,
        )

    def _deadline(self, index: int) -> Iterator[Breach]:
        row = self.tables.calls[index]
        if math.isinf(row["latest_departure"]):
            return
        releases = {FIRM_PROMISE: [row["kept_release"]]}.get(
            row["promise"], [row["release"], row["kept_release"]]
        )
        soonest = min(
            first_gap(self.tables.closures[berth, :count].tolist(), min(releases), hours) + hours
            for berth, (count, hours) in enumerate(
                zip(self.tables.berths["closures"], self.handling[index], strict=True)
            )
            if hours < math.inf
        )
        if soonest > row["latest_departure"] + ROUNDING:
            yield self._proof(
                "latest_departure",
                f"{self.problem.calls[index].label} must leave by "
                f"{when(self.problem, row['latest_departure'])}, but even with the quay to itself "
                f"it is not done until {when(self.problem, soonest)}.",
                "Allow it to leave later, or give it less work.",
                index,
            )

    def _no_zone(self, index: int) -> Iterator[Breach]:
        call, pinned = self.problem.calls[index], self.tables.calls["pinned_zone"][index]
        zones = self.terminal.zones if pinned == NONE else [self.terminal.zones[pinned]]
        zone = max(zones, key=lambda zone: zone.capacity_teu)
        if call.load_teu > zone.capacity_teu + 1e-5:
            yield self._proof(
                "yard",
                f"{call.label} loads {figure(call.load_teu)} TEU, and "
                f"{'the largest' if pinned == NONE else 'its pinned'} zone, {zone.name}, holds "
                f"{figure(zone.capacity_teu)}.",
                "Merge zones into one that holds the whole load."
                if pinned == NONE
                else "Release its zone.",
                index,
            )

    def _no_window(self, index: int) -> Iterator[Breach]:
        label, trucks = self.problem.calls[index].label, self.problem.trucks[index]
        alongside = math.ceil(self.quickest[index] + self.rules.cutoff_lead_h - 2 * ROUNDING)
        longest = min(self.tables.max_window_h, self.rules.max_stay_h - alongside)
        by_stay = longest < self.tables.max_window_h
        limit = "max_stay_h" if by_stay else "max_window_h"
        hours, served = self.best_window(max(longest, 0))
        if longest < 0 or hours < self.rules.min_window_h:
            lack = f"is open for at most {hours} h, and min_window_h is {self.rules.min_window_h} h"
        elif served < trucks - 1e-6:
            lack = f"serves at most {figure(served)} of its {figure(trucks)} trucks"
        else:
            return
        yield self._proof(
            "stay" if by_stay else "window",
            f"{label} can have no legal window: {limit} ({getattr(self.rules, limit)} h) leaves it "
            f"{max(longest, 0)} h, in which the gate {lack}.",
            f"Raise {limit}, or give the gate more hours or lanes.",
            index,
        )

    def _best_window(self, length: int) -> tuple[int, float]:
        """The most open hours, and the most trucks, of any `length` hours on end."""
        ordinals = self.tables.ordinals
        first, end = ordinals[: len(ordinals) - length], ordinals[length:]
        hours = int((end - first).max())
        served = (self.tables.capacity_before[end] - self.tables.capacity_before[first]).max()
        return hours, float(served)

    def _same_place(self) -> Iterator[Breach]:
        places: dict[tuple[int, int], list[int]] = {}
        for index, row in enumerate(self.tables.calls):
            if row["pinned_place"] != NONE:
                places.setdefault((row["pinned_berth"], row["pinned_place"]), []).append(index)
        for (berth, place), calls in places.items():
            if len(calls) > 1:
                yield self._proof(
                    "pin",
                    f"{listing([self.problem.calls[index].label for index in calls])} are all "
                    f"pinned as call {place + 1} at {self.terminal.berths[berth].name}.",
                    "Release the order of all but one.",
                    *calls,
                )

    def _pinned_yard(self) -> Iterator[Breach]:
        calls, tables = self.tables.calls, self.tables
        for number, zone in enumerate(self.terminal.zones):
            pinned = (calls["promise"] == FIRM_PROMISE) & (calls["pinned_zone"] == number)
            there = np.flatnonzero(pinned & np.isfinite(self.quickest))
            opens = calls["promised_opens"][there]
            leaves = leaving_hour(calls["kept_release"][there] + self.quickest[there])
            for hour in opens.tolist():
                slot = hour % WEEK_H if tables.repeating else hour - tables.first_hour
                together = there[times_held(opens, leaves, hour, False) > 0].tolist()
                excess = calls["load"][together].sum() - tables.room[number, slot]
                if excess > 0:
                    names = listing([self.problem.calls[index].label for index in together])
                    yield self._proof(
                        "yard",
                        f"The pinned windows of {names} overfill zone {zone.name} by "
                        f"{figure(excess)} TEU from {when(self.problem, hour)}.",
                        "Release the window or the zone of one of them.",
                        *together,
                    ).model_copy(update={"zone": zone.name})
                    break

    def _gate_week(self) -> Iterator[Breach]:
        trucks, capacity = sum(self.problem.trucks), self.tables.slots_capacity
        if trucks >= capacity - 1e-7:
            rate = self.terminal.gate.trucks_per_lane_h
            yield self._proof(
                "gate_week",
                f"The week brings {trucks:,.0f} export trucks; the gate serves {capacity:,.0f}.",
                f"Raise trucks_per_lane_h from {rate:g} to at least "
                f"{math.floor(rate * trucks / capacity * 10 + 1 + 1e-7) / 10:g}, or add lanes or "
                "shifts.",
            )

    def _quay_week(self) -> Iterator[Breach]:
        """Calls that can use only some set of berths must fit in those berths' week."""
        closed = np.diff(self.tables.closures.clip(0, WEEK_H), axis=2).sum(axis=(1, 2))
        usable = np.isfinite(self.handling)
        for berths in np.unique([*usable, usable.any(axis=0)], axis=0):
            bound_to_them = ~usable[:, ~berths].any(axis=1)
            needed, offered = self.quickest[bound_to_them].sum(), (WEEK_H - closed)[berths].sum()
            if needed > offered + 1e-6:
                names = [self.terminal.berths[berth].name for berth in np.flatnonzero(berths)]
                yield self._proof(
                    "berth_week",
                    f"The week's calls need at least {figure(needed)} h at {listing(names)}, "
                    f"which can give {figure(offered)} h.",
                    "Move calls to another week, or raise the berths' teu_per_h.",
                )
                return

    def _yard_week(self) -> Iterator[Breach]:
        calls = self.tables.calls
        stays = (
            calls["least_hours"] * (calls["trucks"] > 0) + self.rules.cutoff_lead_h + self.quickest
        )
        stays += self.rules.min_window_h * (calls["trucks"] == 0)
        needed = float(calls["load"] @ stays) / WEEK_H
        capacity = sum(zone.capacity_teu for zone in self.terminal.zones)
        if needed > capacity + 1e-6:
            yield self._proof(
                "yard",
                f"Even with the shortest windows the week's exports fill {figure(needed)} TEU on "
                f"average; the zones hold {figure(capacity)}.",
                "Give exports more of the yard, or lower min_window_h or cutoff_lead_h.",
            )
