"""What publishing must leave as it was, and published places that the terminal no longer has."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from app.core.tables.publishing import PublishedCallRow
from app.publishing.matching import MatchedWeek
from app.terminals.carry_over import lost_places
from planner import Plan, Terminal
from planner.model import PlannedCall, same_zones, window_of
from planner.replan import Constraints

# Times are rounded to the second.
ROUNDING = timedelta(seconds=2)


def has_sailed(row: PublishedCallRow, eta: datetime, now: datetime) -> bool:
    """As published. An ETA after her berthing says that it was not so."""
    return not row.dropped and row.departure <= now and eta <= row.call.planned_berthing


def beyond_planning(matched: MatchedWeek) -> set[str]:
    """Keys of the calls that have sailed, and name a place that is now gone."""
    terminal = matched.schedule.terminal.definition
    return {
        key
        for key, call in zip(matched.keys, matched.calls, strict=True)
        if (row := matched.published.get(key))
        and has_sailed(row, terminal.local(call.eta), matched.now)
        and (
            lost_places(terminal, row.call)
            or not all(map(terminal.place, (*call.allowed_berths, *call.hours)))
        )
    }


def has_begun(call: PlannedCall, now: datetime) -> bool:
    """Its window has closed, or it has berthed."""
    return min(call.window_closes or call.planned_berthing, call.planned_berthing) <= now


def same_cargo(one: PlannedCall, other: PlannedCall) -> bool:
    """In the same zones, by the same shares, and with the same window."""
    return same_zones(one, other) and window_of(one) == window_of(other)


def window_is_history(row: PublishedCallRow, call: PlannedCall, now: datetime) -> bool:
    """It has closed, and the plan keeps it. Today's gate hours and names do not apply to it."""
    closed = row.window and not row.window.cancelled and row.window.cut_off <= now
    return bool(closed) and same_cargo(row.call, call)


def overtaken(matched: MatchedWeek, plan: Plan, constraints: Constraints) -> Iterator[str]:
    """The calls for which time has passed this plan by, each as a sentence."""
    terminal, now = matched.schedule.terminal.definition, matched.now
    for call in plan.calls:
        row, pin = matched.published.get(call.key), constraints.pins.get(call.key)
        if row is None:
            if pin and pin.promise:
                yield f"{call.label} no longer counts as the call that was published for her."
            continue
        was = row.call
        moved = abs(was.departure - call.departure) > ROUNDING or (
            was.berth != call.berth and not _is_section_of(terminal, was.berth, call.berth)
        )
        closed = not row.dropped and was.window_closes and was.window_closes <= now
        if moved and has_sailed(row, call.eta, now):
            yield f"{call.label} has sailed, and this plan would move her."
        elif closed and call.zone and not same_cargo(was, call):
            by_hand = constraints.by_hand.get(call.key)
            if not (by_hand and (by_hand.window or by_hand.zone)) and not lost_places(
                terminal, was
            ):
                yield f"The window of {call.label} has closed, and this plan would move it."


def stranded(matched: MatchedWeek) -> Iterator[str]:
    """Other weeks' calls at places that are gone. This plan cannot tell which room they take."""
    terminal = matched.schedule.terminal.definition

    def lost(row: PublishedCallRow) -> list[str]:
        current = not row.dropped and row.departure > matched.now
        return lost_places(terminal, row.call) if current else []

    # A week that is in the same state must be free to mend it, or each would wait for the other.
    if any(map(lost, [*matched.published.values(), *matched.missing])):
        return
    for row in matched.others:
        if row.schedule_id != matched.schedule.id and (places := lost(row)):
            yield (
                f"{row.call.label} of {row.schedule.name} is published for {places[0]}, which the "
                f"terminal no longer has. Replan and publish {row.schedule.name} first."
            )


def _is_section_of(terminal: Terminal, name: str, quay: str) -> bool:
    place = terminal.place(name)
    return place is not None and place[0].name == quay
