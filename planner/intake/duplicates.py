"""A call that a file lists twice. A ship that calls twice has two ETAs, and is no duplicate."""

from collections import Counter
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from planner.intake.context import BadCell, Context
from planner.intake.remarks import quoted, shown
from planner.intake.ships import ship_key
from planner.intake.table import Row
from planner.model.call import OWN_PLAN, Call
from planner.model.names import tidy_name

VOLUMES = ("discharge_teu", "load_teu")
# Where a file has no ETD.
SHORTEST_STAY = timedelta(hours=6)


class Found(NamedTuple):
    context: Context
    row: Row
    call: Call
    unstated: frozenset[str]  # The volumes that are defaults.


def distinct_calls(read: Iterable[Found]) -> list[Found]:
    first: dict[tuple[object, ...], Found] = {}
    by_arrival: dict[tuple[object, ...], tuple[object, ...]] = {}
    for found in read:
        identity = _identity(found)
        if len(found.context.tables) > 1 and (ship := ship_key(found.call.vessel)):
            known = by_arrival.setdefault((_terminal(found), ship, found.call.eta), identity)
            if known in first and first[known].context is not found.context:
                first[known] = _completed(first[known], found)
                continue
        if (earlier := first.setdefault(identity, found)) is not found:
            _report_duplicate(earlier, found)
    calls = _without_shared_ids(list(first.values()))
    _mention_overlaps(calls)
    return calls


def _report_duplicate(earlier: Found, found: Found) -> None:
    context, row, call, _ = found
    differences = [name for name, value in call if _differ(value, getattr(earlier.call, name))]
    if not differences:
        context.leave_out(row, f"a duplicate of row {earlier.row.number}.")
        return
    text = (
        f"duplicate of the call in row {earlier.row.number}, with another {', '.join(differences)}."
    )
    if context.layout.plain and not set(differences) <= set(OWN_PLAN):
        which = f"call_id {quoted(call.call_id)}" if call.call_id else quoted(call.label)
        column = context.layout.column_name("call_id" if call.call_id else "vessel")
        context.refuse(row, BadCell(f"{which} is a {text} Keep one of them.", column))
    else:
        context.leave_out(row, f"a {text} The first is kept.")


def _differ(one: object, other: object) -> bool:
    if isinstance(one, str) and isinstance(other, str):
        return tidy_name(one) != tidy_name(other)
    return one != other


def _identity(found: Found) -> tuple[object, ...]:
    context, _, call, _ = found
    vessel, voyage, call_id = map(_tidy, (call.vessel, call.voyage, call.call_id or ""))
    if call_id and context.layout.plain:
        return (call_id,)
    if context.layout.plain:
        # Our form has no terminal column, so the service tells apart two stops in one port.
        return vessel, voyage, call.eta, _tidy(call.service)
    return _terminal(found), vessel.casefold(), voyage, call_id or call.eta


def _tidy(name: str) -> str:
    return " ".join(name.split()) if name.isascii() else tidy_name(name)


def _terminal(found: Found) -> str:
    layout = found.context.layout
    return layout.text("terminal", found.row) if "terminal" in layout.sources else ""


def _completed(first: Found, again: Found) -> Found:
    """A call that two tables list takes from the second what the first does not say."""
    more = {name: value for name, value in again.call if value and not getattr(first.call, name)}
    more = {name: value for name, value in more.items() if name not in VOLUMES}
    more |= {name: getattr(again.call, name) for name in first.unstated - again.unstated}
    if "load_teu" in more and again.call.voyage:
        more["voyage"] = again.call.voyage
    unstated = first.unstated & again.unstated
    text = f"the call of row {first.row.number} again. It only adds what that row does not say."
    again.context.leave_out(again.row, text)
    call = first.call.model_copy(update=more | {"estimated": bool(unstated)})
    return first._replace(call=call, unstated=unstated)


def _without_shared_ids(calls: list[Found]) -> list[Found]:
    """A number that different ships or voyages share cannot be the identity of either."""
    uses = Counter(found.call.call_id for found in calls)
    for place, (context, row, call, _) in enumerate(calls):
        if call.call_id and uses[call.call_id] > 1:
            text = (
                f"Different calls share {quoted(call.call_id)}, so it is not used as their call_id."
            )
            column = context.layout.column_name("call_id")
            context.schedule.assumed.add(text, row=row.number, column=column)
            calls[place] = calls[place]._replace(call=call.model_copy(update={"call_id": None}))
    return calls


def _mention_overlaps(calls: list[Found]) -> None:
    by_ship: dict[str, list[Found]] = {}
    for found in calls:
        by_ship.setdefault(ship_key(found.call.vessel), []).append(found)
    for hers in (each for ship, each in by_ship.items() if ship and len(each) > 1):
        hers.sort(key=lambda found: (_terminal(found), as_instant(found.call.eta)))
        for one, other in pairwise(hers):
            due, before = as_instant(other.call.eta), one.call
            sails = before.etd or before.eta + SHORTEST_STAY
            overlap = due == as_instant(before.eta) or due < as_instant(sails)
            if overlap and _terminal(one) == _terminal(other):
                text = (
                    f"{shown(before.vessel)} is due again before she has sailed. "
                    "These are read as two calls. If they are one, remove a row."
                )
                for found in (one, other):
                    one.context.schedule.assumed.add(text, row=found.row.number)


def as_instant(moment: datetime) -> datetime:
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
