"""A plan that has one ship at the terminal twice at the same time."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import combinations

from planner.explain.wording import listing
from planner.intake import imo_number, ship_key
from planner.model.plan import PlannedCall
from planner.model.problem import WEEK_H


def twice_at_once(calls: Sequence[PlannedCall], *, repeating: bool) -> Iterator[str]:
    """From her ETA on, since on one berth such a ship would only wait for herself."""
    by_ship: dict[str, list[PlannedCall]] = {}
    for call in calls:
        for ship in filter(None, (ship_key(call.vessel), imo_number(call.imo))):
            by_ship.setdefault(ship, []).append(call)
    said: set[str] = set()
    for hers in by_ship.values():
        pairs = (pair for pair in combinations(hers, 2) if _overlap(*pair, repeating=repeating))
        twice = {call.key: call for pair in pairs for call in pair}
        if not twice.keys() <= said:
            said |= twice.keys()
            names = listing(list(dict.fromkeys(call.vessel for call in twice.values())))
            visits = [f"{_which(call)} at {call.berth}" for call in twice.values()]
            yield (
                f"The plan has {names} in two places at once: her calls overlap "
                f"({', '.join(visits[:6])}). If they are one call, join them in the schedule."
            )


def _which(call: PlannedCall) -> str:
    return call.voyage or f"ETA {call.eta:%Y-%m-%d %H:%M}"


def _overlap(one: PlannedCall, other: PlannedCall, *, repeating: bool) -> bool:
    later = other.eta - one.eta
    if repeating:
        week = timedelta(hours=WEEK_H)
        later %= week
        return later < one.departure - one.eta or week - later < other.departure - other.eta
    return one.eta < other.departure and other.eta < one.departure
