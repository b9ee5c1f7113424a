"""The berths as the lower bound sees them: so much room in each stretch of time, to be rented."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from planner.model.problem import WEEK_H
from planner.pricing.quay.handling import with_fewer_cranes
from planner.pricing.tables import NONE, Floats, Ints, Records, Tables
from planner.search.bound.limits import (
    deadlines,
    open_times,
    quay_metres,
    quickest_handling,
    releases,
)

STRETCHES_PER_STAY = 16
MOST_STRETCHES = 6000
# What a call that takes no room is taken to rent. Any size up to the true one keeps the bound true.
NO_SIZE = 1e-12


class Quay(NamedTuple):
    """Times are in stretches from the origin. Named berths that are alike form one kind.

    A *way* is a kind to lie at, and when cranes are rented, a number of them.
    """

    period: int
    """Stretches after which the prices repeat. Beyond those of a dated plan the quay is free."""
    repeating: bool
    grain_h: float
    """A step that divides the vessel hours of the best plan, or 0. The bound rounds up to it."""
    eta: Floats
    release: Floats
    deadline: Floats
    weight: Floats
    kinds: Ints
    """By way."""
    stay: Floats
    """By call and way. Infinite where the call may not go."""
    size: Floats
    changeover: Floats
    """By kind: how long the room is still taken after a stay."""
    gaps: Floats
    """By kind: the open times between closures."""
    gap_counts: Ints
    berths: Floats
    """The room of each kind. An average call has a size of about 1."""


class _Way(NamedTuple):
    kind: int
    hours: Floats
    size: Floats


def for_rent(tables: Tables, last_departure: float, by_cranes: bool) -> Quay:
    calls, handling, release = tables.calls, quickest_handling(tables), releases(tables)
    # A repeating week's cranes are checked only against the week before, so they are not wrapped.
    repeating = tables.repeating and not by_cranes
    berths = len(tables.berths)
    own = np.where(tables.berths["length"] > 0, np.arange(berths), NONE)
    traits = np.column_stack([handling.T, tables.closures.reshape(berths, -1), own])
    _, examples, counts = np.unique(traits, axis=0, return_index=True, return_counts=True)

    ways: list[_Way] = []
    rooms, changeovers = counts.astype(np.float64), np.full(len(examples), tables.changeover_h)
    for kind, berth in enumerate(examples):
        quay, hours = tables.berths[berth], handling[:, berth]
        if by_cranes and quay["cranes"]:
            unit = max(1.0, tables.most_cranes[:, berth].mean())
            ways += [
                _Way(kind, h, size / unit) for h, size in _with_each_gang(tables, berth, hours)
            ]
            rooms[kind], changeovers[kind] = quay["cranes"] / unit, 0
        elif quay["length"]:
            metres, room = quay_metres(tables, berth)
            unit = max(metres.mean(), 1e-3)
            ways.append(_Way(kind, hours, metres / unit))
            rooms[kind] = room / unit
        else:
            ways.append(_Way(kind, hours, np.ones(len(calls))))
    stay = np.column_stack([way.hours for way in ways])
    size = np.column_stack([way.size for way in ways]) * (1 - calls["recorded"][:, None])
    gaps, gap_counts = open_times(tables)
    edges = gaps[np.isfinite(gaps)]
    grain_h = _grain(
        calls, [*calls["eta"], *release, *stay[stay < math.inf], *edges, tables.changeover_h]
    )

    origin = 0 if repeating else math.floor(min(calls["eta"].min(), release.min()))
    span = WEEK_H if repeating else 1.1 * (last_departure - origin) + 1
    wanted = max(np.median(handling.min(axis=1)) / STRETCHES_PER_STAY, span / MOST_STRETCHES)
    stretch_h = 2.0 ** math.floor(math.log2(wanted))
    stretch_h = 1.0 if grain_h == 1 and span < MOST_STRETCHES else stretch_h
    stretch_h = min(stretch_h, 8.0) if repeating else stretch_h

    return Quay(
        period=math.ceil(span / stretch_h),
        repeating=repeating,
        grain_h=grain_h,
        eta=(calls["eta"] - origin) / stretch_h,
        release=(release - origin) / stretch_h,
        deadline=(deadlines(tables) - origin) / stretch_h,
        weight=calls["priority"] * stretch_h,
        kinds=np.array([way.kind for way in ways], np.int64),
        stay=stay / stretch_h,
        size=np.maximum(size, NO_SIZE),
        changeover=changeovers / stretch_h,
        gaps=(gaps[examples] - origin) / stretch_h,
        gap_counts=gap_counts[examples],
        berths=rooms,
    )


def _with_each_gang(
    tables: Tables, berth: int, quickest: Floats
) -> Iterator[tuple[Floats, Floats]]:
    """Each call's hours and cranes with its most, with one fewer, and so on."""
    most, calls = tables.most_cranes[:, berth], tables.calls
    for fewer in range(max(1, most.max())):
        cranes = np.maximum(most - fewer, 0)
        powers = tables.crane_powers[np.maximum([most, cranes], 1)]
        hours = tables.mooring_h + with_fewer_cranes(tables.work[:, berth], *powers)
        hours = np.where((calls["set_stay"] >= 0) | np.isinf(quickest), quickest, hours)
        yield np.where((cranes > 0) | (fewer == 0), hours, math.inf), cranes


def _grain(calls: Records, hours: Sequence[float]) -> float:
    if np.array_equal(calls["priority"], calls["priority"].round()):
        for grain in (1.0, 0.5, 0.1, 0.05):
            steps = np.divide(hours, grain)
            if np.abs(steps - steps.round()).max() < 1e-9:
                return grain
    return 0.0
