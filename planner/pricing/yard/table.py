"""The yard's tables: the room in each zone, and the parts that are pinned or promised."""

import math
from typing import Any

import numpy as np

from planner.model.parts import InTheYard, shares_of
from planner.model.pins import NO_PIN
from planner.model.problem import Problem
from planner.model.terminal import Zone
from planner.pricing.tables import NONE, Records
from planner.pricing.yard.stock import GRAIN, booked_stocks, in_grains

# What a zone may seem to hold too much, where loads are divided and so rounded.
SAME_STOCK_TEU = 1e-3


def yard_tables(problem: Problem, calls: Records, hours: range, given_parts: int) -> dict[str, Any]:
    """These fields of `Tables`. It also fills those of `calls` that concern the yard."""
    rules, zones = problem.terminal.rules, problem.terminal.zones
    given = [
        _given_shares(problem, key) if call.load_teu else ({}, {})
        for key, call in zip(problem.keys, problem.calls, strict=True)
    ]
    most = max(rules.max_zones_per_call, given_parts, *(len(one) for two in given for one in two))
    given_zones = np.full((len(calls), 2, most + 1), NONE, np.int64)
    given_teu = np.zeros(given_zones.shape)
    for index, two in enumerate(given):
        for kind, shares in enumerate(two):
            given_zones[index, kind, : len(shares)] = list(shares)
            given_teu[index, kind, : len(shares)] = [
                in_grains(share * calls["load"][index]) for share in shares.values()
            ]
    calls["pinned_zone"], calls["promised_zone"] = given_zones[:, :, 0].T

    gradual = rules.yard_fill == "gradual"
    by_parts = gradual or most > 1
    room = -booked_stocks(problem, hours)
    for row, zone in zip(room, zones, strict=True):
        row += full_room(zone, by_parts)
    return {
        # What other plans overfill by themselves is not this plan's breach.
        "room": np.maximum(room, 0),
        "by_parts": by_parts,
        "gradual": gradual,
        "max_parts": rules.max_zones_per_call,
        "given_zones": given_zones,
        "given_teu": given_teu,
    }


def full_room(zone: Zone, by_parts: bool) -> float:
    return math.ceil((zone.capacity_teu + SAME_STOCK_TEU * by_parts) / GRAIN) * GRAIN


def _given_shares(problem: Problem, key: str) -> tuple[dict[int, float], dict[int, float]]:
    """PINNED and PROMISED, by zone number. Parts lapse together if one of their zones is gone."""
    numbers = {zone.name: number for number, zone in enumerate(problem.terminal.zones)}
    pin = problem.pins.get(key, NO_PIN)

    def numbered(load: InTheYard | None) -> dict[int, float]:
        shares = shares_of(load) if load else {}
        if not shares.keys() <= numbers.keys():
            return {}
        return {
            numbers[name]: shares[name] for name in sorted(shares, key=lambda name: -shares[name])
        }

    return numbered(pin), numbered(pin.promise)
