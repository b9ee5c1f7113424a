"""The end of a trial: it is kept, or undone. Either copies only what was touched."""

from planner.pricing.jit.compiled import inlined_kernel, kernel, kernel_apart
from planner.pricing.quay.stays import settle_stays
from planner.pricing.state import EMPTY_RANGE, REORDERED, UNTOUCHED, State, copy_floats
from planner.pricing.tables import Floats, Tables
from planner.pricing.yard.parts import settle_yard
from planner.pricing.yard.room import hold


@kernel
def keep(state: State) -> None:
    _settle(state, True)


@kernel
def undo(tables: Tables, state: State) -> None:
    for index in state.touched_calls[: 0 if tables.by_parts else state.changes[0].calls]:
        choice, kept = state.calls[index], state.kept_calls[index]
        if (
            choice.held_zone != kept.held_zone
            or choice.held_from != kept.held_from
            or choice.held_to != kept.held_to
        ):
            hold(tables, state, index, kept.held_zone, kept.held_from, kept.held_to)
    _settle(state, False)


@inlined_kernel
def _settle(state: State, keeping: bool) -> None:
    """Make the trial and the kept plan alike in everything touched."""
    changes = state.changes[0]
    source, target = (state.calls, state.kept_calls) if keeping else (state.kept_calls, state.calls)
    for touched in range(changes.calls):
        index = state.touched_calls[touched]
        target[index] = source[index]
        if source[index].parts:
            _settle_parts(state, index, keeping)
        state.call_touched[index] = 0
    if changes.yard:
        settle_yard(state, keeping)
    berths = (state.berths, state.kept_berths) if keeping else (state.kept_berths, state.berths)
    order = (state.order, state.kept_order) if keeping else (state.kept_order, state.order)
    for touched in range(changes.berths):
        berth = state.touched_berths[touched]
        berths[1][berth] = berths[0][berth]
        if state.berth_touched[berth] == REORDERED:
            for place in range(berths[0][berth].count):
                order[1][berth, place] = order[0][berth, place]
        if state.stays.shape[2]:
            settle_stays(state, berth, keeping)
        state.berth_touched[berth] = UNTOUCHED
    totals = (state.totals, state.kept_totals) if keeping else (state.kept_totals, state.totals)
    totals[1][0] = totals[0][0]
    if changes.arrivals_to > 0:
        first, end = changes.arrivals_from, changes.arrivals_to
        _copy(state.arrivals[first:end], state.kept_arrivals[first:end], keeping)
        first, end = changes.queue_from, changes.queue_to
        for lap in range(len(state.queue)):
            _copy(state.queue[lap, first:end], state.kept_queue[lap, first:end], keeping)
    changes.calls = changes.berths = changes.arrivals_to = changes.queue_to = changes.seeking = 0
    changes.arrivals_from = EMPTY_RANGE


@kernel_apart
def _settle_parts(state: State, index: int, keeping: bool) -> None:
    source, target = (state.parts, state.kept_parts) if keeping else (state.kept_parts, state.parts)
    for number in range(state.calls[index].parts):
        target[index, number] = source[index, number]


@kernel
def _copy(trial: Floats, kept: Floats, keeping: bool) -> None:
    copy_floats(trial if keeping else kept, kept if keeping else trial)
