"""Ships from before a plan's period that a plan without stand-ins takes no account of."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from planner.model.call import Call
from planner.model.limits import MAX_HOURS
from planner.model.problem import Problem
from planner.pricing.quay.handling import handling_of
from planner.pricing.quay.limits import outright_refusal


def still_alongside(problem: Problem) -> Iterator[tuple[Call, datetime]]:
    """Each with when she probably leaves: at her `etd`, or else after her quickest handling."""
    terminal = problem.terminal
    for call in () if problem.repeating else problem.left_out:
        if terminal.local(call.eta) >= problem.start:
            continue
        berths = [one for one in terminal.berths if not outright_refusal(call, one, terminal.rules)]
        hours = min(handling_of(terminal, call, berth) for berth in berths or terminal.berths)
        done = terminal.local(call.etb or call.eta) + timedelta(hours=min(hours, MAX_HOURS))
        if (leaves := terminal.local(call.etd or done)) > problem.start:
            yield call, leaves
