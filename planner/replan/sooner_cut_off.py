"""The cut-off, place and zones that let one early ship berth sooner. Other ships keep theirs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planner.model.errors import InputError
from planner.model.fields import SECOND_H
from planner.model.plan import Breach, Plan, PlannedCall, window_of
from planner.model.problem import Problem
from planner.pricing.gate.hours import lanes_between
from planner.pricing.gate.pattern import window_shares
from planner.replan.constraints import Held
from planner.replan.edit import Edit, planned_call
from planner.replan.free_places import Place, freest_places
from planner.replan.spilling import spilt

# Trucking firms hear of a sooner cut-off at least this long before it.
NOTICE_H = 12
# A shorter wait, or a smaller saving, is not worth a changed window.
WORTH_H = 0.5
# Each try prices a whole plan. So only some places and some cut-offs are tried.
MOST_PLACES, MOST_HALVINGS = 3, 4


class Cure(NamedTuple):
    edit: Edit
    plan: Plan
    held: Held
    saves_h: float
    """Vessel hours of all ships."""
    breach: Breach | None = None
    """Why it could not be published."""

    @property
    def call(self) -> PlannedCall:
        return planned_call(self.plan, self.edit.key)


@dataclass(frozen=True)
class SoonerCutOff:
    problem: Problem
    plan: Plan
    held: Held
    berthed: Sequence[str]
    call: PlannedCall
    could_berth: float
    now_h: float
    apply: Callable[[Edit], tuple[Plan, Held]]

    def find(self) -> Cure | str:
        """The best, which has a `breach` only if all that help have one. Or why none helps."""
        opens, closes = self._window
        listed = [hour for hour in range(opens + 1, closes) if self._may_close_at(hour)]
        noticed = [hour for hour in listed if hour >= self.now_h + NOTICE_H]
        gate, rules = self.problem.terminal.gate, self.problem.terminal.rules
        open_hours = np.cumsum(lanes_between(self.problem, opens, closes) > 0)
        least_h = max(rules.min_window_h, self.call.trucks / gate.peak_trucks_per_h())
        if hours := [hour for hour in noticed if open_hours[hour - opens - 1] >= least_h]:
            no_gain = "With the other ships in their places, no sooner cut-off gains enough."
            return self._best_at(hours) or no_gain
        if listed and not noticed:
            return f"Trucking firms would get under {NOTICE_H} hours' notice."
        return "Her window would be too short."

    @property
    def _window(self) -> tuple[int, int]:
        window = window_of(self.call)
        assert window
        return self.problem.whole_hours(window)

    def _may_close_at(self, hour: int) -> bool:
        listed = self.problem.terminal.rules.cutoff_hours
        return not listed or self.problem.moment(hour).hour in listed

    def _best_at(self, hours: Sequence[int]) -> Cure | None:
        soonest = self._latest_for(self.could_berth, hours)
        best = self._best(soonest, self._places(soonest, MOST_PLACES))
        if not _works(best):
            smaller = self._smaller_step([hour for hour in hours if hour > soonest])
            best = min(filter(None, (best, smaller)), key=_rank, default=None)
        if not (best and _works(best)):
            return best
        edit = best.edit
        later = self._latest_for(self.problem.hour(best.call.planned_berthing), hours)
        if edit.window and later > self.problem.hour(edit.window[1]):
            longer = self._best(later, [Place(edit.berth, edit.place, edit.position_m)])
            return longer if _works(longer) else best
        return best

    def _latest_for(self, berthing: float, hours: Sequence[int]) -> int:
        """No more is cut off the window than this berthing needs."""
        needed = berthing - self.problem.terminal.rules.cutoff_lead_h + SECOND_H
        return max((hour for hour in hours if hour <= needed), default=hours[0])

    def _smaller_step(self, hours: Sequence[int]) -> Cure | None:
        """A full zone, gate or quay may still leave room for one. The hours are bisected."""
        found = []
        for _ in range(MOST_HALVINGS):
            if not hours:
                break
            middle = (len(hours) - 1) // 2
            cure = self._best(hours[middle], self._places(hours[middle], 1))
            hours = hours[:middle] if _works(cure) else hours[middle + 1 :]
            found += [cure] if cure else []
        return min(found, key=_rank, default=None)

    def _places(self, closes: int, others: int) -> list[Place]:
        own = Place(self.call.berth, None, None)
        if {"berth", "order"} & set(self.held.get(self.call.key, ())):
            return [own]
        berthing = max(closes + self.problem.terminal.rules.cutoff_lead_h, self.could_berth)
        free = freest_places(self.problem, self.plan, self.call, berthing, self.berthed)
        return [own, *free[:others]]

    def _best(self, closes: int, places: Sequence[Place]) -> Cure | None:
        """A later place must be clearly better than an earlier one."""
        call, best = self.call, None
        assert call.window_opens
        window = call.window_opens, self.problem.moment(closes)
        pinned = (*self.held.get(call.key, ()), "window")
        for berth, place, position_m in places:
            cure = self._tried(Edit(call.key, berth, place, call.zone, window, pinned, position_m))
            if cure and cure.breach and cure.breach.rule == "yard":
                cure = self._with_another_zone(cure) or cure
            if cure and (best is None or _rank(cure, WORTH_H) <= _rank(best)):
                best = cure
        return best

    def _tried(self, edit: Edit) -> Cure | None:
        """It must save vessel hours, and not lose them again in queues and long waits."""
        try:
            plan, held = self.apply(edit)
        except InputError:
            return None
        saves_h = self.plan.vessel_hours - plan.vessel_hours
        if saves_h < WORTH_H or plan.objective >= self.plan.objective:
            return None
        return Cure(edit, plan, held, saves_h, self._further_breach(plan))

    def _with_another_zone(self, overfull: Cure) -> Cure | None:
        """A shorter window fills her zones sooner. Boxes that have yet to come can go elsewhere."""
        if "zone" in self.held.get(self.call.key, ()):
            return None
        opens, closes = self._window
        past = max(0, math.ceil(self.now_h) - opens)
        to_come = float(window_shares(self.problem, opens, closes)[past:].sum())
        parts = spilt(self.problem, overfull.plan, overfull.call, to_come)
        cure = self._tried(overfull.edit._replace(zones=parts)) if parts else None
        return cure if _works(cure) else None

    def _further_breach(self, plan: Plan) -> Breach | None:
        """An overfull zone can be accepted only while all of its windows stay as published."""
        known = set(map(_kind, self.plan.problems))
        for breach in plan.problems:
            is_hers = breach.rule == "yard" and self.call.key in breach.calls
            if is_hers or _kind(breach) not in known:
                return breach
        return None


def _works(cure: Cure | None) -> bool:
    return cure is not None and cure.breach is None


def _rank(cure: Cure, handicap_h: float = 0) -> tuple[bool, float]:
    return cure.breach is not None, cure.plan.objective + handicap_h


def _kind(breach: Breach) -> tuple[object, ...]:
    return breach.rule, breach.zone, breach.berth, frozenset(breach.calls)
