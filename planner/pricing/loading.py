"""Bringing a plan's decisions into a state, and out again."""

from planner.pricing.gate.queue import run_queue
from planner.pricing.jit.compiled import kernel, kernel_apart
from planner.pricing.price import note_planned_times, time_berths
from planner.pricing.quay.assign import assign
from planner.pricing.state import EMPTY_RANGE, State, copy_floats, touch_departures, touch_order
from planner.pricing.tables import NONE, Records, Tables
from planner.pricing.trial import keep
from planner.pricing.yard.parts import whole_load


@kernel_apart
def load(tables: Tables, state: State, choices: Records) -> None:
    """Start afresh with these decisions, everything touched and nothing priced."""
    keep(state)
    for zone in range(len(tables.room)):
        copy_floats(tables.room[zone], state.free[zone])
        if tables.by_parts:
            copy_floats(tables.room[zone], state.kept_free[zone])
    for berth in range(len(state.berths)):
        quay = state.berths[berth]
        quay.planned_hours = quay.vessel_hours = quay.breach = quay.move_cost = 0.0
        quay.long_wait = quay.excess = 0.0
        touch_departures(state, berth)
    for index in range(len(choices)):
        choice = state.calls[index]
        choice.berth = choice.held_zone = NONE
        choice.held_from = choice.held_to = choice.sent_from = choice.sent_to = 0
        choice.close_slot = choice.parts = choice.unfilled = 0
        choice.harmless_line = 1.0
    _queue_without_the_plan(tables, state)
    totals = state.totals[0]
    totals.planned_hours = totals.vessel_hours = totals.truck_wait_hours = 0.0
    totals.overflow = totals.breach = totals.move_cost = totals.long_wait = totals.excess = 0.0
    change_to(tables, state, choices)


@kernel_apart
def change_to(tables: Tables, state: State, choices: Records) -> None:
    """Go from the plan that was kept to these decisions, and touch only the calls that differ."""
    for berth in range(len(state.berths)):
        state.berths[berth].count = 0
    for index in range(len(choices)):
        given = choices[index]
        if _differs(state, choices, index):
            _load_call(tables, state, choices, index)
        if state.order[given.berth, given.place] != index:
            state.order[given.berth, given.place] = index
            touch_order(state, given.berth)
        state.berths[given.berth].count += 1
    time_berths(tables, state)
    note_planned_times(tables, state)


@kernel
def _differs(state: State, choices: Records, index: int) -> bool:
    given, choice = choices[index], state.calls[index]
    differs: bool = (
        given.berth != choice.berth
        or given.position != choice.position
        or given.cranes != choice.cranes
        or given.opens != choice.opens
        or given.closes != choice.closes
        or given.keeps != choice.keeps
        or given.zone != choice.zone
        or given.parts != choice.parts
    )
    for number in range(0 if differs else choice.parts):
        part = state.parts[index, number]
        differs |= part.zone != given.part_zones[number] or part.teu != given.part_teu[number]
    return differs


@kernel
def _load_call(tables: Tables, state: State, choices: Records, index: int) -> None:
    given, choice = choices[index], state.calls[index]
    if choice.berth != NONE:
        touch_order(state, choice.berth)
    choice.zone, choice.opens, choice.closes = given.zone, given.opens, given.closes
    choice.keeps, choice.position, choice.cranes = given.keeps, given.position, given.cranes
    choice.place, choice.excess = given.place, 0.0
    if tables.by_parts and given.zone != NONE:
        whole_load(tables, state, index, given.zone)
        choice.parts, choice.unfilled = max(given.parts, 1), 0
        for number in range(given.parts if given.parts > 1 else 0):
            part = state.parts[index, number]
            part.zone, part.teu = given.part_zones[number], given.part_teu[number]
    assign(tables, state, index, given.berth, given.zone)


@kernel
def _queue_without_the_plan(tables: Tables, state: State) -> None:
    """Trucks that come anyway wait anyway. A plan answers only for the waiting that it adds."""
    changes = state.changes[0]
    for lap in range(len(state.queue)):
        for at in range(state.queue.shape[1]):
            state.queue[lap, at] = state.kept_queue[lap, at] = 0.0
    for at in range(len(state.arrivals)):
        state.arrivals[at] = state.kept_arrivals[at] = tables.booked_arrivals[at]
        if state.arrivals[at] > 0:
            changes.arrivals_from, changes.arrivals_to = min(changes.arrivals_from, at), at + 1
    if changes.arrivals_to:
        run_queue(tables, state)
        for lap in range(len(state.queue)):
            copy_floats(state.queue[lap], state.kept_queue[lap])
    changes.arrivals_from, changes.arrivals_to, changes.queue_to = EMPTY_RANGE, 0, 0


@kernel_apart
def store(state: State, choices: Records) -> None:
    """Write the present decisions in the form that `load` takes."""
    for berth in range(len(state.berths)):
        for place in range(state.berths[berth].count):
            index = state.order[berth, place]
            made, choice = choices[index], state.calls[index]
            made.berth, made.place, made.zone = berth, place, choice.zone
            made.opens, made.closes, made.keeps = choice.opens, choice.closes, choice.keeps
            made.position, made.cranes, made.parts = choice.position, choice.cranes, choice.parts
            made.planned, made.planned_departure = choice.planned, choice.planned_departure
            made.handling = choice.handling
            for number in range(choice.parts):
                part = state.parts[index, number]
                made.part_zones[number], made.part_teu[number] = part.zone, part.teu
