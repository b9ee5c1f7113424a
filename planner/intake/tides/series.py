"""Waters in the order of time: their checks, and joining a new table to an earlier one."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import groupby, pairwise
from statistics import median

from planner.model.errors import InputError
from planner.model.limits import MAX_TIDES
from planner.model.terminal import Terminal
from planner.model.tide import Water

# Even a tide that turns once a day does so sooner than this.
LONGEST_GAP = timedelta(hours=26)
# Entries that are usually closer than this sample the curve, and are not its turns.
SAMPLED_H = 2


def in_order(waters: Sequence[Water], terminal: Terminal) -> list[Water]:
    """Raises InputError for two heights at one time, and for a hole in the table."""
    by_time = {terminal.local(water.at): water for water in waters}
    for water in waters:
        if (other := by_time[terminal.local(water.at)]).m != water.m:
            raise InputError(
                f"The table has two heights for {water.at:%Y-%m-%d %H:%M}: {water.m:g} m and "
                f"{other.m:g} m. Give the table of one place only."
            )
    for before, after in pairwise(sorted(by_time)):
        if after - before > LONGEST_GAP:
            raise InputError(
                f"The table has nothing between {before:%Y-%m-%d %H:%M} and "
                f"{after:%Y-%m-%d %H:%M}. Add those days, or check how the dates are read."
            )
    return [by_time[moment] for moment in sorted(by_time)]


def is_sampled(waters: Sequence[Water], terminal: Terminal) -> bool:
    times = (terminal.local(water.at).timestamp() / 3600 for water in waters)
    return len(waters) > 4 and median(b - a for a, b in pairwise(times)) < SAMPLED_H


def turns(waters: Sequence[Water]) -> list[Water]:
    """The high and low waters of a sampled curve, and its two ends."""
    levels = [list(same) for _, same in groupby(waters, lambda water: water.m)]
    middles = [same[len(same) // 2] for same in levels]
    passed = set(_not_turning(middles))
    return [water for water in middles if water not in passed]


def doubts(waters: Sequence[Water]) -> Iterator[str]:
    if odd := list(_not_turning(waters)):
        more = f", and at {len(odd) - 1} more times" if odd[1:] else ""
        yield (
            f"High and low water do not take turns at {odd[0].at:%Y-%m-%d %H:%M}{more}. "
            "A water may be missing there."
        )
    heights = [water.m for water in waters]
    if min(heights) < -0.3 * max(heights) - 0.3:
        yield "The low waters lie far below zero. Check that the heights are above chart datum."
    if _lacks_low_waters(waters):
        yield "The waters are about 12 hours apart. Check that the table has the low waters too."


def _lacks_low_waters(waters: Sequence[Water]) -> bool:
    clock = [water.at.replace(tzinfo=None) for water in waters]
    steps = [abs(after.m - before.m) for before, after in pairwise(waters)]
    seldom = median((b - a) / timedelta(hours=1) for a, b in pairwise(clock)) > 11
    return seldom and median(steps) < 0.25 * min(water.m for water in waters)


def _not_turning(waters: Sequence[Water]) -> Iterator[Water]:
    for before, water, after in zip(waters, waters[1:], waters[2:], strict=False):
        if (water.m - before.m) * (after.m - water.m) > 0:
            yield water


def join_tables(old: Sequence[Water], new: Sequence[Water], terminal: Terminal) -> list[Water]:
    """`new`, with the `old` waters on either side of it that leave no hole and still fit."""
    # Two editions give the same water some minutes apart.
    same = timedelta(hours=1)
    begins, ends = terminal.local(new[0].at), terminal.local(new[-1].at)
    before = [water for water in old if terminal.local(water.at) < begins - same]
    after = [water for water in old if terminal.local(water.at) > ends + same]
    if before and begins - terminal.local(before[-1].at) > LONGEST_GAP:
        before = []
    if after and terminal.local(after[0].at) - ends > LONGEST_GAP:
        after = []
    return [*before, *[*new, *after][:MAX_TIDES]][-MAX_TIDES:]
