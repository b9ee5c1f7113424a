"""Which call each export of a gate log was for, and in which window it came."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from planner.intake.ships import ship_key
from planner.intake.vocabulary import key
from planner.intake.voyages import legs_of
from planner.learn.gate_log import GateTotals
from planner.learn.history import PastCall
from planner.learn.hours import hour_number
from planner.learn.windows import FARTHEST_H, latest_close
from planner.model.terminal import Terminal

# So many of a call's trucks may lie outside a window that is taken to be hers.
STRAY_SHARE = 0.02
# As a share of the window.
LATEST_FIRST_TRUCK = 0.25


class Received(NamedTuple):
    past: PastCall
    hours: Counter[int]
    opens: int
    closes: int
    guessed: bool
    first_truck: int | None = None
    """Its hour, if nothing else says when the window opened."""

    def opened_for(self, shape: tuple[float, float]) -> "Received":
        from scipy.special import betaincinv

        if self.first_truck is None:
            return self
        gone = min(betaincinv(*shape, 1 / (self.hours.total() + 1)), LATEST_FIRST_TRUCK)
        length = (self.closes - self.first_truck - 0.5) / (1 - gone)
        return self._replace(opens=min(self.closes - round(length), self.first_truck))


def received(terminal: Terminal, history: Sequence[PastCall], log: GateTotals) -> list[Received]:
    """A truck is for the next sailing of her ship, among the calls that have her voyage."""
    by_name: dict[str, list[PastCall]] = defaultdict(list)
    for one in history:
        for name in {ship_key(one.call.vessel), key(one.call.call_id or "")} - {""}:
            by_name[name].append(one)
    leaves = {one.row: hour_number(terminal, one.sailed or one.due) for one in history}
    found: dict[int, Counter[int]] = defaultdict(Counter)
    for ship in log.exports:
        hers = by_name[ship_key(ship.vessel) or key(ship.voyage)]
        voyage = _voyages(ship.voyage)
        named = [
            one for one in hers if voyage & _voyages(f"{one.call.voyage}/{one.call.call_id or ''}")
        ]
        calls = named or [one for one in hers if not (voyage and one.call.voyage)]
        for hour, count in ship.hours.items():
            ahead = (one.row for one in calls if 0 <= leaves[one.row] - hour <= FARTHEST_H)
            if (row := next(ahead, None)) is not None:
                found[row][hour] += count
    return [_in_window(terminal, one, found[one.row]) for one in history if one.row in found]


def _voyages(text: str) -> set[str]:
    """`012E/012W` is both."""
    return set(legs_of(text.replace(",", "/")))


def _in_window(terminal: Terminal, past: PastCall, hours: Counter[int]) -> Received:
    """An end that the history lacks comes from the terminal's rules, if her trucks agree."""
    call, rules = past.call, terminal.rules
    came = np.repeat(list(hours), list(hours.values()))
    early, late = np.quantile(came, [STRAY_SHARE, 1 - STRAY_SHARE])
    by_rule = latest_close(terminal, past.due, rules.cutoff_lead_h, rules.cutoff_hours)
    closes = hour_number(terminal, call.cut_off or by_rule)
    margin = (late - early) / 4
    if not call.cut_off and late >= closes:
        closes = int(came[came <= late + margin].max()) + 1
    if call.receiving_opens:
        opens = hour_number(terminal, call.receiving_opens + timedelta(seconds=3599))
    else:
        opens, first = closes - rules.fixed_window_h, int(came[came >= early - margin].min())
        if not 0 <= first - opens <= margin:
            return Received(past, hours, first, closes, guessed=True, first_truck=first)
    return Received(past, hours, opens, closes, not (call.cut_off and call.receiving_opens))
