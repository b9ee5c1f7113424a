"""Which berths may take a call."""

from planner.model.call import Call
from planner.model.terminal import Berth


def refusal(call: Call, berth: Berth) -> str | None:
    """Why the berth cannot take the call, if it cannot."""
    if call.allowed_berths and berth.name not in call.allowed_berths:
        return f"{berth.name} is not among its allowed berths"
    if call.loa_m and berth.max_loa_m and call.loa_m > berth.max_loa_m:
        return f"it is {call.loa_m:g} m long and {berth.name} takes {berth.max_loa_m:g} m"
    if call.draft_m and berth.max_draft_m and call.draft_m > berth.max_draft_m:
        return f"it draws {call.draft_m:g} m and {berth.name} takes {berth.max_draft_m:g} m"
    return None
