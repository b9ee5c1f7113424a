"""What a plan gains over the current one, and how much of that rests on our own model."""

from datetime import datetime, timedelta
from typing import NamedTuple

from planner.current.stated import Stated, due_h, stated_of, too_long_a_lead_h
from planner.explain.wording import hours_from
from planner.model.berth import SAME_M
from planner.model.fields import SECOND_H
from planner.model.plan import Plan, PlannedCall
from planner.model.problem import Problem
from planner.model.terminal import Rules


class Change(NamedTuple):
    """One call in the two plans. Hours are those gained, and are not weighted by priority."""

    was: PlannedCall
    now: PlannedCall
    hours: float
    added_h: float
    """Her wait beyond the file's `etb`, which our rules have added to the current plan."""
    was_due: datetime
    """When work on her starts without that wait."""
    moved: bool
    """These three speak only of what the file states."""
    new_opening: bool
    new_cut_off: bool

    @property
    def retimed(self) -> bool:
        return abs(self.now.work_starts - self.was_due) >= timedelta(minutes=1)

    def only_follows(self, rules: Rules) -> bool:
        """She berths as she did, but the rules do not allow the file's cut-off."""
        if self.retimed or not (self.new_cut_off and self.was.window_closes):
            return False
        lead_h = hours_from(self.was.window_closes, self.now.planned_berthing)
        return not rules.cutoff_lead_h - SECOND_H <= lead_h < too_long_a_lead_h(rules)

    @property
    def differs(self) -> bool:
        stated = self.moved or self.new_opening or self.new_cut_off
        return stated or self.retimed or bool(round(self.hours, 1))


class Gain(NamedTuple):
    """In vessel hours, by priority."""

    vessel_hours: float
    """Without `added_h` and `by_distance_h`. This is what may be claimed."""
    added_h: float
    by_distance_h: float
    """From loads that lie nearer to their ships. The file names no zones, so those are ours."""
    sooner_h: float
    """Of `vessel_hours`: from berthing before an `etb` that the file gives no reason for."""
    by_formula_h: float
    """Of `vessel_hours`: from stays that are shorter by the handling formula."""
    truck_hours: float
    """Without `whole_windows` only a loss counts."""
    whole_windows: bool
    """The file gives both ends of the windows for at least half of the trucks."""
    changes: list[Change]
    """For every call, in ETA order."""


def gain_over(problem: Problem, current: Plan, plan: Plan) -> Gain:
    before, after = ({call.key: call for call in one.calls} for one in (current, plan))
    changes, sooner_h, trucks_told = [], 0.0, 0.0

    for key, call in zip(problem.keys, problem.calls, strict=True):
        was, now = before[key], after[key]
        added_h = 0.0
        if call.etb and was.phase not in ("berthed", "sailed"):
            added_h = max(0.0, problem.hour(was.work_starts) - due_h(problem, call))
            sooner_h += call.priority * (due_h(problem, call) - problem.hour(now.work_starts))
        stated = stated_of(problem, call)
        trucks_told += was.trucks * (stated.opens is not None and stated.closes is not None)
        changes.append(
            Change(
                was,
                now,
                hours=hours_from(now.departure, was.departure) - added_h,
                added_h=added_h,
                was_due=problem.moment(problem.hour(was.work_starts) - added_h),
                moved=_is_elsewhere(now, stated) or bool(call.cranes and now.cranes != was.cranes),
                new_opening=stated.opens is not None and now.window_opens != was.window_opens,
                new_cut_off=stated.closes is not None and now.window_closes != was.window_closes,
            )
        )
    added_h = sum(one.was.priority * one.added_h for one in changes)
    by_distance_h = max(0.0, current.breakdown.farther_zone - plan.breakdown.farther_zone)
    truck_hours = current.truck_wait_hours - plan.truck_wait_hours
    whole_windows = 2 * trucks_told >= sum(problem.trucks)
    return Gain(
        vessel_hours=current.vessel_hours - added_h - by_distance_h - plan.vessel_hours,
        added_h=added_h,
        by_distance_h=by_distance_h,
        sooner_h=max(0.0, sooner_h),
        by_formula_h=max(0.0, current.breakdown.handling - plan.breakdown.handling),
        truck_hours=truck_hours if whole_windows else min(truck_hours, 0.0),
        whole_windows=whole_windows,
        changes=changes,
    )


def _is_elsewhere(call: PlannedCall, stated: Stated) -> bool:
    if stated.berth and stated.berth.name != call.berth:
        return True
    if stated.section and call.hull_m:
        middle_m = sum(call.hull_m) / 2
        return not stated.section.from_m - SAME_M <= middle_m <= stated.section.to_m + SAME_M
    return stated.position_m is not None and abs(stated.position_m - (call.position_m or 0)) >= 0.5
