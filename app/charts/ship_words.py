"""What the berth chart says of a ship: in her box, and when the pointer is on her."""

from collections.abc import Iterator

from app.announce import ships
from app.charts import figure
from app.charts.figure import literal
from app.charts.timeline import Timeline, hours_between
from planner.model import PlannedCall


def box_name(call: PlannedCall, *, broken: bool, late: bool) -> str:
    """The marks come first, so that they stay when a name is cut."""
    marks = "✕" * broken + "▲" * late + "≈" * call.loa_estimated
    return f"{marks} {call.vessel}".strip()


def box_lines(call: PlannedCall, timeline: Timeline) -> list[list[str]]:
    """The lines under her name. Each has several forms, and the first that fits is shown."""
    begins, ends = map(timeline.terminal.local, (call.work_starts, call.departure))
    # Without its day, "20:00–23:00" would pass for three hours when it is 27.
    sails = f"{ends:%a %H:%M}" if hours_between(begins, ends) >= 24 else f"{ends:%H:%M}"
    times = [
        f"{begins:%a %H:%M} – {ends:%a %H:%M}",
        f"{begins:%H:%M}–{sails}",
        f"{begins:%H:%M}–\n{sails}",
    ]
    moves, few = ships.moves(call, timeline.terminal), f"{call.cranes} cr" * bool(call.cranes)
    work = [
        " · ".join(filter(None, (ships.cranes(call), f"{moves:,} moves"))),
        " · ".join(filter(None, (few, f"{moves:,} mv"))),
        *([f"{few}\n{moves:,} mv", few] if few else []),
    ]
    return [times, work, *([[ships.metres(call)]] if call.hull_m else [])]


def describe(call: PlannedCall, timeline: Timeline, late_h: float | None) -> Iterator[str]:
    yield figure.call_title(call)
    yield f"Due {timeline.label(call.eta)}"
    if waiting_h := hours_between(call.eta, call.planned_berthing):
        cause = "to come in" if timeline.low_water_before(call) else "for the berth"
        yield f"Waits {waiting_h:,.1f} h {cause}"
    if delay_h := hours_between(call.planned_berthing, call.work_starts):
        yield f"Delayed {delay_h:,.1f} h by the gate"
    yield f"At {literal(call.berth)}: {timeline.period(call.work_starts, call.departure)}"
    if call.hull_m:
        section = ships.section_of(call, timeline.terminal)
        yield f"Section {literal(section)}, " * bool(section) + ships.place(call)
        draft = f", draft {call.draft_m:g} m" if call.draft_m else ""
        yield f"Length {call.loa_m:g} m{' (estimated)' * call.loa_estimated}{draft}"
    if call.work_ends:
        yield f"Waits {hours_between(call.work_ends, call.departure):,.1f} h for the tide to sail"
    source = f" from zone {literal(ships.zones(call), 90)}" if call.zone else ""
    guess = " (estimated)" if call.estimated else ""
    yield f"Discharges {call.discharge_teu:,.0f} TEU, loads {call.load_teu:,.0f}{source}{guess}"
    if late_h:
        yield f"▲ Sails {late_h:,.1f} h after the schedule's ETD"
