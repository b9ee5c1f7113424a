"""Which rows are calls to be read. Every other row is listed, with the reason."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from planner.intake.columns import FIELDS
from planner.intake.context import BadCell, Context
from planner.intake.dates import parse_date
from planner.intake.header import BOTH_ESSENTIALS, strength
from planner.intake.layout import Column
from planner.intake.schedule import listing, quoted
from planner.intake.strays import Realigner
from planner.intake.table import Exact, Row
from planner.intake.vocabulary import (
    YES,
    begins_a_note,
    fold,
    key,
    reads_as_note,
    says_cancelled,
    says_only_cancelled,
    says_total,
)
from planner.model.errors import InputError

# A call is still the same call without these.
DISPENSABLE = frozenset({"service", "carrier", "imo", "etd", "voyage", "call_id"})
# How a program keeps a spreadsheet from dropping the zeros of 007.
TEXT_FORMULA = re.compile(r'="(.*)"', re.S)


def summary(row: Row) -> str:
    return quoted(" | ".join(cell.strip() for cell in row.cells if cell.strip()))


def call_rows(
    context: Context, header: Sequence[Row], body: Sequence[Row], separator: str
) -> list[Row]:
    """The rows of calls that the planner asked for, trimmed and as wide as the header."""
    rows = list(_squared(context, body, separator))
    dated = [_has_date(context, row) for row in rows]
    if len(rows) > 1 and _is_time_stamp(context, rows[-1]):
        stamp, _ = rows.pop(), dated.pop()
        context.schedule.left_out.add(f"A footer: {summary(stamp)}.", row=stamp.number)
    last_call = max((row.number for row, has in zip(rows, dated, strict=True) if has), default=0)
    headers = [_words(row) for row in header]
    set_apart, previous = False, 0
    for row, has_date in zip(rows, dated, strict=True):
        set_apart |= 0 < last_call <= previous < row.number - 1
        previous = row.number
        if has_date:
            context.all_rows.append(row)
        elif _words(row) in headers:
            context.schedule.left_out.add("The header again.", row=row.number)
        elif strength(row.cells) >= BOTH_ESSENTIALS:
            text = "A second table begins here, with other columns. Give it a sheet of its own."
            context.schedule.faults.add(text, row=row.number)
            break
        elif what := _not_a_call(context, row, 0 < last_call < row.number, set_apart):
            context.schedule.left_out.add(f"{what}: {summary(row)}.", row=row.number)
        else:
            context.all_rows.append(row)
    return list(_not_cancelled(context, _asked_for(context)))


def _words(row: Row) -> list[str]:
    return [key(cell[:100]) for cell in row.cells if cell.strip()]


def _squared(context: Context, body: Sequence[Row], separator: str) -> Iterator[Row]:
    layout, assumed = context.layout, context.schedule.assumed
    width, used = len(layout.columns), layout.used()
    last_used = max(used)
    realigner = None
    if separator and any(len(row.cells) > width for row in body):
        dated = {
            source.column.index
            for name in ("eta", "etd")
            for source in layout.sources.get(name, ())
        }
        realigner = Realigner(body, width, separator, dated)
    for row in body:
        cells = row.cells
        if realigner and not realigner.is_sound(row) and any(map(_is_date, cells)):
            if (mended := _realigned(context, row, realigner, used)) is None:
                continue
            cells = mended
        elif len(cells) <= last_used and separator and any(map(_is_date, cells)):
            text = "Fewer cells than the header has. The last columns are read as empty."
            assumed.add(text, row=row.number)
        elif len(cells) > width and not "".join(cells[:width]).strip():
            context.schedule.left_out.add(f"Beside the table: {summary(row)}.", row=row.number)
            continue
        yield Row(row.number, [*map(_trimmed, cells[:width]), *[""] * (width - len(cells))])


def _trimmed(cell: str) -> str:
    if not cell or isinstance(cell, Exact):
        return cell
    cell = cell.strip() if cell.isascii() else cell.strip().strip("\u200b\u200e\u200f").strip()
    return match[1] if cell[:1] == "=" and (match := TEXT_FORMULA.fullmatch(cell)) else cell


def _realigned(
    context: Context, row: Row, realigner: Realigner, used: dict[int, list[str]]
) -> list[str] | None:
    columns, cells = context.layout.columns, realigner.realign(row)
    unsure = [index for index in used if cells[index] is None]
    vital = [
        index for index in unsure if context.layout.plain or not set(used[index]) <= DISPENSABLE
    ]
    if vital:
        text = (
            f"The row has {len(row.cells)} cells and the header {len(columns)}, "
            "so this column is not certain. "
            "Put quotes round a value that holds the separator."
        )
        padded = Row(row.number, [cell or "" for cell in cells])
        context.refuse(
            padded, BadCell(text, listing(columns[index].name for index in sorted(vital)))
        )
        return None
    if cells != row.cells[: len(cells)]:
        text = (
            "Stray separators shift later columns. "
            "Cells are matched to columns by the kind of value that they hold."
        )
        context.schedule.assumed.add(text, row=row.number)
    for index in unsure:
        text = "Stray separators leave this value uncertain, so it is not read."
        context.schedule.assumed.add(text, row=row.number, column=columns[index].name)
    return [cell or "" for cell in cells]


def _is_date(cell: str) -> bool:
    return parse_date(cell.strip()) is not None


def _has_date(context: Context, row: Row) -> bool:
    """A date with nothing beside it is a day's heading, not a call."""
    for source in context.layout.sources["eta"]:
        if parse_date(source.text(row)):
            return len(row.cells) - row.cells.count("") > 1
    return False


