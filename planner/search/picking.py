"""Local search: which call a trial begins at. Most gains lie with a few calls."""

from planner.pricing.jit.compiled import inlined_kernel
from planner.pricing.state import State
from planner.pricing.tables import Ints, Tables
from planner.search.chance import Dice, below, uniform

# The chance that a second call is drawn, and the more promising of the two taken.
SECOND_FOR_A_SHIP, SECOND_FOR_A_WINDOW = 0.5, 0.3


@inlined_kernel
def pick(tables: Tables, state: State, dice: Dice, calls: Ints, for_a_window: bool) -> int:
    """A place in `calls`. Large loads shape the gate's queue, and late ships have most to gain."""
    one = below(dice, len(calls))
    if uniform(dice) >= (SECOND_FOR_A_WINDOW if for_a_window else SECOND_FOR_A_SHIP):
        return one
    two = below(dice, len(calls))
    if for_a_window:
        return two if tables.calls[calls[two]].load > tables.calls[calls[one]].load else one
    later = _lost_hours(tables, state, calls[two]) > _lost_hours(tables, state, calls[one])
    return two if later else one


@inlined_kernel
def _lost_hours(tables: Tables, state: State, index: int) -> float:
    choice, call = state.calls[index], tables.calls[index]
    return float(call.priority * (choice.planned_departure - choice.release - call.quickest))
