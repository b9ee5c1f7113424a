"""Step 3: a call's trucks, spread over the open hours of its window."""

from planner.pricing.hour_numbers import ordinal, slot_of
from planner.pricing.jit.compiled import kernel, summing_kernel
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
    pattern, share = tables.shares, hours * (hours - 1) // 2
    if tables.has_popularity:
        weigh_shares(tables, state, first, hours)
        pattern, share = state.shares, 0
    at = first % size
    while hours > 0:
        run = min(hours, size - at)
        arrivals, shares = state.arrivals[at : at + run], pattern[share : share + run]
        for step in range(run):
            arrivals[step] += trucks * shares[step]
        changes.arrivals_from = min(changes.arrivals_from, at)
        changes.arrivals_to = max(changes.arrivals_to, at + run)
        hours -= run
        share += run
        at = 0


@summing_kernel
def weigh_shares(tables: Tables, state: State, first: int, hours: int) -> None:
    """Put in `state.shares` those of so many open hours from the ordinal `first`."""
    pattern = tables.shares[hours * (hours - 1) // 2 :]
    weights, shares, whole = tables.popularity[first:], state.shares[:hours], 0.0
    for step in range(hours):
        shares[step] = pattern[step] * weights[step]
        whole += pattern[step] * weights[step]
    scale = 1 / whole
    for step in range(hours):
        shares[step] *= scale