def _is_time_stamp(context: Context, row: Row) -> bool:
    """A last row such as "Printed", with the time of printing under the ETAs."""
    filled = [cell for cell in row.cells if cell]
    return (
        len(filled) == 2 < len(row.cells) and _has_date(context, row) and begins_a_note(filled[0])
    )


def _not_a_call(context: Context, row: Row, below_calls: bool, set_apart: bool) -> str:
    """What a row with no readable ETA is, if it is plainly no ship."""
    layout = context.layout
    filled = [cell for cell in row.cells if cell]
    vessel, eta = layout.text("vessel", row), layout.text("eta", row)
    if not any(char.isalnum() for cell in filled for char in cell):
        return "A ruled line"
    # A ship can be called Total Spirit, but then it has a voyage or something like a date.
    like_a_call = re.search(r"\d[-/.:]\w+[-/.:]\d", eta) or (
        len(vessel.split()) > 1 and layout.text("voyage", row)
    )
    if any(map(says_total, filled[:2])) and not like_a_call:
        return "A total"
    if below_calls and not (vessel or eta or layout.text("voyage", row)):
        return "A footer"
    if len(filled) == 1 and not (vessel and layout.plain):
        return "A heading or a note, with no ETA"
    if len(filled) <= 2 and not re.search(r"\d", eta) and (set_apart or reads_as_note(filled[0])):
        return "A note"
    return ""


def _asked_for(context: Context) -> list[Row]:
    schedule, layout, rows = context.schedule, context.layout, context.all_rows
    if "terminal" in layout.sources:
        schedule.terminals = dict(
            Counter(filter(None, (layout.text("terminal", row) for row in rows)))
        )
    for name, value in context.options.where.items():
        column = _where_column(context, name)
        wanted = {_loosely(value), *map(_loosely, value.split("|"))}
        kept = [row for row in rows if _loosely(row.cells[column.index]) in wanted]
        if not kept:
            values = listing(dict.fromkeys(row.cells[column.index] for row in rows))
            raise InputError(
                f"No row has {quoted(value)} in column {column.name}. It holds: {values}."
            )
        for row in rows:
            if _loosely(cell := row.cells[column.index]) not in wanted:
                schedule.left_out.add(
                    f"{column.name} is {quoted(cell)}, not {quoted(value)}.", row=row.number
                )
        rows = kept
    if len(mixed := Counter(filter(None, (layout.text("terminal", row) for row in rows)))) > 1:
        counts = listing(f"{name} ({count})" for name, count in mixed.items())
        text = (
            f"Calls at {len(mixed)} terminals are read together: {counts}. "
            "Pick one to plan it alone."
        )
        schedule.assumed.add(text, "where", column=layout.column_name("terminal"))
    return rows


def _where_column(context: Context, name: str) -> Column:
    try:
        return context.layout.find(name)
    except InputError:
        if name in FIELDS and (source := context.layout.source(name)):
            return source.column
        raise


def _loosely(text: str) -> str:
    return " ".join(fold(text).split())


def _not_cancelled(context: Context, rows: Sequence[Row]) -> Iterator[Row]:
    layout = context.layout
    tests: list[tuple[Column, Callable[[str], bool]]] = [
        *((source.column, says_cancelled) for source in layout.sources.get("status", ())),
        *((source.column, says_only_cancelled) for source in layout.sources["eta"]),
        *((column, says_only_cancelled) for column in layout.meaning("remark", "skipped")),
        *((column, lambda cell: fold(cell) in YES) for column in layout.meaning("skipped")),
    ]
    for row in rows:
        for column, says in tests:
            if says(cell := row.cells[column.index]):
                context.leave_out(row, f"cancelled or omitted ({column.name} is {quoted(cell)}).")
                break
        else:
            yield row
