"""A plan being priced, beside the last one kept, so that a trial costs only what it changes.

Whoever changes a call or a berth touches it. `keep` or `undo` (in trial.py) then copies just
the touched parts one way or the other.
"""

from typing import NamedTuple

import numpy as np

from planner.model.limits import MAX_PARTS
from planner.pricing.jit.compiled import inlined_kernel, kernel
from planner.pricing.tables import Floats, Ints, Records, Tables, record

# A plan's decisions for one call, and what pricing remembers about it. `keeps`: its promised
# window stands. `held_*` is what it takes of the yard, `sent_*` the ordinals of its arrivals.
# `excess` is what counts against it between plans that are otherwise equal.
# An `unfilled` call has all its load in one zone, until the search divides it.
CHOICE = record(
    "handling release planned planned_departure harmless_line window_breach move_cost position"
    " excess",
    "berth place zone opens closes keeps held_zone held_from held_to sent_from sent_to close_slot"
    " cranes parts held_closes unfilled",
)
# A call's decisions outside a state, as searches and reports pass them around.
DECISION = np.dtype(
    [
        *record(
            "position planned planned_departure handling",
            "berth place zone opens closes keeps cranes parts",
        ).descr,
        ("part_teu", "f8", (MAX_PARTS,)),
        ("part_zones", "i2", (MAX_PARTS,)),
    ],
    align=True,
)
PART = record("teu", "zone")
# `spills`: in a repeating week, the week before delays even the last planned berthing.
BERTH_TOTALS = record(
    "planned_hours vessel_hours long_wait breach move_cost excess", "count spills"
)
TOTALS = record(
    "planned_hours vessel_hours long_wait truck_wait_hours overflow breach move_cost excess", ""
)
TIMES = record("ready starts departs", "")
# A call at its berth, in one run along the order. `clear` is when it could start but for the tide,
# `reach` the latest departure up to it in the order, and `cost` its part of the objective.
# `blocked`: no week has room for it between the closures. `carried`: it felt the week before.
STAY = record(
    "low high earliest clear starts worked departs reach cost", "call cranes blocked carried"
)
# A stay that may be in a call's way. The place is `free` again after the changeover.
NEIGHBOUR = record("low high starts worked free", "cranes")
# How many calls and berths are listed as touched, and the changed ranges of the gate's arrays.
# With `seeking`, each delayed call but the `mover` looks for a better position at its quay.
CHANGES = record(
    "most_rise", "calls berths arrivals_from arrivals_to queue_from queue_to seeking mover yard"
)

UNTOUCHED, DELAYED, REORDERED = 0, 1, 2
EMPTY_RANGE = 2**40


class State(NamedTuple):
    calls: Records
    berths: Records
    order: Ints
    """By berth: its calls, first to last."""
    arrivals: Floats
    queue: Floats
    """By lap: the trucks in line at the start of each slot, and at the end of the last."""
    totals: Records
    parts: Records
    """By call: its parts, if the yard goes by parts."""
    free: Floats
    """TEU by zone and slot. Negative where a zone is overfull."""
    stays: Records
    """By berth, run and place, for berths that are timed by stays."""

    kept_calls: Records
    kept_berths: Records
    kept_order: Ints
    kept_arrivals: Floats
    kept_queue: Floats
    kept_totals: Records
    kept_parts: Records
    kept_free: Floats
    kept_stays: Records

    times: Records
    """Written by each run along a berth, and not undone."""
    neighbours: Records
    zone_ranks: Ints
    zone_ratios: Floats
    zone_room: Floats
    shares: Floats
    filled: Floats

    changes: Records
    touched_calls: Ints
    touched_berths: Ints
    call_touched: Ints
    berth_touched: Ints
    changed_slots: Ints
    """By zone: the first slot written since the last plan kept, and the end."""
    changed_places: Ints
    """By berth and run: the first stay written since the last plan kept, and the end."""


def new_state(tables: Tables) -> State:
    (calls, berths), zones = tables.work.shape, len(tables.room)
    runs, places = 5 if tables.repeating else 2, calls * int(tables.berths["by_stays"].any())

    def priced() -> tuple[
        Records, Records, Ints, Floats, Floats, Records, Records, Floats, Records
    ]:
        return (
            np.zeros(calls, CHOICE),
            np.zeros(berths, BERTH_TOTALS),
            np.zeros((berths, calls), np.int64),
            np.zeros_like(tables.booked_arrivals),
            np.zeros((2 if tables.repeating else 1, len(tables.slots) + 1)),
            _alone(TOTALS),
            np.zeros((calls, tables.given_teu.shape[2] - 1), PART),
            tables.room.copy(),
            np.zeros((berths, runs, places), STAY),
        )

    return State(
        *priced(),
        *priced(),
        times=np.zeros(calls, TIMES),
        neighbours=np.zeros(2 * places + tables.booked_cranes.shape[1] + 1, NEIGHBOUR),
        zone_ranks=np.zeros(zones + 16, np.int64),
        zone_ratios=np.zeros(zones + 16),
        zone_room=np.zeros(zones + 16),
        shares=np.zeros(tables.longest_pattern + 1),
        filled=np.zeros(len(tables.ordinals)),
        changed_slots=np.zeros((zones, 2), np.int64),
        changes=_alone(CHANGES),
        touched_calls=np.zeros(calls, np.int64),
        touched_berths=np.zeros(berths, np.int64),
        call_touched=np.zeros(calls, np.int64),
        berth_touched=np.zeros(berths, np.int64),
        changed_places=np.zeros((berths, runs, 2), np.int64),
    )


def _alone(dtype: np.dtype[np.void]) -> Records:
    """One record, with a cache line to itself: each thread's is written at every move."""
    return np.zeros(9, dtype)[4:5]


@inlined_kernel
def touch_call(state: State, index: int) -> None:
    if not state.call_touched[index]:
        changes = state.changes[0]
        state.call_touched[index] = 1
        state.touched_calls[changes.calls] = index
        changes.calls += 1


@inlined_kernel
def _touch_berth(state: State, berth: int, how: int) -> None:
    if state.berth_touched[berth] == UNTOUCHED:
        changes = state.changes[0]
        state.touched_berths[changes.berths] = berth
        changes.berths += 1
    state.berth_touched[berth] = max(state.berth_touched[berth], how)


@inlined_kernel
def touch_order(state: State, berth: int) -> None:
    """The berth needs steps 2 and 5 again: its order changed, or a handling or release time."""
    _touch_berth(state, berth, REORDERED)


@inlined_kernel
def touch_departures(state: State, berth: int) -> None:
    """The berth needs step 5 again."""
    _touch_berth(state, berth, DELAYED)


@kernel
def copy_floats(source: Floats, target: Floats) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inlined_kernel
def loads(tables: Tables, index: int) -> bool:
    """Whether a call needs a zone and a window. It may still send no trucks."""
    return bool(tables.has_cargo and tables.calls[index].load > 0)
