"""Today's rules for receiving: how long before the ship it closes, and when it opens."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from statistics import fmean, median
from typing import Any

import numpy as np

from planner.explain.wording import hours_from
from planner.learn.findings import (
    FEWEST_CALLS,
    Finding,
    require_calls,
    rule_changes,
    seen_and_unseen,
)
from planner.learn.history import PastCall
from planner.model.terminal import Terminal

HOUR = timedelta(hours=1)
# A window further than this from its ship is a slip, or the ship was moved.
FARTHEST_H = 24 * 28
# At most so many clock hours, with so great a share of the calls, are a rule.
MOST_HOURS, RULE_SHARE = 3, 0.8
Clock = tuple[int, ...] | None


def learn_windows(terminal: Terminal, history: Sequence[PastCall]) -> Finding:
    closing = [one for one in history if _is_before(one.call.cut_off, one.due)]
    opening = [one for one in history if _is_before(one.call.receiving_opens, one.due)]
    require_calls(max(len(closing), len(opening)), "a cut-off or an opening before the berthing")
    found = Finding()
    lead_h, clock = terminal.rules.cutoff_lead_h, terminal.rules.cutoff_hours
    if len(closing) >= FEWEST_CALLS:
        lead_h, clock = _cut_off_rule(terminal, closing)
        found.changes += rule_changes(terminal, cutoff_lead_h=lead_h, cutoff_hours=clock)
        seen, unseen = seen_and_unseen(closing)
        rules = terminal.rules
        before = fmean(_misses(terminal, unseen, rules.cutoff_lead_h, rules.cutoff_hours))
        after = fmean(_misses(terminal, unseen, *_cut_off_rule(terminal, seen)))
        found.is_better = after <= before
        found.notes.append(
            f"The cut-off is learnt from {len(closing):,} calls. On the last {len(unseen):,}, its "
            f"mean error is {before:.1f} h before and {after:.1f} h after."
        )
    else:
        found.notes.append("Too few calls have a cut-off, so its rule stays as it is.")
    if len(opening) >= FEWEST_CALLS:
        found.changes += rule_changes(terminal, **_opening_rule(terminal, opening, lead_h, clock))
        found.notes.append(
            f"The opening is learnt from {len(opening):,} calls. A limit on windows is widened "
            "only if it would refuse more than one of these in twenty."
        )
    else:
        found.notes.append("Too few calls have an opening, so its rule stays as it is.")
    stated = sum(bool(one.call.cut_off or one.call.receiving_opens) for one in history)
    if odd := stated - len({one.row for one in (*closing, *opening)}):
        found.notes.append(
            f"Calls with a window after the berthing, or weeks before it, are not used: {odd:,}."
        )
    return found


def latest_close(terminal: Terminal, due: datetime, lead_h: float, clock: Clock) -> datetime:
    close = _whole(terminal.local(due - lead_h * HOUR))
    while clock and close.hour not in clock:
        close = terminal.local(close - HOUR)
    return close


def _whole(moment: datetime) -> datetime:
    return moment.replace(minute=0, second=0)


def _is_before(moment: datetime | None, due: datetime) -> bool:
    return moment is not None and 0 <= hours_from(moment, due) <= FARTHEST_H


def _clock_rule(moments: Iterable[datetime], berthings: Iterable[datetime] = ()) -> Clock:
    """Cut-offs that only follow the berthings' own few hours are no rule of the clock."""
    hours = Counter(moment.hour for moment in moments)
    common = {h: n for h, n in hours.most_common(MOST_HOURS) if n >= 0.1 * hours.total()}
    leads = Counter(round(hours_from(*pair)) for pair in zip(moments, berthings, strict=False))
    if sum(common.values()) < RULE_SHARE * hours.total() or (
        leads and max(leads.values()) >= RULE_SHARE * hours.total()
    ):
        return None
    return tuple(sorted(common))


def _cut_off_rule(terminal: Terminal, calls: Sequence[PastCall]) -> tuple[int, Clock]:
    closes = [one.call.cut_off for one in calls if one.call.cut_off]
    clock = _clock_rule(closes, [one.due for one in calls])
    usual = round(median(hours_from(close, c.due) for close, c in zip(closes, calls, strict=True)))
    if clock is None:
        return usual, None
    # The lead is then the least: the wait for a listed hour adds up to a day.
    leads, recent = range(max(0, usual - 24), usual + 1), calls[-300:]
    return min(leads, key=lambda h: (sum(_misses(terminal, recent, h, clock)), -h)), clock


def _misses(
    terminal: Terminal, calls: Sequence[PastCall], lead_h: float, clock: Clock
) -> list[float]:
    return [
        abs(hours_from(_whole(one.call.cut_off), latest_close(terminal, one.due, lead_h, clock)))
        for one in calls
        if one.call.cut_off
    ]


def _opening_rule(
    terminal: Terminal, calls: Sequence[PastCall], lead_h: float, clock: Clock
) -> dict[str, Any]:
    openings, lengths, yard_stays = [], [], []
    for one in calls:
        assert one.call.receiving_opens
        opens = _whole(terminal.local(one.call.receiving_opens + HOUR - timedelta(seconds=1)))
        closes = one.call.cut_off or latest_close(terminal, one.due, lead_h, clock)
        openings.append(opens)
        lengths.append(min(max(1, hours_from(opens, _whole(closes))), FARTHEST_H))
        yard_stays.append(hours_from(opens, one.due) + min(one.stay_h or 0, FARTHEST_H))
    short, usual, long = map(round, np.percentile(lengths, [5, 50, 95]).tolist())
    in_yard, rules = math.ceil(np.percentile(yard_stays, 95)), terminal.rules
    figures: dict[str, Any] = {"fixed_window_h": usual, "opening_hours": _clock_rule(openings)}
    if short < rules.min_window_h:
        figures["min_window_h"] = short
    if rules.max_window_h and long > rules.max_window_h:
        figures["max_window_h"] = long
    if in_yard > rules.max_stay_h:
        figures["max_stay_h"] = in_yard
    return figures
