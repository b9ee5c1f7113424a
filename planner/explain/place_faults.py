"""What makes a place at a quay impossible to price."""

from collections.abc import Iterator

from planner.model.berth import Berth
from planner.model.call import Call
from planner.model.stays import set_stay_h
from planner.model.terminal import Terminal
from planner.pricing.quay.handling import most_cranes
from planner.pricing.quay.limits import length_of


def place_faults(
    terminal: Terminal, call: Call, berth: Berth, position_m: float | None, cranes: int | None
) -> Iterator[str]:
    """A named berth ignores both numbers."""
    if not berth.is_quay:
        return
    if position_m is None:
        yield f"{call.label} lies at the quay {berth.name}, but has no position_m."
    if not length_of(call, terminal.rules):
        yield f"{call.label} lies at the quay {berth.name}, but has no loa_m."
    most = most_cranes(call, berth, terminal.rules)
    if set_stay_h(call) and (cranes or 0) != most:
        yield (
            f"{call.label} has the file's own stay, and so takes the file's cranes: {most}, not"
            f" {cranes or 0}."
        )
    elif most and not 1 <= (cranes or 0) <= most:
        given = "none is given" if cranes is None else f"not {cranes}"
        yield (
            f"{call.label} takes {'1 to ' * (most > 1)}{most} crane{'s' * (most > 1)} at"
            f" {berth.name}, {given}."
        )
    elif cranes and not most:
        why = "it has no work" if berth.cranes else f"{berth.name} has no pool of cranes"
        yield f"{call.label} takes 0 cranes, not {cranes}: {why}."
