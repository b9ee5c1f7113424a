"""Keeping windows legal while berths change."""

import math

from planner.pricing.hour_numbers import listed_hour, ordinal
from planner.pricing.jit.compiled import entry, inlined_kernel, kernel
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.loading import load, store
from planner.pricing.rules import cutoff_hour
from planner.pricing.state import State, loads
from planner.pricing.tables import LATER, SOONER, Records, Tables
from planner.pricing.yard.room import hold, room_since, whole_hour_after

# A move may set this in place of an opening, for `follow_berthing` to work out.
AS_SOON_AS_THERE_IS_ROOM = -(2**40)


@kernel
def latest_close(tables: Tables, state: State, index: int) -> int:
    last = tables.last_close + tables.cutoff_lead_h
    return cutoff_hour(tables, min(state.calls[index].planned, last))


@kernel
def planned_leaving(state: State, index: int) -> int:
    """The hour up to which a call holds its zone, if the gate does not delay it."""
    return whole_hour_after(state.calls[index].planned_departure)


@kernel
def open_hour(tables: Tables, number: int) -> int:
    hour: int = tables.open_hours[min(max(number, 0), len(tables.open_hours) - 1)]
    return hour


@kernel
def latest_opening(tables: Tables, index: int, closes: int) -> int:
    """The last hour that meets the window rule (equation 17)."""
    call, before = tables.calls[index], tables.capacity_before
    end = ordinal(tables, closes)
    floor = max(0, end - tables.longest_pattern)
    first = max(floor, end - call.least_hours)
    while first > floor and before[end] - before[first] < call.trucks - 1e-7:
        first -= 1
    hour = open_hour(tables, first)
    return listed_hour(tables, tables.openings, hour, SOONER) if tables.lists_openings else hour


@inlined_kernel
def next_opening(tables: Tables, hour: int) -> int:
    """The first from this hour: a listed one, or else one at which the gate is open."""
    if tables.lists_openings:
        return listed_hour(tables, tables.openings, hour, LATER)
    return open_hour(tables, ordinal(tables, hour))


@kernel
def earliest_opening(tables: Tables, index: int, closes: int, leaves: int) -> int:
    hour: int = max(
        closes - tables.max_window_h, leaves - tables.max_stay_h, tables.calls[index].opens_from
    )
    return hour


@kernel
def set_window(
    tables: Tables, state: State, index: int, opens: int, closes: int, leaves: int
) -> None:
    """Take the legal window nearest to this one. If none is legal, keep the window rule."""
    choice, call = state.calls[index], tables.calls[index]
    if choice.keeps:
        choice.opens, choice.closes = call.promised_opens, call.promised_closes
        return
    cutoff = latest_close(tables, state, index)
    closes = min(max(closes, cutoff - tables.cutoff_slack_h), cutoff)
    if tables.lists_closes:
        closes = listed_hour(tables, tables.closes, closes, LATER)
    opens = max(opens, earliest_opening(tables, index, closes, leaves))
    opens = max(min(opens, latest_opening(tables, index, closes)), call.opens_from)
    choice.opens = min(next_opening(tables, opens), closes)
    choice.closes = closes


@kernel
def settle_windows(tables: Tables, state: State) -> None:
    """Make the windows of a plan just loaded legal. A legal plan stays as it is."""
    for index in state.touched_calls[: state.changes[0].calls]:
        choice = state.calls[index]
        if loads(tables, index):
            leaves = planned_leaving(state, index)
            set_window(tables, state, index, choice.opens, choice.closes, leaves)


@kernel
def follow_berthing(tables: Tables, state: State, drift: float, squeeze: bool) -> None:
    """Refit the touched calls' windows, and hold their zones until they are likely to leave.

    A window's close moves with the berthing. Its opening moves `drift` times as far, and with
    `squeeze` it opens no sooner than its zone has room, if the window rule allows.
    """
    touched = state.touched_calls[: state.changes[0].calls]
    for index in touched:
        choice = state.calls[index]
        if choice.zone != choice.held_zone and not tables.by_parts:
            hold(tables, state, index, choice.zone, choice.closes, choice.closes)
    for index in touched:
        choice, kept = state.calls[index], state.kept_calls[index]
        if not loads(tables, index):
            continue
        shift, leaves = 0, kept.held_to
        if choice.planned != kept.planned or choice.planned_departure != kept.planned_departure:
            shift = cutoff_hour(tables, choice.planned) - cutoff_hour(tables, kept.planned)
            leaves = planned_leaving(state, index)
        opens, closes = choice.opens + math.floor(drift * shift + 0.5), choice.closes + shift
        soonest = choice.opens == AS_SOON_AS_THERE_IS_ROOM
        if soonest:
            opens = max(tables.first_hour, earliest_opening(tables, index, closes, leaves))
        if (squeeze or soonest) and not tables.by_parts and opens < choice.held_from:
            teu = tables.calls[index].load
            opens = room_since(tables, state, choice.zone, teu, choice.held_from, opens)
        set_window(tables, state, index, opens, closes, leaves)
        if choice.unfilled:
            choice.held_to = leaves
        else:
            hold(tables, state, index, choice.zone, choice.opens, leaves)


@entry
def make_windows_legal(all_tables: Tables, whole: State, choices: Records) -> None:
    """Give each call of `choices` the legal window that is nearest to its own, in place."""
    tables, state = by_pointer(all_tables), by_pointer(whole)
    load(tables, state, choices)
    settle_windows(tables, state)
    store(state, choices)
