"""The rules, one function each. Each gives the size of its breach, in hours, or 0.

What is past is not judged: a closed window, a ship's place once she lies there, and all of a call
once she has sailed.
"""

from planner.model.berth import SAME_M
from planner.model.fields import SECOND_H
from planner.model.problem import WEEK_H
from planner.pricing.cutoff import last_whole_hour
from planner.pricing.hour_numbers import listed_hour, ordinal
from planner.pricing.jit.compiled import inlined_kernel, kernel
from planner.pricing.quay.assign import allowed_position
from planner.pricing.quay.stays import unsettled_hours
from planner.pricing.state import State
from planner.pricing.tables import (
    BERTHED,
    NONE,
    PRICED_PROMISE,
    ROUNDING,
    SAILED,
    SOONER,
    Ints,
    Tables,
)
from planner.pricing.yard.parts import has_promised_zones

# What a wrong berth counts for, having no natural size.
WRONG_BERTH_H = 24.0
# Of a promised window's price: to cut any part off it, and to change only its zone.
SHORTENING, REZONING = 1.5, 0.25

_last_whole_hour = inlined_kernel(last_whole_hour)


@inlined_kernel
def cutoff_hour(tables: Tables, planned: float) -> int:
    """The latest close for a call that berths at `planned` (equation 5)."""
    hour = int(_last_whole_hour(planned, tables.cutoff_lead_h))
    return listed_hour(tables, tables.closes, hour, SOONER) if tables.lists_closes else hour


@inlined_kernel
def wrong_berth(tables: Tables, state: State, index: int) -> float:
    choice = state.calls[index]
    fits = choice.handling <= tables.berths[choice.berth].longest_gap + ROUNDING
    if fits and tables.allowed[index, choice.berth]:
        return 0.0
    return WRONG_BERTH_H if tables.calls[index].phase < BERTHED else 0.0


@inlined_kernel
def wrong_position(tables: Tables, state: State, index: int, blocked: int) -> float:
    """`blocked`: its metres are never open for long enough."""
    choice = state.calls[index]
    if tables.berths[choice.berth].length == 0 or tables.calls[index].phase >= BERTHED:
        return 0.0
    off_m = abs(allowed_position(tables, index, choice.berth, choice.position) - choice.position)
    return WRONG_BERTH_H if blocked or off_m > SAME_M else 0.0


@inlined_kernel
def missed_tide(tables: Tables, index: int, departure: float) -> float:
    call = tables.calls[index]
    if not call.tidal or call.phase == SAILED:
        return 0.0
    late: float = departure - tables.tides[call.end_tide - 1, 1]
    return late if late > ROUNDING else 0.0


@inlined_kernel
def late_berthing(tables: Tables, index: int, planned: float) -> float:
    """Against a pinned time, which was rounded to the second."""
    late: float = planned - tables.calls[index].latest_berthing
    return late if late > SECOND_H else 0.0


@inlined_kernel
def wrong_place(tables: Tables, index: int, place: int) -> float:
    pinned = tables.calls[index].pinned_place
    return 0.0 if pinned in (NONE, place) else WRONG_BERTH_H * (1 + abs(place - pinned))


@inlined_kernel
def late_departure(tables: Tables, index: int, departure: float) -> float:
    late: float = departure - tables.calls[index].latest_departure
    return late if late > ROUNDING and tables.calls[index].phase < SAILED else 0.0


@kernel
def wrong_close(tables: Tables, state: State, index: int) -> float:
    choice = state.calls[index]
    if choice.keeps:
        latest = int(_last_whole_hour(choice.planned, tables.calls[index].kept_lead))
        return float(max(0, choice.closes - latest))
    early = cutoff_hour(tables, choice.planned) - choice.closes
    return float(max(0, -early, early - tables.cutoff_slack_h))


@inlined_kernel
def unlisted_close(tables: Tables, state: State, index: int) -> float:
    choice = state.calls[index]
    return _unlisted(tables, tables.closes, choice.closes, tables.lists_closes and not choice.keeps)


@inlined_kernel
def unlisted_opening(tables: Tables, state: State, index: int) -> float:
    choice = state.calls[index]
    binds = tables.lists_openings and not choice.keeps
    return _unlisted(tables, tables.openings, choice.opens, binds)


@inlined_kernel
def _unlisted(tables: Tables, listed: Ints, hour: int, binds: bool) -> float:
    return 1.0 if binds and listed_hour(tables, listed, hour, SOONER) != hour else 0.0


@inlined_kernel
def many_parts(tables: Tables, state: State, index: int) -> float:
    return float(max(0, state.calls[index].parts - tables.max_parts))


@kernel
def few_open_hours(tables: Tables, state: State, index: int) -> float:
    choice = state.calls[index]
    hours = ordinal(tables, choice.closes) - ordinal(tables, choice.opens)
    return float(max(0, tables.min_window_h - hours))


@kernel
def too_many_trucks(tables: Tables, state: State, index: int) -> float:
    """Equation 17. Its size is the share of the trucks left over, of the shortest window."""
    choice, call = state.calls[index], tables.calls[index]
    first, last = ordinal(tables, choice.opens), ordinal(tables, choice.closes)
    over = call.trucks - (tables.capacity_before[last] - tables.capacity_before[first])
    return float(over / call.trucks * call.least_hours) if over > 1e-7 else 0.0


@kernel
def long_window(tables: Tables, state: State, index: int) -> float:
    choice = state.calls[index]
    return float(max(0, choice.closes - choice.opens - tables.max_window_h))


@inlined_kernel
def long_stay(tables: Tables, state: State, index: int) -> float:
    choice = state.calls[index]
    return 0.0 if choice.keeps else float(max(0, choice.held_to - choice.opens - tables.max_stay_h))


@inlined_kernel
def overfull_week(tables: Tables, state: State, berth: int) -> float:
    """Equation 10: in a repeating week, a berth must be clear before its first call returns."""
    if tables.berths[berth].by_stays:
        return unsettled_hours(tables, state, berth)
    count = state.berths[berth].count
    if count == 0:
        return 0.0
    first, last = state.order[berth, 0], state.order[berth, count - 1]
    over: float = state.times[last].departs - WEEK_H - state.times[first].starts
    over += tables.changeover_h
    return over if over > ROUNDING else 0.0


@kernel
def window_breach(tables: Tables, state: State, index: int) -> float:
    if tables.calls[index].window_past:
        return 0.0
    return (
        wrong_close(tables, state, index)
        + few_open_hours(tables, state, index)
        + too_many_trucks(tables, state, index)
        + long_window(tables, state, index)
        + unlisted_close(tables, state, index)
        + unlisted_opening(tables, state, index)
        + many_parts(tables, state, index)
    )


@kernel
def move_cost(tables: Tables, state: State, index: int) -> float:
    """Not a rule but a price: what it costs to depart from a window already announced."""
    choice, call = state.calls[index], tables.calls[index]
    price: float = call.move_price
    if call.promise != PRICED_PROMISE:
        return 0.0
    if choice.opens > call.promised_opens or choice.closes < call.promised_closes:
        return SHORTENING * price
    if choice.opens < call.promised_opens or choice.closes > call.promised_closes:
        return price
    return 0.0 if has_promised_zones(tables, state, index) else REZONING * price
