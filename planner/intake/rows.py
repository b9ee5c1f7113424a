"""Which rows are calls to be read. Every other row is listed, with the reason."""

import re
from collections.abc import Iterator, Sequence

from planner.intake.columns import UNNEEDED
from planner.intake.context import BadCell, Context
from planner.intake.dates import parse_date
from planner.intake.given_once import fill_down
from planner.intake.header import BOTH_ESSENTIALS, strength
from planner.intake.remarks import listing, quoted
from planner.intake.strays import Realigner
from planner.intake.table import Exact, Row
from planner.intake.titles import add_days
from planner.intake.vocabulary import begins_a_note, key, reads_as_note, says_total

# In a terminal's own file, a call is still the same call without these.
DISPENSABLE = UNNEEDED | {"service", "carrier", "imo", "etd", "voyage", "call_id"}
DISPENSABLE |= {"loa_m", "draft_m", "priority", "max_cranes", "truck_share"}
HEADING = "A heading or a note, with no ETA"
# How a program keeps a spreadsheet from dropping the zeros of 007.
TEXT_FORMULA = re.compile(r'="(.*)"', re.S)


def summary(row: Row) -> str:
    return quoted(" | ".join(cell.strip() for cell in row.cells if cell.strip()))


def find_call_rows(
    context: Context, header: Sequence[Row], body: Sequence[Row], separator: str
) -> None:
    """Fill `context.all_rows`, trimmed and as wide as the header."""
    rows = list(_squared(context, body, separator))
    fill_down(context, rows)
    if not add_days(context, rows):
        return
    dated = [_has_date(context, row) for row in rows]
    if len(rows) > 1 and _is_time_stamp(context, rows[-1]):
        stamp, _ = rows.pop(), dated.pop()
        context.schedule.left_out.add(f"A footer: {summary(stamp)}.", row=stamp.number)
    last_call = max((row.number for row, has in zip(rows, dated, strict=True) if has), default=0)
    headers = [_words(row) for row in header]
    set_apart, previous, group = False, 0, ""
    # Where the first row is no heading, a line between two calls is more likely a note.
    grouped = bool(rows and rows[0].lone_text)
    for row, has_date in zip(rows, dated, strict=True):
        set_apart |= 0 < last_call <= previous < row.number - 1
        previous = row.number or previous
        if group:
            context.groups[row.number] = group
        if has_date:
            context.all_rows.append(row)
        elif _words(row) in headers:
            context.schedule.left_out.add("The header again.", row=row.number)
        elif strength(row.cells) >= BOTH_ESSENTIALS:
            text = "A second table begins here, with other columns. Give it a sheet of its own."
            context.schedule.faults.add(text, row=row.number)
            break
        elif what := _not_a_call(context, row, 0 < last_call < row.number, set_apart):
            if what == HEADING and (grouped or not row.number) and not begins_a_note(row.lone_text):
                group = row.lone_text
            list_row(context, row, what)
        else:
            context.all_rows.append(row)


def list_row(context: Context, row: Row, what: str) -> None:
    """A title from outside a page's table is no row of it."""
    if row.number:
        context.schedule.left_out.add(f"{what}: {summary(row)}.", row=row.number)


def _words(row: Row) -> list[str]:
    return [key(cell[:100]) for cell in row.cells if cell.strip()]


def _squared(context: Context, body: Sequence[Row], separator: str) -> Iterator[Row]:
    layout, assumed = context.layout, context.schedule.assumed
    width, used = len(layout.columns), layout.used()
    last_used = max(index for index, names in used.items() if not set(names) <= UNNEEDED)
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
        trimmed = [*map(_trimmed, cells[:width]), *[""] * (width - len(cells))]
        yield Row(row.number, trimmed, row.carried)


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
    spared = UNNEEDED if context.layout.plain else DISPENSABLE
    vital = [index for index in unsure if not set(used[index]) <= spared]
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
    if len(filled) == 1 and not (vessel and layout.plain and row.number):
        return HEADING
    if len(filled) <= 2 and not re.search(r"\d", eta) and (set_apart or reads_as_note(filled[0])):
        return "A note"
    return ""
