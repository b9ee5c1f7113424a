"""Step 3: a call's trucks, spread over the open hours of its window."""

from planner.pricing.hour_numbers import ordinal, slot_of
from planner.pricing.jit.compiled import kernel
from planner.pricing.state import State
from planner.pricing.tables import Tables


@kernel
def send_trucks(tables: Tables, state: State, index: int) -> None:
    """Make a call's arrivals those of its present window (equations 8, 9)."""
    choice, trucks = state.calls[index], tables.calls[index].trucks
    choice.close_slot = slot_of(tables, choice.closes - 1) + 1
    first, last = ordinal(tables, choice.opens), ordinal(tables, choice.closes)
    if trucks > 0 and (first != choice.sent_from or last != choice.sent_to):
        _spread(tables, state, choice.sent_from, choice.sent_to, -trucks)
        _spread(tables, state, first, last, trucks)
        choice.sent_from, choice.sent_to = first, last


@kernel
def _spread(tables: Tables, state: State, first: int, last: int, trucks: float) -> None:
    changes, size = state.changes[0], len(state.arrivals) - 1
    hours = min(last - first, tables.longest_pattern)
    share = hours * (hours - 1) // 2
    at = first % size
    while hours > 0:
        run = min(hours, size - at)
        arrivals, shares = state.arrivals[at : at + run], tables.shares[share : share + run]
        for step in range(run):
            arrivals[step] += trucks * shares[step]
        changes.arrivals_from = min(changes.arrivals_from, at)
        changes.arrivals_to = max(changes.arrivals_to, at + run)
        hours -= run
        share += run
        at = 0
