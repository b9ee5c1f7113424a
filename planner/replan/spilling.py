"""Sending a part of a load to another zone, when its own have no room for all of it."""

import math

import numpy as np

from planner.model.parts import Part
from planner.model.plan import Plan, PlannedCall
from planner.model.problem import Problem
from planner.pricing.quay.handling import zone_metres
from planner.pricing.yard.dividing import LEAST_PART
from planner.pricing.yard.stock import holds_of, stock_of


def spilt(
    problem: Problem, plan: Plan, call: PlannedCall, movable_share: float
) -> tuple[Part, ...] | None:
    """The call's parts, with what does not fit in the nearest zone that has room for it.

    No zone gives up more than `movable_share` of its part.
    """
    terminal, least = problem.terminal, math.ceil(LEAST_PART * call.load_teu)
    parts = {hold.zone: hold.teu for hold in holds_of(call, plan.start)}
    room = _room(problem, plan, call, parts)
    excess = {
        zone: max(least, math.ceil(teu - room[zone]))
        for zone, teu in parts.items()
        if teu > room[zone] + 1e-3
    }
    if not excess or any(teu > movable_share * parts[zone] for zone, teu in excess.items()):
        return None
    kept = {zone: teu - excess.get(zone, 0) for zone, teu in parts.items()}
    if any(kept[zone] < least for zone in excess):
        return None
    berth = next(one for one in terminal.berths if one.name == call.berth)
    for zone in sorted(terminal.zones, key=lambda zone: zone_metres(zone, berth, call.hull_m)):
        new = kept | {zone.name: kept.get(zone.name, 0) + sum(excess.values())}
        if new[zone.name] <= room[zone.name] and len(new) <= terminal.rules.max_zones_per_call:
            return tuple(Part(zone=name, teu=teu) for name, teu in new.items())
    return None


def _room(
    problem: Problem, plan: Plan, call: PlannedCall, parts: dict[str, float]
) -> dict[str, float]:
    """By zone, the largest part of this load that fits beside all else."""
    first, stocks = plan.profile.first_hour, plan.profile.yard_teu
    hours = range(first, first + len(plan.profile.queue))
    there = stock_of(problem, holds_of(call, plan.start), hours) / call.load_teu
    held, room = there > 0, {}
    for zone in problem.terminal.zones:
        free = zone.capacity_teu - np.array(stocks[zone.name])[held]
        room[zone.name] = parts.get(zone.name, 0) + float((free / there[held]).min())
    return room
