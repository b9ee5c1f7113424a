"""Which sheet of a file is read, and which of the tables on it."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import islice

from planner.intake.containers import Container
from planner.intake.encoding import guess_warning
from planner.intake.header import GUESSED_ESSENTIALS, find_header, strength
from planner.intake.options import ReadOptions
from planner.intake.parts import Part, split_tables
from planner.intake.remarks import Cure, listing, quoted
from planner.intake.schedule import Schedule
from planner.intake.table import Row, Table
from planner.intake.vocabulary import loosely
from planner.model.errors import InputError

# Between a sheet's name and a table's, where several sheets hold schedules.
JOINT = ": "


def pick_tables(
    container: Container, options: ReadOptions, schedule: Schedule, remembered: Mapping[str, str]
) -> tuple[Table, list[Part]] | None:
    schedule.form, schedule.sheets = container.form, tuple(filter(None, container.sheets))
    if container.guessed_encoding:
        schedule.encoding = container.guessed_encoding
        schedule.assumed.add(guess_warning(container.guessed_encoding), "encoding")
    mapped = [*options.mapping.values(), *remembered.values()]
    name, wanted = _named(options.sheet, schedule.sheets)
    if name is not None:
        table = container.sheets[name]()
    elif len(found := _with_schedules(container, mapped)) > 1 and _reads_whole(container, options):
        return _together(found, mapped)
    elif len(found) == 1:
        name, table = found[0]
        if others := listing(each for each in schedule.sheets if each != name):
            text = f"The other sheets are hidden or hold no schedule: {others}."
            schedule.assumed.add(text, "sheet")
    else:
        _ask_for_a_sheet(schedule, options.sheet, [name for name, _ in found])
        return None
    schedule.sheet = name or None
    if not table.rows:
        raise InputError("There are no rows.")
    parts = split_tables(table.rows, mapped)
    if len(parts) > 1:
        lead = f"{name}{JOINT}" if len(schedule.sheets) > 1 else ""
        schedule.tables = tuple(lead + part.name for part in parts)
    if wanted is not None and not (parts := _only(wanted, parts, schedule)):
        _ask_for_a_sheet(schedule, options.sheet, [*schedule.tables, *schedule.sheets])
        return None
    return replace(table, name=name), parts


def _named(asked: str | None, sheets: tuple[str, ...]) -> tuple[str | None, str | None]:
    """The sheet that was asked for, and the table."""
    if asked is None or asked in sheets:
        return asked, None
    loose = {loosely(name): name for name in sheets}
    if loosely(asked) in loose:
        return loose[loosely(asked)], None
    sheet, _, table = asked.partition(JOINT.strip())
    return (loose[loosely(sheet)], table) if loosely(sheet) in loose else (None, asked)


def _with_schedules(container: Container, mapped: list[str]) -> list[tuple[str, Table]]:
    """Of a workbook's, two are enough to know that the planner must pick."""
    shown = [name for name in container.sheets if name not in container.hidden]
    tables = ((name, container.sheets[name]()) for name in shown or container.sheets)
    if len(container.sheets) == 1:
        return list(tables)
    weaker = []

    def is_schedule(each: tuple[str, Table]) -> bool:
        header = find_header(each[1].rows, mapped)
        if header and not mapped and strength(header.labels) < GUESSED_ESSENTIALS:
            weaker.append(each)  # Such as a list of services or of berths.
            return False
        return header is not None

    most = 2 if container.form == "Workbook" else None
    return list(islice(filter(is_schedule, tables), most)) or weaker


def _reads_whole(container: Container, options: ReadOptions) -> bool:
    return container.form in ("JSON", "XML") and options.sheet is None


def _together(lists: list[tuple[str, Table]], mapped: list[str]) -> tuple[Table, list[Part]]:
    """A document's lists, such as "berthed" and "expected", are like the tables of one page."""
    parts: list[Part] = []
    before = 0
    for name, table in lists:
        rows = [row._replace(number=row.number and row.number + before) for row in table.rows]
        for part in split_tables([Row(0, [name]), *rows], mapped):
            parts.append(replace(part, name=name))
        before = rows[-1].number
    return Table([]), parts


def _only(wanted: str, parts: list[Part], schedule: Schedule) -> list[Part]:
    """By its title or its number, or by the beginning of its title."""
    wanted = loosely(wanted)
    picked = [p for p in parts if wanted in (loosely(p.name), loosely(p.title))]
    picked = picked or [p for n, p in enumerate(parts, 1) if wanted in (str(n), f"table {n}")]
    picked = picked or [p for p in parts if wanted and loosely(p.title).startswith(wanted)]
    for part in parts if picked else ():
        for row in () if part in picked else filter(lambda row: row.number, part.rows):
            schedule.left_out.add(f"In another table, {quoted(part.name)}.", row=row.number)
    return picked


def _ask_for_a_sheet(schedule: Schedule, asked: str | None, likely: list[str]) -> None:
    names = listing((*schedule.sheets, *schedule.tables), most=100)
    if asked is None:
        text = f"Pick one of the {len(schedule.sheets)} sheets: {names}."
    else:
        others = f"The sheets are: {names}." if names else "This file has none."
        text = f"There is no sheet {quoted(asked)}. {others}"
    way = Cure("sheet", likely[0], f"Read {likely[0]}", is_example=True) if likely else "sheet"
    schedule.faults.add(text, way)
