"""A call in another week."""

from datetime import timedelta

from planner.model.call import Call
from planner.model.terminal import Terminal

TIMES = ("eta", "etb", "etd", "latest_departure", "receiving_opens", "cut_off")


def moved_by_weeks(terminal: Terminal, call: Call, weeks: int) -> Call:
    """Each of her times keeps its weekday and its time on the clock, across a change of clocks."""
    on_the_clock = {
        name: terminal.local(moment).replace(tzinfo=None)
        for name in TIMES
        if (moment := getattr(call, name))
    }
    shift = timedelta(weeks=weeks)
    return call.model_copy(
        update={name: terminal.local(moment + shift) for name, moment in on_the_clock.items()}
    )
