"""The studies' results in a terminal."""

from collections.abc import Iterable, Sequence

from rich.table import Column, Table

from app.cli.output import plain_console, print_json
from app.studies.documents import Json
from planner import Plan
from planner.model import Costs
from planner.studies import LATE_H, Cell, Figures, Outcome, Spread, as_percent, bill, teu_days

CALLS_SHOWN = 10


def print_results(document: Json, tables: Iterable[Table], as_json: bool) -> None:
    if as_json:
        print_json(document)
        return
    console = plain_console()
    for table in tables:
        if table.rows:
            console.print(table)
            console.print()
    console.print(document["conclusion"], soft_wrap=True)


def hours_or_verdict(figures: Figures) -> str:
    return {"impossible": "impossible", "none_found": "none found"}.get(
        figures.verdict, f"{figures.vessel_hours:,.1f}"
    )


def capacity_table(cells: Sequence[Cell]) -> Table:
    table = _table("Yard, TEU", "Gate, trucks/h", "Integrated, h", "Sequential, h", "Gain")
    for cell in sorted(cells, key=lambda cell: cell.capacity):
        table.add_row(
            *(f"{size:,.10g}" for size in cell.capacity),
            *map(hours_or_verdict, (cell.integrated, cell.sequential)),
            "" if cell.gain is None else f"{cell.gain:.1%}",
        )
    return table


def tradeoff_table(front: Sequence[Plan], costs: Costs) -> Table:
    money = ("Ships", "Trucks", "Yard", f"Total {costs.currency or 'cost'}") if costs.stated else ()
    table = _table("Plan", "Vessel hours", "Truck hours", "TEU-days", *money)
    for number, plan in enumerate(front, start=1):
        table.add_row(
            str(number),
            f"{plan.vessel_hours:,.1f}",
            f"{plan.truck_wait_hours:,.1f}",
            f"{teu_days(plan):,.0f}",
            *(f"{amount:,.0f}" for _, amount in bill(plan, costs) or ()),
        )
    return table


def stress_tables(outcome: Outcome) -> list[Table]:
    def spread(values: Spread) -> list[str]:
        return [f"{value:,.1f}" for value in (values.mean, values.p50, values.p90)]

    week = _table(f"In {outcome.weeks:,} weeks", "Planned", "Mean", "Median", "90th percentile")
    for name, total in (("Vessel", outcome.vessel_hours), ("Truck", outcome.truck_wait_hours)):
        week.add_row(f"{name} hours", f"{total.planned:,.1f}", *spread(total))
    if outcome.minutes_a_truck:
        week.add_row("Minutes a truck waits", "", *spread(outcome.minutes_a_truck))
    week.add_row("Boxes missed if on time", "", *spread(outcome.missed_boxes))
    zones = _table("Zone", "Capacity, TEU", "Mean peak", "Chance of overflow")
    for zone in outcome.zones:
        sizes = (f"{zone.capacity_teu:,.0f}", f"{zone.peak_teu.mean:,.0f}")
        zones.add_row(zone.zone, *sizes, as_percent(zone.overflow_chance))
    calls = _table("Most at risk", "Mean delay, h", f"Over {LATE_H} h late", "Boxes missed")
    for call in outcome.calls[:CALLS_SHOWN]:
        calls.add_row(
            f"{call.vessel} {call.voyage}".strip(),
            f"{call.delay_h.mean:,.1f}",
            as_percent(call.late_chance),
            f"{call.missed_boxes.mean:,.1f}",
        )
    return [week, zones, calls]


def _table(first: str, *figures: str) -> Table:
    columns = (Column(heading, justify="right") for heading in figures)
    return Table(first, *columns, box=None, pad_edge=False)
