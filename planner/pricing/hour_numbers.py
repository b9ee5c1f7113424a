"""From an hour to its slot and its ordinal, which tables.py explains."""

from planner.model.problem import WEEK_H
from planner.pricing.jit.compiled import inlined_kernel
from planner.pricing.tables import Ints, Tables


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


@inlined_kernel
def listed_hour(tables: Tables, listed: Ints, hour: int, side: int) -> int:
    """`hour` if it is `listed`, or else the nearest on the SOONER or LATER side."""
    at = hour - tables.first_hour
    return int(listed[at, side]) if 0 <= at < len(listed) else hour
