"""A schedule file, read step by step: bytes -> table -> columns -> calls."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice

from planner.intake.calls import CallReader
from planner.intake.columns import FIELDS, assign_columns, field_named
from planner.intake.containers import Container, open_container
from planner.intake.context import Context
from planner.intake.duplicates import distinct_calls
from planner.intake.header import find_header, likeliest_header
from planner.intake.header_checks import check_columns
from planner.intake.layout import Layout, describe_columns
from planner.intake.limits import MAX_ROWS, too_many_rows
from planner.intake.options import ReadOptions
from planner.intake.rows import call_rows, summary
from planner.intake.schedule import Schedule, listing, quoted
from planner.intake.table import Row, Table
from planner.intake.vocabulary import fold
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
        if table := _pick_table(container, options, schedule):
            _read_table(table, schedule, terminal, options, remembered or {})
    except InputError as error:
        for message in error.messages:
            schedule.faults.add(message)
    return schedule


def _pick_table(container: Container, options: ReadOptions, schedule: Schedule) -> Table | None:
    schedule.form, schedule.sheets = container.form, tuple(filter(None, container.sheets))
    if container.guessed_encoding:
        schedule.encoding = container.guessed_encoding
        text = (
            f"The file is not Unicode, and is read as {container.guessed_encoding}. "
            "Check the names."
        )
        schedule.assumed.add(text, "encoding")
    names = listing(schedule.sheets, most=100)
    if options.sheet is not None:
        loose = {fold(name.strip()): name for name in schedule.sheets}
        exact = options.sheet in schedule.sheets
        schedule.sheet = options.sheet if exact else loose.get(fold(options.sheet.strip()))
        if schedule.sheet is None:
            others = f"The sheets are: {names}." if names else "This kind of file has none."
            schedule.faults.add(f"There is no sheet {quoted(options.sheet)}. {others}", "sheet")
            return None
        return container.sheets[schedule.sheet]()

    shown = [name for name in container.sheets if name not in container.hidden]
    tables = ((name, container.sheets[name]()) for name in shown or container.sheets)
    if len(container.sheets) > 1:
        mapped = list(options.mapping.values())
        tables = (each for each in tables if find_header(each[1].rows, mapped))
    found = list(islice(tables, 2))
    if len(found) != 1:
        schedule.faults.add(f"Pick one of the {len(container.sheets)} sheets: {names}.", "sheet")
        return None
    name, table = found[0]
    schedule.sheet = name or None
    if others := listing(each for each in schedule.sheets if each != name):
        schedule.assumed.add(f"The other sheets are hidden or hold no schedule: {others}.", "sheet")
    return table


def _read_table(
    table: Table,
    schedule: Schedule,
    terminal: Terminal | None,
    options: ReadOptions,
    remembered: Mapping[str, str],
) -> None:
    if not table.rows:
        raise InputError("There are no rows.")
    mapping = {field_named(name): column for name, column in options.mapping.items()}
    header = find_header(table.rows, [*mapping.values(), *remembered.values()])
    header = header or likeliest_header(table.rows)
    titles, rest = table.rows[: header.first], table.rows[header.first :]
    heading, body = rest[: header.depth], rest[header.depth :]
    layout = describe_columns(header, body)
    schedule.plain = layout.plain
    schedule.examples = {each.name: next(iter(each.sample), "") for each in layout.columns}
    mapping = _still_valid(remembered, mapping, layout, schedule) | mapping
    assign_columns(layout, mapping)
    schedule.corrections = {
        name: column and layout.find(column).name for name, column in mapping.items()
    }
    schedule.mapping = {name: layout.column_name(name) for name in layout.sources}
    context = Context(schedule, layout, options, terminal, _year_in(titles))
    if not check_columns(context, header, heading[0].number or None, mapping):
        return
    if not body:
        raise InputError("There are no rows below the header.")
    for row in titles:
        schedule.left_out.add(f"Above the header: {summary(row)}.", row=row.number)
    _read_calls(context, call_rows(context, heading, body, table.separator))


def _read_calls(context: Context, rows: Sequence[Row]) -> None:
    schedule, options = context.schedule, context.options
    if len(context.all_rows) > MAX_ROWS:
        raise too_many_rows()
    reader = CallReader(context, rows)
    read = distinct_calls(context, reader.calls(rows))
    schedule.calls = tuple(call for _, call in read)
    schedule.call_rows = tuple(row.number for row, _ in read)
    schedule.services = {name: count for name, count in reader.services.most_common() if name}
    schedule.days = tuple(sorted(reader.days))
    known = set(map(fold, schedule.services))
    if unknown := [name for name in options.service_defaults if fold(name) not in known]:
        schedule.assumed.add(
            f"No call is on these services, so their defaults are unused: {listing(unknown)}."
        )
    if read or schedule.faults:
        return
    if context.all_rows and not rows:
        schedule.assumed.add("Every call is cancelled or omitted, so there are none to plan.")
    elif schedule.days and options.start and not reader.services:
        span = f"{schedule.days[0]} to {schedule.days[-1]}"
        schedule.faults.add(f"No call is due in that period. They run from {span}.")
    else:
        schedule.faults.add("No row could be read as a call.")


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


def _year_in(titles: Sequence[Row]) -> int | None:
    years = set(
        re.findall(r"(?<!\d)20[0-9]{2}(?![\d:])", " ".join(c for row in titles for c in row.cells))
    )
    return int(years.pop()) if len(years) == 1 else None
