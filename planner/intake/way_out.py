"""The one option that gets a file with faulty rows read."""

from collections.abc import Sequence

from planner.intake.columns import FIELDS
from planner.intake.context import Context
from planner.intake.dates import parse_date
from planner.intake.layout import Column
from planner.intake.refusal import SKIP
from planner.intake.remarks import Cure, Remark, map_cure


def suggest_way_out(tables: Sequence[Context]) -> None:
    """Each fault that names no option of its own gets the likeliest one."""
    schedule = tables[0].schedule
    bad = {row for table in tables for row in table.bad_rows}
    faults = [fault for fault in schedule.faults.all() if bad.intersection(fault.rows)]
    by_column: dict[str, list[Remark]] = {}
    for fault in faults:
        by_column.setdefault(fault.column, []).append(fault)
    rows = sum(len(table.rows) for table in tables)
    for column, alike in by_column.items():
        spoilt = len({row for fault in alike for row in fault.rows})
        # A column that is wrong in most rows is the wrong column.
        cure = _other_column(tables, column) if 2 * spoilt > rows else None
        if cure := cure or (SKIP if schedule.calls else None):
            for fault in alike:
                fault.ways = fault.ways or (cure,)


def _other_column(tables: Sequence[Context], faulty: str) -> Cure | None:
    for layout in (table.layout for table in tables):
        for name, (source, *spares) in layout.sources.items():
            if source.column.name != faulty or name not in FIELDS or name == "vessel":
                continue
            if name != "eta":
                if layout.plain and name in ("discharge_teu", "load_teu"):
                    return None
                return Cure("map", f"{name}=", f"Do not read {faulty}")
            used = layout.used()
            free = [each for each in layout.columns if each.index not in used]
            better = filter(_all_dates, (*(spare.column for spare in spares), *free))
            return next((map_cure(name, column.name) for column in better), None)
    return None


def _all_dates(column: Column) -> bool:
    astray = column.heading.words & {"elsewhere", "another_thing", "etd", "atd", "departure"}
    return column.holds_times and not astray and all(map(parse_date, column.sample))
