"""Ships from before a plan's period that a plan without stand-ins takes no account of."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from planner.explain.delays import quickest_h
from planner.model.call import Call
from planner.model.limits import MAX_HOURS
from planner.model.problem import Problem


def still_alongside(problem: Problem) -> Iterator[tuple[Call, datetime]]:
    """Each with when she probably leaves: at her `etd`, or else after her quickest handling."""
    terminal = problem.terminal
    for call in () if problem.repeating else problem.left_out:
        if terminal.local(call.eta) >= problem.start:
            continue
        hours = quickest_h(terminal, call)
        done = terminal.local(call.etb or call.eta) + timedelta(hours=min(hours, MAX_HOURS))
        if (leaves := terminal.local(call.etd or done)) > problem.start:
            yield call, leaves
