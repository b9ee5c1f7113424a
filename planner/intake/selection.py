"""Which calls the planner asked for, and what else in the file they may want to leave out."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from planner.intake.columns import FIELDS
from planner.intake.context import Context
from planner.intake.layout import Column
from planner.intake.remarks import Cure, listing, quoted
from planner.intake.table import Row
from planner.intake.titles import day_in
from planner.intake.vocabulary import (
    YES,
    fold,
    loosely,
    says_cancelled,
    says_container_ship,
    says_only_cancelled,
)
from planner.model.errors import InputError

# What `--where` calls the headings that stand between the rows.
GROUP = "Group"
MOST_OFFERED = 4
Cell = Callable[[Row], str]


def select_rows(tables: Sequence[Context]) -> None:
    """Set each table's `rows`."""
    schedule = tables[0].schedule
    for table in tables:
        table.rows = table.all_rows
    schedule.terminals = dict(_count(tables, "terminal"))
    for name, value in tables[0].options.where.items():
        _keep_only(tables, name, value)
    _mention_terminals(tables)
    for table in tables:
        table.rows = list(_not_cancelled(table))
        _mention_groups(table)
    _mention_ship_types(tables)


def _count(tables: Sequence[Context], name: str) -> Counter[str]:
    having = (table for table in tables if name in table.layout.sources)
    return Counter(filter(None, (t.layout.text(name, row) for t in having for row in t.rows)))


def _column_name(tables: Sequence[Context], name: str) -> str:
    return next(t.layout.column_name(name) for t in tables if name in t.layout.sources)


def _keep_only(tables: Sequence[Context], name: str, value: str) -> None:
    found = [_cell_named(table, name) for table in tables]
    if not any(found):
        tables[0].layout.find(name)  # It raises the error, with the columns that there are.
    wanted = {loosely(value), *map(loosely, value.split("|"))}
    cells = [
        [each[1](row) for row in t.rows] if each else []
        for t, each in zip(tables, found, strict=True)
    ]
    held = dict.fromkeys(cell for column in cells for cell in column)
    if wanted.isdisjoint(map(loosely, held)):
        label = next(each[0] for each in found if each)
        raise InputError(
            f"No row has {quoted(value)} in column {label}. It holds: {listing(held)}."
        )
    for table, each, column in zip(tables, found, cells, strict=True):
        rows, table.rows = table.rows, []
        for place, row in enumerate(rows):
            if each is None:
                table.leave_out(row, f"its table has no column {quoted(name)}.")
            elif loosely(column[place]) in wanted:
                table.rows.append(row)
            else:
                text = f"{each[0]} is {quoted(column[place])}, not {quoted(value)}."
                table.schedule.left_out.add(text, row=row.number)


def _cell_named(table: Context, name: str) -> tuple[str, Cell] | None:
    layout = table.layout
    source = layout.source(name.lower()) if name.lower() in FIELDS else None
    if column := layout.find(name) if layout.has(name) else source and source.column:
        return column.name, partial(_cell, column)
    if table.groups and fold(name) in (fold(GROUP), "terminal"):
        return GROUP, lambda row: table.groups.get(row.number, "")
    return None


def _cell(column: Column, row: Row) -> str:
    return row.cells[column.index]


def _mention_terminals(tables: Sequence[Context]) -> None:
    if len(mixed := _count(tables, "terminal")) > 1:
        counts = listing(f"{name} ({count})" for name, count in mixed.items())
        text = (
            f"Calls at {len(mixed)} terminals are read together: {counts}. "
            "Pick one to plan it alone."
        )
        column = _column_name(tables, "terminal")
        cure = Cure("where", f"{column}={mixed.most_common(1)[0][0]}", is_example=True)
        tables[0].schedule.assumed.add(text, cure, column=column)


def _mention_groups(table: Context) -> None:
    if not table.groups or "terminal" in table.layout.sources:
        return
    names = dict.fromkeys(table.groups.get(row.number, "") for row in table.rows)
    if len(names) > 1 and not all(map(day_in, names)):
        text = f"The calls under {len(names)} headings are read together: {listing(names, 8)}."
        cures = [
            Cure("where", f"{GROUP}={name}", f"Keep only {listing([name])}", is_example=True)
            for name in list(filter(None, names))[:MOST_OFFERED]
        ]
        table.schedule.assumed.add(text, *cures)


def _mention_ship_types(tables: Sequence[Context]) -> None:
    types = _count(tables, "ship_type")
    others = {name: count for name, count in types.items() if not says_container_ship(name)}
    if not others:
        return
    column = _column_name(tables, "ship_type")
    counts = listing((f"{name} ({count})" for name, count in others.items()), 8)
    text = f"Some ships may not be container ships: {counts}. They are read as calls too."
    kept = [name for name in types if name not in others]
    if kept and types.total() < sum(len(table.rows) for table in tables):
        kept.append("")  # A ship of no stated type may well be one.
    cures = (
        [Cure("where", f"{column}={'|'.join(kept)}", "Keep only container ships")] if kept else []
    )
    tables[0].schedule.assumed.add(text, *cures, column=column)


def _not_cancelled(context: Context) -> Iterator[Row]:
    layout = context.layout
    tests: list[tuple[Column, Callable[[str], bool]]] = [
        *((source.column, says_cancelled) for source in layout.sources.get("status", ())),
        *((source.column, says_only_cancelled) for source in layout.sources["eta"]),
        *((column, says_only_cancelled) for column in layout.meaning("remark", "skipped")),
        *((column, lambda cell: fold(cell) in YES) for column in layout.meaning("skipped")),
    ]
    for row in context.rows:
        if context.groups and lists_cancelled(group := context.groups.get(row.number, "")):
            context.leave_out(row, f"cancelled or omitted (it is under {quoted(group)}).")
            continue
        for column, says in tests:
            if says(cell := row.cells[column.index]):
                context.leave_out(row, f"cancelled or omitted ({column.name} is {quoted(cell)}).")
                break
        else:
            yield row


def lists_cancelled(title: str) -> bool:
    """ "Omitted calls" does. "Expected, with cancellations" does not."""
    return len(title.split()) <= 3 and "," not in title and says_cancelled(title)
