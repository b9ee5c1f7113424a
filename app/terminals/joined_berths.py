"""What becomes of a call's own working hours when berths turn into the sections of a quay."""

from planner import Call, Terminal


def with_hours_at_quays(call: Call, terminal: Terminal) -> Call:
    """A quay has one figure for her, which holds where she is worked fastest: her shortest."""
    hours: dict[str, float] = {}
    for name, own in call.hours.items():
        berth = place[0].name if (place := terminal.place(name)) else name
        hours[berth] = min(own, hours.get(berth, own))
    return call.model_copy(update={"hours": hours})
