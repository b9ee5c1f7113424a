"""Where an earlier decision lies at today's terminal."""

from collections.abc import Mapping
from typing import TypeVar

from planner.model.call import Call
from planner.model.plan import Decision
from planner.model.problem import Problem
from planner.model.stays import set_stay_h
from planner.model.terminal import Terminal
from planner.pricing.quay.handling import most_cranes
from planner.pricing.quay.limits import length_of

Made = TypeVar("Made", bound=Decision)


def placed_today(terminal: Terminal, call: Call, decision: Made) -> Made:
    """A berth that has become a section is now its quay, with the ship in the section's middle.

    Her cranes are brought within what she may have. A berth that is gone stays as it is.
    """
    place = terminal.place(decision.berth)
    if place is None:
        return decision
    berth, section = place
    position_m, most = None, most_cranes(call, berth, terminal.rules)
    if berth.length_m:
        position_m = None if section else decision.position_m
        if position_m is None:
            spare_m = berth.length_m - (loa_m := length_of(call, terminal.rules))
            middle_m = (section.from_m + section.to_m) / 2 if section else 0
            position_m = max(0.0, min(middle_m - loa_m / 2, spare_m))
    wanted = most if set_stay_h(call) else decision.cranes or most
    cranes = min(wanted, most) if berth.cranes else None
    update = {"berth": berth.name, "position_m": position_m, "cranes": cranes}
    # The turns of several berths cannot be joined, so the times decide.
    return decision.model_copy(update=update | ({"order": None} if section else {}))


def all_placed_today(problem: Problem, decisions: Mapping[str, Made]) -> dict[str, Made]:
    """Those of the problem's calls, in the order given."""
    calls = dict(zip(problem.keys, problem.calls, strict=True))
    return {
        key: placed_today(problem.terminal, calls[key], decision)
        for key, decision in decisions.items()
        if key in calls
    }
