"""Why the tide table does not let a ship pass."""

from planner.explain.wording import when
from planner.model.call import Call
from planner.model.problem import Problem
from planner.pricing.quay.tides import TIDE_H


def tide_trouble(problem: Problem, call: Call, departure: float) -> tuple[str, str]:
    """The message and the cure, for a ship that is done after her last passable moment."""
    tide = problem.terminal.tide
    assert tide and call.draft_m
    needed_m, highest_m = tide.height_needed(call.draft_m), max(one.m for one in tide.heights)
    ends, until = problem.hour(tide.heights[-1].at), problem.moment(departure + TIDE_H)
    needs = f"{call.label} draws {call.draft_m:g} m and needs a tide of {needed_m:.2f} m"
    if needed_m > highest_m or ends > departure + 2 * TIDE_H:
        after = f" after {when(problem, departure)}" if needed_m <= highest_m else ""
        return (
            (
                f"{needs}. The tide table has none so high{after}, and it ends on"
                f" {when(problem, ends)}. The table is needed up to {until:%Y-%m-%d} at least."
            ),
            "Correct its draft or the tide's depth_m, or extend the table to a high enough tide.",
        )
    return (
        f"{needs} to sail on {when(problem, departure)}, but the tide table ends on "
        f"{when(problem, ends)}. The table is needed up to {until:%Y-%m-%d}.",
        f"Add the high and low waters up to {until:%Y-%m-%d}.",
    )
