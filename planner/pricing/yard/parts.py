"""Room in the yard for loads that are split, or that fill gradually.

A call that is held takes room for its present parts. So whoever changes the parts calls `release`
first. Every zone notes the slots that were written, and `settle_yard` copies just those.
"""

import numpy as np

from planner.model.parts import SAME_TEU
from planner.pricing.gate.arrivals import weigh_shares
from planner.pricing.hour_numbers import slot_of
from planner.pricing.jit.compiled import kernel, kernel_apart, summing_kernel
from planner.pricing.state import State, copy_floats, touch_call
from planner.pricing.tables import NONE, PROMISED, Floats, Tables
from planner.pricing.yard.booking import book
from planner.pricing.yard.stock import GRAIN


@kernel_apart
def hold_parts(tables: Tables, state: State, index: int, begins: int, ends: int) -> None:
    choice = state.calls[index]
    same_window = choice.held_zone != NONE and (choice.held_from, choice.held_closes) == (
        begins,
        choice.closes,
    )
    if same_window and ends == choice.held_to:
        return
    if same_window and min(ends, choice.held_to) >= choice.closes:
        first, end = min(ends, choice.held_to), max(ends, choice.held_to)
        _book_parts(tables, state, index, (first, first, end), 1.0 if ends == end else -1.0)
    else:
        release(tables, state, index)
        _book_parts(tables, state, index, (begins, choice.closes, ends), 1.0)
    choice.held_zone, choice.held_from, choice.held_to = choice.zone, begins, ends
    choice.held_closes = choice.closes
    touch_call(state, index)


@kernel_apart
def release(tables: Tables, state: State, index: int) -> None:
    choice = state.calls[index]
    if choice.held_zone != NONE:
        _book_parts(
            tables, state, index, (choice.held_from, choice.held_closes, choice.held_to), -1.0
        )
        choice.held_zone = NONE
        touch_call(state, index)


@kernel_apart
def whole_load(tables: Tables, state: State, index: int, zone: int) -> None:
    """Make it one part, in this zone."""
    release(tables, state, index)
    choice, part = state.calls[index], state.parts[index, 0]
    part.zone, part.teu = zone, tables.calls[index].load
    choice.zone, choice.parts = zone, int(zone != NONE)
    choice.unfilled = zone != NONE and tables.max_parts > 1
    touch_call(state, index)


@kernel_apart
def take_given(tables: Tables, state: State, index: int, kind: int) -> None:
    """Give it its PINNED or its PROMISED parts. It must then be assigned to its `zone` again."""
    if not tables.by_parts:
        state.calls[index].zone = tables.given_zones[index, kind, 0]
        return
    release(tables, state, index)
    choice, zones, count = state.calls[index], tables.given_zones[index, kind], 0
    while zones[count] != NONE:
        part = state.parts[index, count]
        part.zone, part.teu = zones[count], tables.given_teu[index, kind, count]
        count += 1
    choice.zone, choice.parts, choice.unfilled = zones[0], count, 0
    touch_call(state, index)


@kernel
def has_promised_zones(tables: Tables, state: State, index: int) -> bool:
    choice, zones = state.calls[index], tables.given_zones[index, PROMISED]
    if not tables.by_parts:
        return bool(choice.zone == zones[0])
    alike = 0
    for part in state.parts[index, : choice.parts]:
        for number in range(choice.parts):
            teu = tables.given_teu[index, PROMISED, number]
            alike += part.zone == zones[number] and abs(part.teu - teu) < SAME_TEU
    return bool(alike == choice.parts and zones[choice.parts] == NONE)


@kernel
def fill_curve(tables: Tables, state: State, opens: int, closes: int) -> int:
    """Put in `state.filled` the share that is there in each hour, and give how many those are."""
    if not tables.gradual or opens < tables.first_hour or not opens < closes <= tables.last_hour:
        return 0
    ordinals = tables.ordinals[opens - tables.first_hour : closes - tables.first_hour + 1]
    first = ordinals[0]
    hours = min(ordinals[closes - opens] - first, tables.longest_pattern)
    weigh_shares(tables, state, first, hours)
    shares, there = state.shares, 0.0
    for step in range(hours):
        shares[step], there = there, there + shares[step]
    shares[hours] = 1.0 if hours else 0.0
    for step in range(closes - opens):
        state.filled[step] = shares[min(ordinals[step + 1] - first, hours)]
    return closes - opens


@kernel
def _book_parts(
    tables: Tables, state: State, index: int, hours: tuple[int, int, int], sign: float
) -> None:
    """`hours` are the opening, the close and the leaving. A `sign` of -1 gives the room back."""
    opens, closes, leaves = hours
    if tables.calls[index].held_teu == 0 or leaves <= opens:
        return
    filling = min(fill_curve(tables, state, opens, closes), leaves - opens)
    size = len(tables.slots)
    for part in state.parts[index, : state.calls[index].parts]:
        done = 0
        while done < filling:
            at = slot_of(tables, opens + done)
            run = min(filling - done, size - at)
            free = state.free[part.zone, at : at + run]
            state.totals[0].overflow += _fill(free, state.filled[done : done + run], part.teu, sign)
            done += run
        book(tables, state, part.zone, opens + filling, leaves, sign * part.teu)
        first, changed = slot_of(tables, opens), state.changed_slots[part.zone]
        end = first + leaves - opens
        if end > size:
            first, end = 0 if tables.repeating else first, size
        changed[0], changed[1] = (
            min(changed[0], first) if changed[1] else first,
            max(changed[1], end),
        )
    state.changes[0].yard = 1


@summing_kernel
def _fill(free: Floats, filled: Floats, teu: float, sign: float) -> float:
    """Gives the overflow that this adds."""
    more, grains, signed = 0.0, teu / GRAIN, sign * GRAIN
    for step in range(len(free)):
        before = free[step]
        after = before - np.floor(grains * filled[step]) * signed
        free[step] = after
        more += (before if before < 0 else 0.0) - (after if after < 0 else 0.0)
    return more


@kernel_apart
def settle_yard(state: State, keeping: bool) -> None:
    """Make the trial's room and the kept one alike."""
    source, target = (state.free, state.kept_free) if keeping else (state.kept_free, state.free)
    for zone in range(len(state.free)):
        first, end = state.changed_slots[zone, 0], state.changed_slots[zone, 1]
        if end:
            copy_floats(source[zone, first:end], target[zone, first:end])
            state.changed_slots[zone, 1] = 0
    state.changes[0].yard = 0
