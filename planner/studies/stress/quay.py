"""The ships of all the random weeks at once, each at its planned berth and in its planned turn."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.model.plan import Plan, PlannedCall
from planner.model.problem import WEEK_H, Problem
from planner.model.terminal import Berth
from planner.pricing import berth_hours
from planner.pricing.tables import ROUNDING, Floats
from planner.studies.stress.draws import Ships


class Stays(NamedTuple):
    """By week and call."""

    departures: Floats
    held_by_gate: Floats
    """1 where the ship could have begun sooner but for its trucks."""


def sail(problem: Problem, plan: Plan, ships: Ships, through: Floats) -> Stays:
    """`through` is when each call's last truck has passed the gate.

    In a repeating week each berth is first left as the random week before would leave it.
    """
    stays = Stays(np.zeros_like(through), np.zeros_like(through))
    indexes = {key: index for index, key in enumerate(problem.keys)}
    for berth in problem.terminal.berths:
        turns = [(indexes[call.key], call) for call in plan.calls if call.berth == berth.name]
        closures = berth_hours.closures(problem, berth)
        free = np.full(len(through), -np.inf)
        for _ in range(2 if problem.repeating else 1):
            for index, call in turns:
                work = _planned_work_h(problem, index, berth, call) * ships.work_factors[:, index]
                handling = problem.terminal.rules.mooring_h + work
                able = np.maximum(ships.arrivals[:, index], _release(problem, call)).clip(free)
                start = _clear_of(problem, closures, able.clip(through[:, index]), handling)
                unhindered = _clear_of(problem, closures, able, handling)
                stays.held_by_gate[:, index] = start > unhindered
                stays.departures[:, index] = free = start + handling
            free = np.roll(free, 1) - WEEK_H
    return stays


def _planned_work_h(problem: Problem, index: int, berth: Berth, call: PlannedCall) -> float:
    hours = berth_hours.working_hours(problem.calls[index], berth)
    metres = {zone.name: zone.distance_m[berth.name] for zone in problem.terminal.zones}
    return hours * metres[call.zone] / min(metres.values()) if call.zone else hours


def _release(problem: Problem, call: PlannedCall) -> float:
    """An early ship cannot bring its announced cut-off forward."""
    limits = [-np.inf, *([problem.hour(call.not_before)] if call.not_before else [])]
    if call.window_closes:
        closes = problem.hour(call.window_closes)
        led = closes + problem.terminal.rules.cutoff_lead_h
        # A plan that breaks the cut-off rule berths the call sooner than that.
        limits += [closes, min(led, problem.hour(call.planned_berthing))]
    return max(limits)


def _clear_of(
    problem: Problem, closures: Sequence[berth_hours.Span], earliest: Floats, handling: Floats
) -> Floats:
    """The first start at which the whole stay fits between the berth's closures."""
    if not closures:
        return earliest
    weeks = WEEK_H * np.floor(earliest / WEEK_H) * problem.repeating
    start = earliest - weeks
    for begins, ends in closures:
        start = np.where((start + handling > begins + ROUNDING) & (start < ends), ends, start)
    # As in the model, a stay too long for any gap between weekly closures does not wait for ever.
    fits = handling <= berth_hours.longest_gap(problem, list(closures)) + ROUNDING
    return np.where(fits, start + weeks, earliest)
