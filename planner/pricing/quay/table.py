"""The quay's tables: the berths, their closures, and what each call may do at each of them."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.model.berth import Berth
from planner.model.call import Call
from planner.model.errors import InputError
from planner.model.limits import MAX_CRANES
from planner.model.problem import Problem
from planner.model.terminal import Rules, Terminal, Zone
from planner.pricing.quay.closures import Closed, Span, closures_of, longest_gap, of_whole_berth
from planner.pricing.quay.handling import NEAREST_M, most_cranes, nearest_metres, working_hours
from planner.pricing.quay.limits import length_of, outright_refusal, positions, refusal
from planner.pricing.quay.tides import tide_windows
from planner.pricing.tables import BERTH, BERTHED, NONE, Floats, Ints, Records, Tables

# A berth that takes at most this many times as long as a call's quickest is tried more often.
QUICK = 1.3


def quay_tables(problem: Problem, calls: Records) -> dict[str, Any]:
    """These fields of `Tables`. It also fills those of `calls` that concern the quay."""
    terminal, rules = problem.terminal, problem.terminal.rules

    def by_call_and_berth(value: Callable[[Call, Berth, Rules], object], kind: type) -> Records:
        return np.array(
            [[value(c, one, rules) for one in terminal.berths] for c in problem.calls], kind
        )

    work = by_call_and_berth(working_hours, np.float64)
    allowed = ~by_call_and_berth(refusal, np.bool_)
    takes = ~by_call_and_berth(outright_refusal, np.bool_) if terminal.quays else allowed.copy()
    takes |= ~takes.any(axis=1, keepdims=True)
    calls["quickest"] = rules.mooring_h + np.where(takes, work, math.inf).min(axis=1)
    timed = calls["set_stay"] >= 0
    by_file = timed & (calls["recorded"] == 0)
    calls["quickest"][by_file] = calls["set_stay"][by_file]
    calls["length"] = [length_of(call, rules) for call in problem.calls]
    usable, berths_by_speed = _choice_of_berths(calls, work, allowed)
    closures = [closures_of(problem, berth) for berth in terminal.berths]
    booked = [_booked_cranes(problem, berth) for berth in terminal.berths]
    nearest = np.array([[nearest_metres(terminal, berth)] for berth in terminal.berths])
    ratio = (
        np.maximum(_by_berth_and_zone(terminal, lambda zone: zone.distance_m), NEAREST_M) / nearest
    )
    tides = _tide_table(problem, calls)
    stretches, stretch_ends = _stretch_table(problem)

    berths = np.zeros(len(closures), BERTH)
    berths["closures"], berths["booked_cranes"] = list(map(len, closures)), list(map(len, booked))
    berths["longest_gap"] = [longest_gap(problem, spans) for spans in closures]
    berths["length"] = [berth.length_m or 0 for berth in terminal.berths]
    berths["cranes"] = [berth.cranes or 0 for berth in terminal.berths]
    berths["nearest"] = np.where(berths["length"] > 0, 1, (ratio == 1).sum(axis=1))
    berths["nearest_m"] = nearest[:, 0]
    berths["by_stays"] = (berths["length"] > 0) | calls["tidal"].any() | timed.any()
    return {
        "has_quay": bool(terminal.quays),
        "has_pinned_times": bool(np.isfinite(calls["latest_berthing"]).any()),
        "has_records": bool(calls["recorded"].any()),
        "places": int(
            np.maximum(
                berths["length"] // max(calls["length"].mean() + rules.clearance_m, 1), 1
            ).sum()
        ),
        "changeover_h": float(rules.changeover_h),
        "clearance_m": float(rules.clearance_m),
        "distance_effect": float(rules.distance_effect),
        "patience_h": float(rules.patience_h or math.inf),
        "work": work,
        "most_cranes": by_call_and_berth(most_cranes, np.int64),
        "crane_powers": np.arange(MAX_CRANES + 1.0) ** rules.crane_exponent,
        "allowed": allowed,
        "usable": usable,
        "berths_by_speed": berths_by_speed,
        "stretches": stretches,
        "stretch_ends": stretch_ends,
        "tides": tides,
        "berths": berths,
        "closures": _padded(closures, 4),
        "booked_cranes": _padded(booked, 3),
        "ratio": ratio,
        "opposite": _by_berth_and_zone(terminal, lambda zone: zone.opposite_m),
        "zones_by_distance": np.ascontiguousarray(np.argsort(ratio, axis=1, kind="stable")),
    }


def all_by_stays(tables: Tables) -> Tables:
    """The same problem, with no berth timed by the short cut for a named one."""
    berths = tables.berths.copy()
    berths["by_stays"] = 1
    return tables._replace(berths=berths)


def _choice_of_berths(
    calls: Records, work: Floats, allowed: NDArray[np.bool_]
) -> tuple[NDArray[np.bool_], Ints]:
    pinned = calls["pinned_berth"][:, None]
    usable = np.where(pinned == NONE, allowed, pinned == np.arange(work.shape[1]))
    usable |= ~usable.any(axis=1, keepdims=True)
    hours = np.where(usable, work, math.inf)
    calls["usable_berths"] = usable.sum(axis=1)
    calls["quick_berths"] = (hours <= QUICK * hours.min(axis=1, keepdims=True)).sum(axis=1)
    return usable, np.argsort(hours, axis=1, kind="stable")


def _by_berth_and_zone(terminal: Terminal, metres: Callable[[Zone], Mapping[str, float]]) -> Floats:
    rows = [
        [metres(zone).get(berth.name, 0) for zone in terminal.zones] for berth in terminal.berths
    ]
    return np.array(rows, np.float64)


def _booked_cranes(problem: Problem, berth: Berth) -> list[tuple[float, float, float]]:
    return [
        (problem.hour(one.work_starts), problem.hour(one.work_ends or one.departure), one.cranes)
        for one in problem.bookings
        if one.cranes and berth.cranes and one.berth == berth.name
    ]


def _padded(rows: Sequence[Sequence[Sequence[float]]], columns: int) -> Floats:
    table = np.zeros((len(rows), max(1, *map(len, rows)), columns))
    for row, values in zip(table, rows, strict=True):
        row[: len(values)] = np.reshape(values, (-1, columns))
    return table


def _stretch_table(problem: Problem) -> tuple[Floats, Ints]:
    terminal = problem.terminal
    if not terminal.quays:
        return np.zeros((0, 2)), np.zeros(1, np.int64)
    # A ship that fits nowhere lies at 0, to be shown as a breach.
    each = [
        (positions(call, berth, terminal.rules) or [(0.0, 0.0)]) if berth.is_quay else []
        for call in problem.calls
        for berth in terminal.berths
    ]
    ends = np.array([0, *accumulate(map(len, each))], np.int64)
    return np.array([one for stretches in each for one in stretches], np.float64), ends


def _tide_table(problem: Problem, calls: Records) -> Floats:
    table: list[Span] = []
    places: dict[float | None, int] = {}
    for row, call, windows in zip(calls, problem.calls, tide_windows(problem), strict=True):
        if windows is None or row["recorded"]:
            continue
        if call.draft_m not in places:
            places[call.draft_m] = len(table)
            table += windows
        row["tidal"], row["first_tide"] = 1, places[call.draft_m]
        row["end_tide"] = row["first_tide"] + len(windows)
    _refuse_a_late_table(problem, calls)
    return np.array(table, np.float64).reshape(-1, 2)


def _refuse_a_late_table(problem: Problem, calls: Records) -> None:
    if tide := problem.terminal.tide:
        begins = problem.terminal.local(tide.heights[0].at)
        coming = (calls["tidal"] > 0) & (calls["phase"] < BERTHED)
        for index in np.flatnonzero(coming & (calls["eta"] < problem.hour(begins)))[:1]:
            call = problem.calls[index]
            raise InputError(
                f"{call.label} draws {call.draft_m:g} m and needs the tide. It is due on "
                f"{call.eta:%Y-%m-%d %H:%M}, but tide.heights begins on {begins:%Y-%m-%d %H:%M}. "
                "Add the high and low waters from before its ETA."
            )


def whole_berth_closures(tables: Tables) -> list[list[Span]]:
    """By berth, the hours in which all of it is closed."""
    return [
        [(one.begins, one.ends) for one in of_whole_berth(map(Closed._make, rows[:count].tolist()))]
        for rows, count in zip(tables.closures, tables.berths["closures"], strict=True)
    ]
