"""Which berths may take a call, and which metres of a quay."""

import math
from collections.abc import Sequence

from planner.model.berth import SAME_M, Berth, Section
from planner.model.call import Call
from planner.model.problem import is_allowed_at
from planner.model.terminal import Rules

Stretch = tuple[float, float]


def length_of(call: Call, rules: Rules) -> float:
    """0 if nothing says, which only a call that keeps off every quay may be."""
    return call.loa_m or rules.default_loa_m or 0.0


def outright_refusal(call: Call, berth: Berth, rules: Rules) -> str | None:
    """Why the berth cannot take the call, whatever its sections."""
    if not is_allowed_at(call, berth):
        return f"{berth.name} is not among its allowed berths"
    if call.loa_m and berth.max_loa_m and call.loa_m > berth.max_loa_m:
        return f"it is {call.loa_m:g} m long and {berth.name} takes {berth.max_loa_m:g} m"
    if call.draft_m and berth.max_draft_m and call.draft_m > berth.max_draft_m:
        return f"it draws {call.draft_m:g} m and {berth.name} takes {berth.max_draft_m:g} m"
    if berth.length_m and (loa_m := length_of(call, rules)) > berth.length_m + SAME_M:
        return f"it is {loa_m:g} m long and {berth.name} is {berth.length_m:g} m"
    return None


def refusal(call: Call, berth: Berth, rules: Rules, position_m: float | None = None) -> str | None:
    """Why the berth cannot take the call at `position_m`, or by default anywhere."""
    if (reason := outright_refusal(call, berth, rules)) or not berth.length_m:
        return reason
    stretches = positions(call, berth, rules)
    if position_m is None:
        if stretches:
            return None
        if _too_shallow(call, berth.sections):
            return (
                f"it draws {call.draft_m:g} m, and no deep stretch of {berth.name} is long enough"
            )
        return "its hull does not fit on the quay at its allowed sections"
    if any(low - SAME_M <= position_m <= high + SAME_M for low, high in stretches):
        return None
    hull = position_m, position_m + length_of(call, rules)
    if hull[0] < -SAME_M or hull[1] > berth.length_m + SAME_M:
        return (
            f"its hull lies from {hull[0]:g} to {hull[1]:g} m, and the quay is {berth.length_m:g} m"
            " long"
        )
    if shallow := _too_shallow(call, berth.sections_under(*hull)):
        return (
            f"it draws {call.draft_m:g} m and section {shallow[0].name} takes"
            f" {shallow[0].max_draft_m:g} m"
        )
    return f"its middle must lie at {' or '.join(call.allowed_berths)}"


def positions(call: Call, berth: Berth, rules: Rules) -> list[Stretch]:
    """Where at a quay the hull's lower end may lie, lowest first."""
    loa_m = length_of(call, rules)
    last = (berth.length_m or 0) - loa_m
    stretches = [(0.0, last)]
    if call.allowed_berths and berth.name not in call.allowed_berths:
        # A ship lies at the section that her middle is in, and may be longer than it.
        stretches = sorted(
            (max(0.0, one.from_m - loa_m / 2), min(last, one.to_m - loa_m / 2))
            for one in berth.sections
            if one.name in call.allowed_berths
        )
    for one in _too_shallow(call, berth.sections):
        stretches = [
            part
            for low, high in stretches
            for part in ((low, min(high, one.from_m - loa_m)), (max(low, one.to_m), high))
            if part[0] <= part[1] + SAME_M
        ]
    return [(low, max(low, high)) for low, high in stretches if low <= high + SAME_M]


def _too_shallow(call: Call, sections: Sequence[Section]) -> list[Section]:
    return [one for one in sections if (call.draft_m or 0) > (one.max_draft_m or math.inf)]
