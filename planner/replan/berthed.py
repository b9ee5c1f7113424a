"""Which calls have berthed or sailed by now, going by the announced plan and the newest ETAs."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from planner.model.berth import Berth, overlap
from planner.model.call import Call
from planner.model.fields import SECOND_H
from planner.model.pins import Pin, Record, kept_lead_h, pin_of
from planner.model.plan import Decision, PlannedCall
from planner.model.problem import Problem
from planner.pricing.quay.closures import Closed, Span, closures_of, first_gap
from planner.pricing.quay.handling import handling_of
from planner.pricing.quay.limits import length_of
from planner.pricing.quay.tides import next_passable, tide_windows


class _Stay(NamedTuple):
    key: str
    decision: Decision
    planned: float
    release: float
    """The soonest that its ETA and its window allow."""
    handling: float
    hull: Span
    clearance_m: float
    tides: Sequence[Span]
    record: Record | None

    @property
    def is_late(self) -> bool:
        return self.release > self.planned + SECOND_H and not self.record

    def leaves(self, begins: float) -> float:
        return next_passable(self.tides, begins + self.handling)


def berthed_calls(
    problem: Problem, announced: Mapping[str, Decision], now: datetime
) -> dict[str, Pin]:
    """A pin for each, that holds it to its place, its turn, its cranes and its time."""
    pins, tides, hour = {}, tide_windows(problem), problem.hour(now)
    changeover_h = problem.terminal.rules.changeover_h
    for berth in problem.terminal.berths:
        stays = [
            _stay(problem, berth, key, call, announced[key], windows or (), now)
            for key, call, windows in zip(problem.keys, problem.calls, tides, strict=True)
            if key in announced and announced[key].berth == berth.name
        ]
        closed, free = closures_of(problem, berth), -math.inf
        for place, (begins, stay) in enumerate(_alongside(stays, closed, changeover_h, hour)):
            # Where the order alone gives its time, a rounded one could only disturb that.
            by_order = first_gap(closed, max(stay.release, free), stay.handling - SECOND_H)
            held = berth.is_quay or begins > by_order + SECOND_H
            pins[stay.key] = pin_of(stay.decision, ("order", "cranes"), place).model_copy(
                update={
                    "not_before": problem.moment(begins) if held else None,
                    "phase": "sailed" if stay.leaves(begins) <= hour else "berthed",
                    "record": stay.record,
                }
            )
            free = stay.leaves(begins) + changeover_h
    return pins


def _alongside(
    stays: list[_Stay], closed: list[Closed], changeover_h: float, now: float
) -> list[tuple[float, _Stay]]:
    """Ships that came in time berthed as planned. A late one took the first gap that they left."""
    found: list[tuple[float, _Stay]] = []
    for stay in sorted(
        stays, key=lambda stay: (stay.is_late, stay.release if stay.is_late else stay.planned)
    ):
        taken = [
            (begins - changeover_h, one.leaves(begins) + changeover_h)
            for begins, one in found
            if overlap(*stay.hull, one.hull[0] - one.clearance_m, one.hull[1] + one.clearance_m)
        ]
        begins = stay.planned
        if not stay.record:
            shut = [
                (one.begins, one.ends)
                for one in closed
                if overlap(*stay.hull, one.low_m, one.high_m)
            ]
            behind = [stay.release] if stay.is_late else [ends for _, ends in taken]
            begins = _first_start(stay, sorted(shut + taken), max([begins, *behind]))
        if begins <= now:
            found.append((begins, stay))
    return sorted(found, key=lambda pair: pair[0])


def _first_start(stay: _Stay, spans: list[Span], begins: float) -> float:
    """A ship that berths as planned has had her tide, though the plan's time was rounded."""
    while True:
        passes = next_passable(stay.tides, begins) if begins > stay.planned + SECOND_H else begins
        later = first_gap(spans, passes, stay.handling - SECOND_H)
        if later == begins:
            return begins
        begins = later


def _stay(
    problem: Problem,
    berth: Berth,
    key: str,
    call: Call,
    decision: Decision,
    tides: Sequence[Span],
    now: datetime,
) -> _Stay:
    terminal, rules = problem.terminal, problem.terminal.rules
    planned, release = problem.hour(decision.planned_berthing), problem.hour(call.eta)
    hull = (-math.inf, math.inf)
    if decision.position_m is not None:
        hull = (decision.position_m, decision.position_m + length_of(call, rules))
    # Only a plan of our own says when she left. A later ETA says that it was not so.
    if (
        isinstance(decision, PlannedCall)
        and decision.departure <= now
        and release <= planned + SECOND_H
    ):
        record = Record.model_validate(decision, from_attributes=True)
        hours = problem.hour(record.departure) - planned
        return _Stay(key, decision, planned, release, hours, hull, rules.clearance_m, (), record)
    if call.load_teu and decision.window_closes:
        lead_h = kept_lead_h(decision.lead_h, rules.cutoff_lead_h)
        release = max(release, problem.hour(decision.window_closes) + lead_h)
    hours = handling_of(terminal, call, berth, decision, decision.position_m, decision.cranes)
    return _Stay(key, decision, planned, release, hours, hull, rules.clearance_m, tides, None)
