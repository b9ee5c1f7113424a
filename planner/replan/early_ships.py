"""Ships that come early and wait for their announced cut-off."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, partial
from typing import NamedTuple

from planner.explain.wording import figure
from planner.model.call import Call
from planner.model.errors import InputError
from planner.model.fields import SECOND_H
from planner.model.pins import NO_PIN, kept_lead_h
from planner.model.plan import Plan, PlannedCall, window_of
from planner.model.problem import Problem
from planner.model.terminal import Terminal
from planner.replan.constraints import Constraints, Held
from planner.replan.edit import planned_call
from planner.replan.manual_edit import apply_edit
from planner.replan.sooner_cut_off import WORTH_H, Cure, SoonerCutOff

# Each ship has the whole plan priced several times. So in a large plan only some are looked at.
MOST_SHIPS_BY_CALLS = 200


class EarlyShip(NamedTuple):
    call: PlannedCall
    waits_h: float
    """From when she could berth until her cut-off allows it."""
    cure: Cure | None
    why_not: str = ""
    would_gain: bool = False
    """A sooner cut-off saves time, though it may break a rule."""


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
        most = max(1, MOST_SHIPS_BY_CALLS // len(self.plan.calls))
        untried = "Not worked out. Close the windows above first."
        ships = [
            *(self._looked_at(call) for call in waiting[:most]),
            *(EarlyShip(call, self._waits_h(call), None, untried) for call in waiting[most:]),
        ]
        return [ship for ship in ships if ship.would_gain or ship.call.key in only]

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
        plan, held, constraints = self.plan, self.held, self.constraints
        apply = partial(apply_edit, self.terminal, self.calls, constraints, plan, held)
        hours = self._could_berth(call), self._problem.hour(self.now)
        found = SoonerCutOff(
            self._problem, plan, held, constraints.berthed, call, *hours, apply
        ).find()
        ship = partial(EarlyShip, call, self._waits_h(call))
        if isinstance(found, str):
            return ship(None, found)
        if found.breach:
            saving = f"A sooner cut-off would save {figure(found.saves_h)} vessel hours"
            return ship(None, f"{saving}, but break a rule. {found.breach.message}", True)
        return ship(found, would_gain=True)
