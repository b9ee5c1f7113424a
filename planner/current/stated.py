"""What a file states of one call's plan, as far as this terminal can hold it."""

import math
from typing import NamedTuple

from planner.model.berth import Berth, Section
from planner.model.call import Call
from planner.model.names import as_spelt_in
from planner.model.pins import Pin
from planner.model.problem import Problem
from planner.model.terminal import Rules, Terminal
from planner.model.windows import window_fault


class Stated(NamedTuple):
    """Times are hours from the problem's start. None is left open."""

    berth: Berth | None
    section: Section | None
    """Only where no position says more."""
    position_m: float | None
    etb: float | None
    opens: int | None
    closes: int | None


def stated_of(problem: Problem, call: Call) -> Stated:
    """The opening is rounded up to the hour, and the close down."""
    berth, section = stated_place(problem.terminal, call)
    position_m = call.position_m if berth and berth.is_quay else None
    opens = closes = None
    if call.load_teu and call.cut_off:
        closes = math.floor(problem.hour(call.cut_off))
    if call.load_teu and call.receiving_opens:
        opens = math.ceil(problem.hour(call.receiving_opens))
    if (
        opens is not None
        and closes is not None
        and (opens == closes or window_fault(opens, closes))
    ):
        opens = None
    etb = problem.hour(call.etb) if call.etb else None
    return Stated(berth, section if position_m is None else None, position_m, etb, opens, closes)


def named_place(terminal: Terminal, call: Call) -> tuple[Berth, Section | None] | None:
    """None if the file names none, or one that the terminal does not have."""
    return terminal.place(as_spelt_in(terminal.place_names, call.berth)) if call.berth else None


def stated_place(terminal: Terminal, call: Call) -> tuple[Berth | None, Section | None]:
    """A terminal with one berth needs no name for it, and a position needs none for one quay."""
    if place := named_place(terminal, call):
        return place
    places = terminal.quays if terminal.quays and call.position_m is not None else terminal.berths
    return places[0] if len(places) == 1 else None, None


def place_pin(problem: Problem, call: Call, stated: Stated) -> Pin:
    """Her berth, her position, her cranes and her time."""
    return Pin(
        berth=stated.berth.name if stated.berth else None,
        position_m=stated.position_m,
        cranes=call.cranes,
        not_before=problem.terminal.local(call.etb) if call.etb else None,
        from_file=True,
    )


def in_her_section(call: Call, stated: Stated) -> Call:
    if stated.section is None:
        return call
    return call.model_copy(update={"allowed_berths": (stated.section.name,)})


def calls_with_a_plan(problem: Problem) -> int:
    """How many state a place, a berthing time or an end of their window."""
    terminal = problem.terminal
    return sum(
        bool(
            call.etb
            or named_place(terminal, call)
            or (call.position_m is not None and terminal.quays)
            or (call.load_teu and (call.receiving_opens or call.cut_off))
        )
        for call in problem.calls
    )


def states_a_plan(problem: Problem) -> bool:
    """With under half of the calls, it would be our plan rather than the terminal's."""
    return 2 * calls_with_a_plan(problem) >= len(problem.calls)


def due_h(problem: Problem, call: Call) -> float:
    """When the file has her berth: at her `etb`, but not before she has come."""
    return max(problem.hour(call.eta), problem.hour(call.etb or call.eta))


def too_long_a_lead_h(rules: Rules) -> float:
    """No cut-off that follows the rules comes so long before berthing."""
    return rules.cutoff_lead_h + rules.cutoff_slack_h + (24 if rules.cutoff_hours else 1)
