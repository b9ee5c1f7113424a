"""The hours at which a window may open and close, as tables over the axis."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.model.problem import Problem
from planner.pricing.axis import Axis
from planner.pricing.call_table import UNLIMITED
from planner.pricing.gate.hours import clock_hours
from planner.pricing.tables import LATER, Ints, Tables


def clock_tables(problem: Problem, axis: Axis, is_open: NDArray[np.bool_]) -> dict[str, Any]:
    """These fields of `Tables`."""
    rules, hours = problem.terminal.rules, np.arange(axis.first_hour, axis.last_hour)
    clock = clock_hours(problem, axis.first_hour, axis.last_hour) % 24
    openings = hours[np.isin(clock, rules.opening_hours) if rules.opening_hours else is_open]
    closes = hours[np.isin(clock, rules.cutoff_hours)] if rules.cutoff_hours else hours

    def around(listed: Ints) -> Ints:
        before = np.searchsorted(listed, hours, "right") - 1
        places = np.column_stack([before, np.searchsorted(listed, hours)])
        nearest: Ints = listed[places.clip(0, len(listed) - 1)]
        return nearest

    return {
        "lists_openings": bool(rules.opening_hours),
        "lists_closes": bool(rules.cutoff_hours),
        "openings": around(openings),
        "closes": around(closes),
    }


def hold_for_a_window(tables: Tables) -> None:
    """A call whose window may not open before some hour waits until a legal one has passed."""
    open_hours, before = tables.open_hours, tables.capacity_before

    def next_listed(listed: Ints, hour: int) -> int:
        at = hour - tables.first_hour
        return int(listed[at, LATER]) if 0 <= at < len(listed) else hour

    for row in tables.calls:
        if row["load"] and row["opens_from"] > -UNLIMITED and not row["recorded"]:
            first = int(
                np.searchsorted(open_hours, next_listed(tables.openings, row["opens_from"]))
            )
            served = np.searchsorted(before, before[first] + row["trucks"] - 1e-8)
            end = min(max(first + row["least_hours"], served), len(open_hours))
            closes = next_listed(tables.closes, open_hours[end - 1] + 1)
            row["release"] = max(row["release"], closes + tables.cutoff_lead_h)
