"""A planned call as the berth chart, the tables and the berth plan all describe it."""

from planner import Plan, Terminal
from planner.model import PlannedCall, Problem

# Files give their times to the minute, and pages show a tenth of an hour.
NOTABLE_H = 0.1


def moves(call: PlannedCall, terminal: Terminal) -> int:
    return round((call.discharge_teu + call.load_teu) / terminal.rules.teu_per_box)


def section_of(call: PlannedCall, terminal: Terminal) -> str:
    """The section that her middle lies in, or nothing."""
    place = terminal.place(call.berth)
    if not (place and call.hull_m):
        return ""
    middle_m = sum(call.hull_m) / 2
    return next((one.name for one in place[0].sections if one.from_m <= middle_m <= one.to_m), "")


def berth_and_section(call: PlannedCall, terminal: Terminal) -> str:
    """`North, section T2`. The only berth of a terminal needs no name."""
    section = section_of(call, terminal)
    if section and len(terminal.berths) == 1:
        return f"Section {section}"
    return f"{call.berth}, section {section}" if section else call.berth


def metres(call: PlannedCall) -> str:
    """`120–420 m`, or nothing at a named berth. `≈` marks the end of an estimated length."""
    if not call.hull_m:
        return ""
    return f"{call.hull_m[0]:,.0f}–{'≈' * call.loa_estimated}{call.hull_m[1]:,.0f} m"


def cranes(call: PlannedCall) -> str:
    return f"{call.cranes} crane{'s' * (call.cranes > 1)}" if call.cranes else ""


def place(call: PlannedCall) -> str:
    """`120–420 m, 3 cranes`."""
    return ", ".join(filter(None, (metres(call), cranes(call))))


def zones(call: PlannedCall, unit: str = " TEU") -> str:
    """`A1`, or for a load in parts `A1 (600 TEU), B1 (250 TEU)`."""
    if len(call.zones) < 2:
        return call.zone or ""
    return ", ".join(f"{part.zone} ({part.teu:.0f}{unit})" for part in call.zones)


def hours_past_etd(problem: Problem, plan: Plan) -> dict[str, float]:
    """By call key, for those that sail after the ETD in the schedule."""
    etds = {key: call.etd for key, call in zip(problem.keys, problem.calls, strict=True)}
    late = {
        call.key: problem.hour(call.departure) - problem.hour(etd)
        for call in plan.calls
        if (etd := etds.get(call.key))
    }
    return {key: round(hours, 1) for key, hours in late.items() if hours >= NOTABLE_H}
