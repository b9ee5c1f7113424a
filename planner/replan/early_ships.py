"""Ships that come early and wait for their announced cut-off, and closing it sooner."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planner.model.call import Call
from planner.model.errors import InputError
from planner.model.fields import SECOND_H
from planner.model.pins import NO_PIN, kept_lead_h
from planner.model.plan import Plan, PlannedCall, window_of
from planner.model.problem import Problem
from planner.model.terminal import Terminal
from planner.pricing.gate.hours import lanes_between
from planner.replan.constraints import Constraints, Held
from planner.replan.edit import Edit, planned_call
from planner.replan.free_places import Place, freest_places
from planner.replan.manual_edit import apply_edit

# Trucking firms hear of a sooner cut-off at least this long before it.
NOTICE_H = 12
# A shorter wait, or a smaller saving, is not worth a changed window.
WORTH_H = 0.5
# Each try prices a whole plan. So only some places are tried, and in a large plan only some ships.
MOST_PLACES, MOST_CALLS_PRICED = 3, 2500


class Cure(NamedTuple):
    edit: Edit
    plan: Plan
    held: Held
    saves_h: float
    """Vessel hours of all ships. It is what keeping the promise costs."""

    @property
    def call(self) -> PlannedCall:
        return planned_call(self.plan, self.edit.key)


class EarlyShip(NamedTuple):
    call: PlannedCall
    waits_h: float
    """From when she could berth until her cut-off allows it."""
    cure: Cure | None
    why_not: str = ""


@dataclass(frozen=True)
class EarlyShips:
    terminal: Terminal
    calls: Sequence[Call]
    constraints: Constraints
    plan: Plan
    held: Held
    now: datetime

    def all(self) -> list[EarlyShip]:
        """The longest wait first. Each cure is priced by itself.

        A search gives the berth to others while an early ship cannot use it. So one that also
        waits for her berth is listed if a sooner cut-off would help her.
        """
        waiting = [call for call in self.plan.calls if self._waits_h(call)]
        only = {call.key for call in waiting if self._waits_for_nothing_else(call)}
        waiting = [call for call in waiting if call.key in only or self._is_early(call)]
        waiting.sort(key=self._waits_h, reverse=True)
        most = max(1, MOST_CALLS_PRICED // ((MOST_PLACES + 2) * len(self.plan.calls)))
        untried = "Not worked out. Close the windows above first."
        ships = [
            *(self._looked_at(call) for call in waiting[:most]),
            *(EarlyShip(call, self._waits_h(call), None, untried) for call in waiting[most:]),
        ]
        return [ship for ship in ships if ship.cure or ship.call.key in only]

    def cure_for(self, key: str) -> Cure:
        call = planned_call(self.plan, key)
        if not self._waits_h(call):
            raise InputError(f"{call.label} does not wait for an announced cut-off.")
        if not (ship := self._looked_at(call)).cure:
            raise InputError(f"The window of {call.label} cannot close sooner. {ship.why_not}")
        return ship.cure

    @cached_property
    def _problem(self) -> Problem:
        return self.constraints.problem(self.terminal, self.calls)

    def _could_berth(self, call: PlannedCall) -> float:
        return self._problem.hour(max(call.eta, call.not_before or call.eta))

    def _waits_h(self, call: PlannedCall) -> float:
        """0 unless her announced cut-off keeps her from berthing when she could."""
        promise, hour = self.constraints.pins.get(call.key, NO_PIN).promise, self._problem.hour
        if not promise or promise.window != window_of(call) or call.key in self.constraints.berthed:
            return 0
        lead_h = kept_lead_h(call.lead_h, self.terminal.rules.cutoff_lead_h)
        waits_h = hour(promise.window[1]) + lead_h - self._could_berth(call)
        return waits_h if waits_h >= WORTH_H else 0

    def _is_early(self, call: PlannedCall) -> bool:
        was = self.constraints.earlier.get(call.key)
        return bool(was and was.eta and self.terminal.local(was.eta) > call.eta)

    def _waits_for_nothing_else(self, call: PlannedCall) -> bool:
        hour, changeover_h = self._problem.hour, self.terminal.rules.changeover_h
        berths = hour(call.planned_berthing)
        follows_a_ship = any(
            one.berth == call.berth and abs(hour(one.departure) + changeover_h - berths) < SECOND_H
            for one in self.plan.calls
        )
        allowed = self._could_berth(call) + self._waits_h(call)
        return berths <= allowed + SECOND_H and not follows_a_ship

    def _looked_at(self, call: PlannedCall) -> EarlyShip:
        problem, rules, waits_h = self._problem, self.terminal.rules, self._waits_h(call)
        window = window_of(call)
        assert window
        opens, closes = problem.whole_hours(window)
        listed = [hour for hour in range(opens + 1, closes) if self._may_close_at(hour)]
        noticed = [hour for hour in listed if hour >= problem.hour(self.now) + NOTICE_H]
        open_hours = np.cumsum(lanes_between(problem, opens, closes) > 0)
        peak = max(self.terminal.gate.weekly_lanes()) * self.terminal.gate.trucks_per_lane_h
        least_h = max(rules.min_window_h, call.trucks / peak)
        hours = [hour for hour in noticed if open_hours[hour - opens - 1] >= least_h]
        if not hours:
            too_late = f"Trucking firms would get under {NOTICE_H} hours' notice."
            why_not = too_late if listed and not noticed else "Her window would be too short."
            return EarlyShip(call, waits_h, None, why_not)

        def latest_for(berthing: float) -> int:
            """No more is cut off the window than this berthing needs."""
            needed = berthing - rules.cutoff_lead_h + SECOND_H
            return max((hour for hour in hours if hour <= needed), default=hours[0])

        soonest = latest_for(self._could_berth(call))
        places = [Place(call.berth, None, None)]
        if not {"berth", "order"} & set(self.held.get(call.key, ())):
            berthing = max(soonest + rules.cutoff_lead_h, self._could_berth(call))
            free = freest_places(problem, self.plan, call, berthing, self.constraints.berthed)
            places += free[:MOST_PLACES]
        cure = self._best(call, soonest, places)
        if cure and (later := latest_for(problem.hour(cure.call.planned_berthing))) > soonest:
            cure = (
                self._best(
                    call, later, [Place(cure.edit.berth, cure.edit.place, cure.edit.position_m)]
                )
                or cure
            )
        # A jam at the gate or a full berth may still leave room for a smaller step.
        half_way = hours[(hours.index(soonest) + len(hours)) // 2]
        cure = cure or self._best(call, half_way, places[:1])
        return EarlyShip(
            call, waits_h, cure, "" if cure else "No sooner cut-off was found to help."
        )

    def _may_close_at(self, hour: int) -> bool:
        listed = self.terminal.rules.cutoff_hours
        return not listed or self._problem.moment(hour).hour in listed

    def _best(self, call: PlannedCall, closes: int, places: Sequence[Place]) -> Cure | None:
        """It breaks no further rule, and changes no other announced window."""
        assert call.window_opens
        window = call.window_opens, self._problem.moment(closes)
        pinned = (*self.held.get(call.key, ()), "window")
        given = (self.terminal, self.calls, self.constraints, self.plan, self.held)
        best, most_h = None, -math.inf
        for berth, place, position_m in places:
            edit = Edit(call.key, berth, place, call.zone, window, pinned, position_m)
            with suppress(InputError):
                plan, held = apply_edit(*given, edit)
                saves_h = self.plan.vessel_hours - plan.vessel_hours
                harmless = _broken(plan) <= _broken(self.plan)
                if harmless and saves_h >= max(WORTH_H, most_h + WORTH_H):
                    best, most_h = Cure(edit, plan, held, saves_h), saves_h
        return best


def _broken(plan: Plan) -> set[tuple[object, ...]]:
    return {(one.rule, one.zone, one.berth, frozenset(one.calls)) for one in plan.problems}
