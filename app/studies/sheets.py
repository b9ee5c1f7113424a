"""Each study's results as CSV."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from app.announce.csv_file import write_rows
from planner import Plan
from planner.model import Breakdown, Costs, Mode
from planner.studies import LATE_H, Bill, Cell, Outcome, bill, teu_days

Row = Mapping[str, object]

FIGURES = ("feasible", "verdict", "vessel_hours", "truck_wait_hours", "objective")


def capacity_sheet(cells: Sequence[Cell]) -> bytes:
    """A row for each cell and way of planning."""
    rows = (
        {**cell.capacity._asdict(), "mode": mode, **dict(one), **dict(one.breakdown), "gain": gain}
        for cell in sorted(cells, key=lambda cell: cell.capacity)
        for mode, one, gain in (
            ("integrated", cell.integrated, cell.gain),
            ("sequential", cell.sequential, None),
        )
    )
    # Programs count on the place of each column, so newer ones come last.
    parts = (part for part in Breakdown.model_fields if part != "tide_wait")
    last = ("gain", "tide_wait", "long_wait_cost")
    return _csv(("yard_teu", "gate_per_h", "mode", *FIGURES, *parts, *last), rows)


def tradeoff_sheet(front: Sequence[Plan], costs: Costs) -> bytes:
    rows = (
        {"plan": number, **dict(plan), "teu_days": teu_days(plan), "currency": costs.currency}
        | {f"cost_{name}": amount for name, amount in bill(plan, costs) or ()}
        for number, plan in enumerate(front, start=1)
    )
    money = (*(f"cost_{name}" for name in Bill.model_fields), "currency") if costs.stated else ()
    waits = ("long_wait_cost",) if any(plan.long_wait_cost for plan in front) else ()
    return _csv(("plan", "vessel_hours", "truck_wait_hours", "teu_days", *money, *waits), rows)


def stress_sheet(outcomes: Mapping[Mode, Outcome]) -> bytes:
    """A row for each measure: of the week, of a zone or of a call."""
    rows = (
        {"mode": mode, **row} for mode, outcome in outcomes.items() for row in _measures(outcome)
    )
    subject = ("mode", "measure", "zone", "vessel", "voyage", "key")
    return _csv((*subject, "planned", "mean", "p50", "p90", "chance"), rows)


def _measures(outcome: Outcome) -> Iterator[Row]:
    for name in ("vessel_hours", "truck_wait_hours", "missed_boxes"):
        yield {"measure": name, **dict(getattr(outcome, name))}
    if outcome.minutes_a_truck:
        yield {"measure": "minutes_a_truck", **dict(outcome.minutes_a_truck)}
    for zone in outcome.zones:
        yield {"measure": "peak_teu", "zone": zone.zone, **dict(zone.peak_teu)}
        yield {"measure": "overflow", "zone": zone.zone, "chance": zone.overflow_chance}
    for call in outcome.calls:
        who = {"vessel": call.vessel, "voyage": call.voyage, "key": call.key}
        yield {"measure": "delay_h", **who, **dict(call.delay_h)}
        yield {"measure": "missed_boxes", **who, **dict(call.missed_boxes)}
        yield {"measure": f"over_{LATE_H}_h_late", **who, "chance": call.late_chance}
        yield {"measure": "held_by_gate", **who, "chance": call.gate_delay_chance}
        if call.deadline_chance is not None:
            yield {"measure": "past_latest_departure", **who, "chance": call.deadline_chance}


def _csv(columns: Sequence[str], rows: Iterable[Row]) -> bytes:
    return write_rows(columns, (map(row.get, columns) for row in rows))
