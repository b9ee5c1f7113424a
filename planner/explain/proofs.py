"""Reasons why no plan at all can be feasible. Each is a proof, whatever the search finds."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from planner.explain.tide_words import tide_trouble
from planner.explain.wording import figure, listing, when
from planner.explain.yard_proofs import no_zone, pinned_yard, proof, yard_week
from planner.model.plan import Breach, Rule
from planner.model.problem import WEEK_H, Problem
from planner.pricing.gate.hours import other_trucks_between
from planner.pricing.quay.closures import first_gap
from planner.pricing.quay.limits import refusal
from planner.pricing.quay.table import whole_berth_closures
from planner.pricing.quay.tides import next_passable
from planner.pricing.tables import BERTHED, FIRM_PROMISE, NONE, ROUNDING, SAILED, Tables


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
        usable |= self.wanted & (tables.calls["phase"] >= BERTHED)[:, None]
        stays = tables.calls["set_stay"][:, None]
        handling = np.where(stays >= 0, stays, handling)
        self.handling = np.where(usable, handling, math.inf)
        self.quickest = self.handling.min(axis=1)
        self.closures = whole_berth_closures(tables)
        self.best_window = cache(self._best_window)

    def proofs(self) -> Iterator[Breach]:
        for index, row in enumerate(self.tables.calls):
            if row["phase"] == SAILED:
                continue
            if math.isinf(self.quickest[index]):
                yield self._no_berth(index)
                continue
            yield from self._pinned_position(index)
            yield from self._deadline(index)
            yield from self._no_tide(index)
            if row["load"]:
                yield from no_zone(self.problem, self.tables, index)
                if not row["promise"]:
                    yield from self._no_window(index)
        yield from self._same_place()
        yield from pinned_yard(self.problem, self.tables, self.quickest)
        if self.problem.repeating:
            yield from self._gate_week()
            if np.isfinite(self.quickest).all():
                yield from self._quay_week()
                yield from yard_week(self.problem, self.tables, self.quickest)

    def _proof(self, rule: Rule, message: str, cure: str, *calls: int) -> Breach:
        return proof(self.problem, rule, message, cure, *calls)

    def _no_berth(self, index: int) -> Breach:
        call = self.problem.calls[index]
        reasons = [
            refusal(call, berth, self.rules)
            or f"its stay does not fit between {berth.name}'s closures"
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

    def _pinned_position(self, index: int) -> Iterator[Breach]:
        row, call = self.tables.calls[index], self.problem.calls[index]
        if row["position_pinned"] and row["pinned_berth"] != NONE and row["phase"] < BERTHED:
            berth = self.terminal.berths[row["pinned_berth"]]
            if reason := refusal(call, berth, self.rules, float(row["pinned_position"])):
                message = f"{call.label} is pinned to a place that cannot take it: {reason}."
                yield self._proof("berth", message, "Release its berth.", index)

    def _soonest_departure(self, index: int) -> float:
        """With the quay to itself. Closures of only some metres are left aside."""
        row = self.tables.calls[index]
        release = row["kept_release"]
        if row["promise"] != FIRM_PROMISE:
            release = min(release, row["release"])
        tides = self.tables.tides[row["first_tide"] : row["end_tide"]]
        if row["phase"] < BERTHED:
            release = next_passable(tides, release)
        done = min(
            first_gap(closures, release, hours) + hours
            for closures, hours in zip(self.closures, self.handling[index], strict=True)
            if hours < math.inf
        )
        return next_passable(tides, done)

    def _no_tide(self, index: int) -> Iterator[Breach]:
        row = self.tables.calls[index]
        if row["tidal"]:
            soonest = self._soonest_departure(index)
            if soonest > self.tables.tides[row["end_tide"] - 1, 1] + ROUNDING:
                words = tide_trouble(self.problem, self.problem.calls[index], soonest)
                yield self._proof("tide", *words, index)

    def _deadline(self, index: int) -> Iterator[Breach]:
        row = self.tables.calls[index]
        if math.isinf(row["latest_departure"]):
            return
        if (soonest := self._soonest_departure(index)) > row["latest_departure"] + ROUNDING:
            yield self._proof(
                "latest_departure",
                f"{self.problem.calls[index].label} must leave by "
                f"{when(self.problem, row['latest_departure'])}, but even with the quay to itself "
                f"it is not done until {when(self.problem, soonest)}.",
                "Allow it to leave later, or give it less work.",
                index,
            )

    def _no_window(self, index: int) -> Iterator[Breach]:
        label, trucks = self.problem.calls[index].label, self.problem.trucks[index]
        alongside = math.ceil(self.quickest[index] + self.rules.cutoff_lead_h - 2 * ROUNDING)
        longest = min(self.tables.max_window_h, self.rules.max_stay_h - alongside)
        by_stay = longest < self.tables.max_window_h
        limit = "max_stay_h" if by_stay else "max_window_h"
        if by_stay and longest < max(self.rules.min_window_h, trucks > 0):
            yield self._no_time_for_a_window(index, alongside)
            return
        hours, served = self.best_window(max(longest, 0))
        if hours < self.rules.min_window_h:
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

    def _no_time_for_a_window(self, index: int, alongside: int) -> Breach:
        """Whatever the gate could serve."""
        row, lead_h = self.tables.calls[index], self.rules.cutoff_lead_h
        lead = f", after a cutoff_lead_h of {figure(lead_h)} h" if lead_h else ""
        # Wherever its close falls in the gate's week, this long a window serves its trucks.
        ends = np.arange(WEEK_H) + len(self.tables.ordinals) - WEEK_H
        last, before = self.tables.ordinals[ends], self.tables.capacity_before
        first = np.searchsorted(before, before[last] - row["trucks"] + 1e-7, "right") - 1
        opens = self.tables.open_hours[np.maximum(np.minimum(first, last - row["least_hours"]), 0)]
        window_h = int((self.tables.first_hour + ends - opens).max())
        return self._proof(
            "stay",
            f"{self.problem.calls[index].label} is worked for at least"
            f" {figure(self.quickest[index])} h{lead}. Its exports may stay in the yard for"
            f" max_stay_h ({self.rules.max_stay_h} h), which leaves no time for a window.",
            f"Raise max_stay_h to {alongside + window_h + 1} h, or check its volumes and the"
            " handling rates.",
            index,
        ).model_copy(update={"resource": "yard"})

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

    def _gate_week(self) -> Iterator[Breach]:
        trucks, capacity = sum(self.problem.trucks), self.tables.slots_capacity
        others = float(other_trucks_between(self.problem, 0, WEEK_H).sum())
        more = f" and {others:,.0f} others" if others else ""
        if (trucks + others) >= capacity - 1e-7:
            rate = self.terminal.gate.trucks_per_lane_h
            yield self._proof(
                "gate_week",
                f"The week brings {trucks:,.0f} export trucks{more}; the gate serves"
                f" {capacity:,.0f}.",
                f"Raise trucks_per_lane_h from {rate:g} to at least"
                f" {math.floor(rate * (trucks + others) / capacity * 10 + 1 + 1e-7) / 10:g}, or add"
                " lanes or shifts.",
            )

    def _quay_week(self) -> Iterator[Breach]:
        """Calls that can use only some set of named berths must fit in those berths' week."""
        closed = np.array([np.diff(np.clip(spans, 0, WEEK_H)).sum() for spans in self.closures])
        usable, lengths = np.isfinite(self.handling), self.tables.berths["length"]
        for quay in np.flatnonzero(lengths).tolist():
            yield from self._metres_week(quay, usable[:, quay] & (usable.sum(axis=1) == 1))
        usable = usable & ~usable[:, lengths > 0].any(axis=1, keepdims=True)
        for berths in np.unique([*usable, usable.any(axis=0)], axis=0):
            bound_to_them = usable.any(axis=1) & ~usable[:, ~berths].any(axis=1)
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

    def _metres_week(self, quay: int, bound_to_it: NDArray[np.bool_]) -> Iterator[Breach]:
        """Each hull has a clearance on one side, and the quay is longer by one."""
        berth, clearance_m = self.terminal.berths[quay], self.rules.clearance_m
        metres = self.tables.calls["length"][bound_to_it] + clearance_m
        needed = float(metres @ (self.quickest[bound_to_it] + self.rules.changeover_h)) / WEEK_H
        if needed - clearance_m > (berth.length_m or 0) + 1e-3:
            yield self._proof(
                "berth_week",
                f"The week's calls fill at least {figure(needed - clearance_m)} m of {berth.name}"
                f" on average, and it is {berth.length_m:g} m long.",
                "Move calls to another week, or work them faster.",
            )
