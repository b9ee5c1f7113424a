"""From an hour to its slot and its ordinal, which tables.py explains."""

from planner.model.problem import WEEK_H
from planner.pricing.jit.compiled import inlined_kernel
from planner.pricing.tables import Tables


@inlined_kernel
def ordinal(tables: Tables, hour: int) -> int:
    """The number of open hours on the axis before `hour`."""
    count: int = tables.ordinals[
        min(max(hour, tables.first_hour), tables.last_hour) - tables.first_hour
    ]
    return count


@inlined_kernel
def slot_of(tables: Tables, hour: int) -> int:
    if tables.repeating:
        return hour % WEEK_H
    return min(max(hour, tables.first_hour), tables.last_hour) - tables.first_hour
