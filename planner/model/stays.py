"""A call's time alongside, where it comes from the file and not from the handling formula."""

from typing import Literal

from planner.model.call import Call
from planner.model.terminal import Terminal

Stays = Literal["model", "file"]


class CallWithStay(Call):
    """She lies for `stay_h` at any berth, and takes only the cranes that the file gives her."""

    stay_h: float


def file_stay_h(terminal: Terminal, call: Call) -> float | None:
    """From her `etb` to her `etd`. An `etd` that is not the later one says nothing."""
    if not (call.etb and call.etd):
        return None
    hours = (terminal.local(call.etd) - terminal.local(call.etb)).total_seconds() / 3600
    return hours if hours > 0 else None


def with_file_stay(terminal: Terminal, call: Call) -> Call:
    hours = file_stay_h(terminal, call)
    return CallWithStay.model_validate(dict(call) | {"stay_h": hours}) if hours else call


def set_stay_h(call: Call) -> float | None:
    return call.stay_h if isinstance(call, CallWithStay) else None
