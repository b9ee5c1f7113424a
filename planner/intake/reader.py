"""A schedule file, read step by step: bytes -> table -> columns -> calls."""

from collections import Counter
from collections.abc import Mapping, Sequence

from planner.intake.calls import CallReader
from planner.intake.columns import FIELDS, assign_columns, field_named
from planner.intake.containers import open_container
from planner.intake.context import Context
from planner.intake.duplicates import VOLUMES, Found, distinct_calls
from planner.intake.header_checks import check_columns
from planner.intake.headings import ARRIVALS, DEPARTURES, read_heading
from planner.intake.layout import Layout, describe_columns
from planner.intake.limits import MAX_ROWS, too_many_rows
from planner.intake.options import ReadOptions
from planner.intake.parts import Part
from planner.intake.remarks import Cure, listing, quoted
from planner.intake.rows import find_call_rows, list_row
from planner.intake.schedule import Schedule
from planner.intake.selection import lists_cancelled, select_rows
from planner.intake.sheets import pick_tables
from planner.intake.table import Table
from planner.intake.titles import year_in
from planner.intake.vocabulary import fold
from planner.intake.way_out import suggest_way_out
from planner.model.errors import InputError
from planner.model.terminal import Terminal


def read_schedule(
    data: bytes, name: str, terminal: Terminal | None = None, options: ReadOptions | None = None
) -> Schedule:
    """The file's calls and warnings. Raises `InputError` with all of its faults."""
    schedule = examine_schedule(data, name, terminal, options)
    schedule.raise_faults()
    return schedule


def examine_schedule(
    data: bytes,
    name: str,
    terminal: Terminal | None = None,
    options: ReadOptions | None = None,
    remembered: Mapping[str, str] | None = None,
) -> Schedule:
    """Read as far as the file allows, and put its faults in the result.

    `remembered` is a mapping from earlier files. It applies where this file has those columns.
    """
    schedule, options = Schedule(name), options or ReadOptions()
    try:
        container = open_container(data, options.encoding, terminal.timezone if terminal else "")
        if picked := pick_tables(container, options, schedule, remembered or {}):
            _read_sheet(*picked, schedule, terminal, options, remembered or {})
    except InputError as error:
        for message in error.messages:
            schedule.faults.add(message)
    return schedule


def _read_sheet(
    sheet: Table,
    parts: list[Part],
    schedule: Schedule,
    terminal: Terminal | None,
    options: ReadOptions,
    remembered: Mapping[str, str],
) -> None:
    asked = {field_named(name): column for name, column in options.mapping.items()}
    layouts = [describe_columns(part.header, part.body) for part in parts]
    for column in filter(None, asked.values()):
        if not any(layout.has(column) for layout in layouts):
            layouts[0].find(column)  # It raises the error, with the columns that there are.
    prepared = []
    for part, layout in zip(parts, layouts, strict=True):
        mapping = {
            name: column for name, column in asked.items() if not column or layout.has(column)
        }
        mapping = _still_valid(remembered, asked, layout, schedule) | mapping
        assign_columns(layout, mapping)
        titles = [sheet.name, *parts[0].title_texts * (part is not parts[0]), *part.title_texts]
        year = year_in(part.title_texts) or year_in(titles[1:]) or year_in(titles)
        context = Context(schedule, layout, options, terminal, titles=titles, title_year=year)
        prepared.append((part, context, mapping))
    wanted = _schedules_among([(part, context) for part, context, _ in prepared])
    for part, context, mapping in prepared:
        if context not in wanted:
            continue
        context.tables, context.name = wanted, part.name if len(wanted) > 1 else ""
        _describe(context, mapping)
        if not check_columns(context, part.header, part.heading[0].number, mapping):
            return
        if not part.body:
            raise InputError("There are no rows below the header.")
        for row in part.titles:
            list_row(context, row, "Above the header")
        find_call_rows(context, part.heading, part.body, sheet.separator)
        if schedule.faults and not context.all_rows:
            return
    if sum(len(context.all_rows) for context in wanted) > MAX_ROWS:
        raise too_many_rows()
    select_rows(wanted)
    _read_calls(wanted)
    for text in sheet.warnings:
        schedule.assumed.add(text)
    for number in sorted(sheet.hidden.intersection(row.number for t in wanted for row in t.rows)):
        schedule.assumed.add("Hidden in the file, and read like any other row.", row=number)


