"""One call on several rows: its import and its export, or each partner carrier's share."""

from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta
from typing import NamedTuple

from planner.intake.context import Context
from planner.intake.ships import ship_key
from planner.intake.table import Row
from planner.intake.vocabulary import INWARD, OUTWARD, fold, says_total

# How far apart the rows of one call may put its ETA, if they share a number or are its two ways.
SAME_NUMBER, TWO_WAYS = timedelta(hours=48), timedelta(hours=24)
# A call's rows are near each other in the list of her calls.
COMPARED = 8


class Listed(NamedTuple):
    row: Row
    eta: datetime


def joint_calls(context: Context, listed: Sequence[Listed]) -> Iterator[list[Listed]]:
    """The rows of each call. Rows that only repeat each other stay apart, as duplicates."""
    for rows in _by_call(context, listed):
        if len(rows) == 1:
            yield rows
            continue
        if totals := [each for each in rows[1:] if _is_a_total(context, each.row)]:
            for each in totals:
                context.leave_out(each.row, "a total of her rows above.")
            rows[:] = [each for each in rows if each not in totals]
        shares: dict[tuple[object, ...], Listed] = {}
        firsts = [shares.setdefault(_share(context, each.row), each) for each in rows]
        if len(shares) == 1:
            yield from ([each] for each in rows)
            continue
        for each, first in zip(rows, firsts, strict=True):
            if each is not first:
                text = f"a duplicate of row {first.row.number}. The first is kept."
                context.leave_out(each.row, text)
        yield list(shares.values())


def way(context: Context, row: Row) -> str:
    """ "discharge" for an import row and "load" for an export row, if the file says."""
    text = fold(context.layout.text("direction", row))
    return "discharge" if text in INWARD else "load" if text in OUTWARD else ""


def outward(context: Context, rows: Sequence[Row]) -> Row:
    """The row whose voyage the call takes: that of its exports, or else the first."""
    return max(
        rows, key=lambda row: (way(context, row) == "load", _sides(context, row) == (False, True))
    )


def _by_call(context: Context, listed: Sequence[Listed]) -> list[list[Listed]]:
    vessel = context.layout.sources["vessel"][0]
    calls: list[list[Listed]] = []
    by_ship: dict[str, list[list[Listed]]] = {}
    by_time: dict[tuple[str, datetime], list[Listed]] = {}
    numbered = context.layout.sources.keys() >= {"imo", "call_id"}
    by_numbers: dict[tuple[str, ...], str] = {}
    for each in listed:
        ship = ship_key(vessel.text(each.row))
        if numbered:  # Partners may spell her name in different ways.
            numbers = tuple(context.layout.text(name, each.row) for name in ("imo", "call_id"))
            ship = by_numbers.setdefault(numbers, ship) if all(numbers) else ship
        near: list[list[Listed]] = []
        if not ship and vessel.column.index in each.row.carried:
            near = calls[-1:]
        elif hers := by_ship.get(ship):
            near = [*filter(None, [by_time.get((ship, each.eta))]), *hers[-COMPARED:]]
        if near and (same := next((c for c in near if _is_same(context, c[0], each)), None)):
            same.append(each)
            continue
        calls.append(call := [each])
        if ship:
            by_ship.setdefault(ship, []).append(call)
            by_time[ship, each.eta] = call
    return calls


def _is_same(context: Context, one: Listed, other: Listed) -> bool:
    layout = context.layout
    gap = abs(one.eta.replace(tzinfo=None) - other.eta.replace(tzinfo=None))
    gap = abs(one.eta - other.eta) if one.eta.tzinfo and other.eta.tzinfo else gap
    if gap > SAME_NUMBER:
        return False

    def differ(name: str) -> bool:
        return len({fold(layout.text(name, each.row)) for each in (one, other)} - {""}) == 2

    if not gap and layout.sources["vessel"][0].column.index in other.row.carried:
        return True
    if layout.own_names or differ("terminal") or differ("imo"):
        return False
    if all(layout.text("call_id", each.row) for each in (one, other)) and not differ("call_id"):
        return True
    if {way(context, one.row), way(context, other.row)} == {"discharge", "load"}:
        return gap <= TWO_WAYS
    # A row with both an inward and an outward voyage is a whole call, unless it is a partner's.
    voyages = layout.sources.get("voyage", ())
    whole = len(voyages) > 1 and all(s.text(each.row) for s in voyages for each in (one, other))
    if whole and differ("voyage") and not (differ("carrier") or differ("service")):
        return False
    # With no time of day, a shuttle's two calls on one day have the same ETA.
    return not gap and not (one.eta.time() == time.min and differ("call_id"))


def _is_a_total(context: Context, row: Row) -> bool:
    return any(
        says_total(context.layout.text(name, row)) for name in ("voyage", "carrier", "service")
    )


def _share(context: Context, row: Row) -> tuple[object, ...]:
    """What tells this row from the call's others."""
    layout = context.layout
    if layout.sources["vessel"][0].column.index in row.carried:
        return (row.number,)
    names = ("voyage", "direction", "carrier", "service", "call_id")
    sides = _sides(context, row)
    return *(fold(layout.text(name, row)) for name in names), sides if sum(sides) == 1 else None


def _sides(context: Context, row: Row) -> tuple[bool, bool]:
    """Whether it has boxes to discharge, and boxes to load."""
    discharge, load = (context.layout.text(name, row) for name in ("discharge_teu", "load_teu"))
    return bool(discharge.strip("0.,")), bool(load.strip("0.,"))