def _schedules_among(tables: list[tuple[Part, Context]]) -> list[Context]:
    """The tables to read. The rows of the others are listed."""
    reasons = {context: _why_unread(part, context.layout) for part, context in tables}
    wanted = [context for context, reason in reasons.items() if not reason] or [tables[0][1]]
    for part, context in tables:
        if context not in wanted:
            for row in filter(lambda row: row.number, part.rows):
                text = f"The table {quoted(part.name)} {reasons[context]}."
                context.schedule.left_out.add(text, row=row.number)
    if len(wanted) > 1:
        schedule = wanted[0].schedule
        names = listing(part.name for part, context in tables if context in wanted)
        schedule.assumed.add(f"{len(wanted)} tables are read together: {names}.", "sheet")
    return wanted


def _why_unread(part: Part, layout: Layout) -> str:
    if not part.body:
        return "has no rows"
    if not layout.sources.keys() >= {"vessel", "eta"}:
        return "names no vessel or no ETA"
    if lists_cancelled(part.title):
        return "lists cancelled calls"
    # Under "Departures", a bare "Time" is no ETA.
    words = read_heading(part.title).words
    named = words | layout.sources["eta"][0].column.heading.words
    return "lists departures" if words & set(DEPARTURES) and not named & set(ARRIVALS) else ""


def _describe(context: Context, mapping: Mapping[str, str]) -> None:
    """Where tables differ, the first one speaks."""
    schedule, layout = context.schedule, context.layout
    schedule.plain = all(table.layout.plain for table in context.tables)
    for column in layout.columns:
        schedule.examples.setdefault(column.name, next(iter(column.sample), ""))
    for name, chosen in mapping.items():
        schedule.corrections.setdefault(name, chosen and layout.find(chosen).name)
    for name in layout.sources:
        schedule.mapping.setdefault(name, layout.column_name(name))


def _read_calls(tables: Sequence[Context]) -> None:
    schedule, options = tables[0].schedule, tables[0].options
    readers = [CallReader(table) for table in tables]
    start = options.start
    if options.days and start is None:
        start = min((day for reader in readers for day in reader.readable_days()), default=None)
    read = distinct_calls(found for reader in readers for found in reader.calls(start))
    schedule.calls = tuple(found.call for found in read)
    schedule.call_rows = tuple(found.row.number for found in read)
    if len(tables) > 1 and schedule.lacks_volumes:
        schedule.lacks_volumes = _lack_volumes(read)
    services = sum((reader.services for reader in readers), Counter[str]())
    schedule.services = {name: count for name, count in services.most_common() if name}
    schedule.days = tuple(sorted({day for reader in readers for day in reader.days}))
    suggest_way_out(tables)
    known = set(map(fold, schedule.services))
    if unknown := [name for name in options.service_defaults if fold(name) not in known]:
        schedule.assumed.add(
            f"No call is on these services, so their defaults are unused: {listing(unknown)}."
        )
    if read or schedule.faults:
        return
    if any(table.all_rows for table in tables) and not any(table.rows for table in tables):
        schedule.assumed.add("Every call is cancelled or omitted, so there are none to plan.")
    elif schedule.days and options.start and not services:
        span = f"{schedule.days[0]} to {schedule.days[-1]}"
        first = str(schedule.days[0])
        cure = Cure("start", first, f"Start from {first}", is_example=True)
        schedule.faults.add(f"No call is due in that period. They run from {span}.", cure)
    else:
        schedule.faults.add("No row could be read as a call.")


def _lack_volumes(read: Sequence[Found]) -> bool:
    """A table of imports and a table of exports each lack a column that the other has."""
    return any(found.unstated == set(VOLUMES) for found in read) or any(
        all(name in found.unstated for found in read) for name in VOLUMES
    )


def _still_valid(
    remembered: Mapping[str, str], mapping: Mapping[str, str], layout: Layout, schedule: Schedule
) -> dict[str, str]:
    """Corrections that were made for a file with these columns. Our own form needs none."""
    names = {column.name for column in layout.columns}
    valid = {
        name: column
        for name, column in remembered.items()
        if name in FIELDS and name not in mapping and not layout.plain
        if column in names or not column
    }
    for name, column in valid.items():
        source = f"is read from {column}" if column else "is not read"
        schedule.assumed.add(f"As the terminal remembers, {name} {source}.", "map")
    return valid
