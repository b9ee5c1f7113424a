"""A plan's berths as a table: CSV and Excel that also read back as a schedule."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import Literal

from fastapi import Response

from app.announce import ships
from app.announce.csv_file import write_rows
from app.announce.download import plan_file
from app.announce.formats import documented
from app.announce.text import offset_note, one_line
from app.announce.workbook import AS_TEXT, AS_TIME, headed_sheet
from app.core.setting_names import labelled
from planner import Call, Plan
from planner.intake import write_number
from planner.model import PlannedCall, Problem

BerthExtension = Literal["csv", "xlsx"]
Cell = str | float | datetime | None
BERTH_FILES = documented("csv", "xlsx")


@dataclass(frozen=True)
class BerthPlan:
    problem: Problem
    plan: Plan
    week: str
    edition: str
    """Which plan of the week it is: `Revision 2`."""

    @cached_property
    def late(self) -> dict[str, float]:
        return ships.hours_past_etd(self.problem, self.plan)

    @property
    def calls(self) -> list[PlannedCall]:
        return sorted(self.plan.calls, key=lambda call: (call.work_starts, call.position_m or 0))

    def notes(self, call: PlannedCall) -> str:
        said = [f"Length estimated at {call.loa_m:g} m."] if call.loa_estimated else []
        if call.work_ends:
            said.append("Waits for the tide to sail.")
        if late_h := self.late.get(call.key):
            said.append(f"Sails {late_h:,.1f} h after the schedule's ETD.")
        said += [labelled(one.message) for one in self.plan.problems if call.key in one.calls]
        return " ".join(said)

    def table(self) -> tuple[list[str], list[list[Cell]]]:
        """The plan's columns, then those others of the schedule that any call uses."""
        given = dict(zip(self.problem.keys, self.problem.calls, strict=True))
        records = [self._record(call, given[call.key]) for call in self.calls]
        used = dict.fromkeys(name for record in records for name in record)
        columns = sorted(used, key=lambda name: name == "note")
        return columns, [[record.get(name) for name in columns] for record in records]

    def _record(self, call: PlannedCall, given: Call) -> dict[str, Cell]:
        planned: dict[str, Cell] = {
            "vessel": call.vessel,
            "voyage": call.voyage,
            "eta": call.eta,
            "berth": call.berth,
            "position_m": call.position_m,
            "cranes": call.cranes or None,
            "etb": call.work_starts,
            "etd": call.departure,
            "discharge_teu": call.discharge_teu,
            "load_teu": call.load_teu,
            # An estimate would read back as her real length.
            "loa_m": given.loa_m,
            "zones": ships.zones(call),
            "receiving_opens": call.receiving_opens or call.window_opens,
            "cut_off": call.cut_off or call.window_closes,
            "note": self.notes(call),
        }
        others = given.model_dump(exclude_defaults=True, exclude=set(planned))
        others |= {f"hours@{berth}": hours for berth, hours in others.pop("hours", {}).items()}
        return {name: self._cell(value) for name, value in (planned | others).items()}

    def _cell(self, value: Cell | tuple[str, ...]) -> Cell:
        if isinstance(value, datetime):
            return self.problem.terminal.local(value)
        if isinstance(value, tuple):
            value = "|".join(value)
        if isinstance(value, str):
            return one_line(value)
        return "yes" if value is True else value


def download_berth_plan(berths: BerthPlan, extension: BerthExtension) -> Response:
    return plan_file(
        _write_csv(berths) if extension == "csv" else _write_xlsx(berths),
        extension,
        terminal=berths.problem.terminal.name,
        kind="berths",
        start=berths.plan.start,
        edition=berths.edition,
    )


def _write_csv(berths: BerthPlan) -> bytes:
    def written(cell: Cell) -> object:
        # A schedule's reader takes a bare 987.125 for thousands.
        return Decimal(write_number(cell)) if isinstance(cell, float) else cell

    columns, rows = berths.table()
    return write_rows(columns, (map(written, row) for row in rows))


def _write_xlsx(berths: BerthPlan) -> bytes:
    (columns, rows), file = berths.table(), io.BytesIO()
    terminal = berths.problem.terminal
    title = one_line(f"{terminal.name:.50}: berth plan, {berths.week:.40}, {berths.edition}")
    sized = [
        (heading, _width(heading, cells)) for heading, *cells in zip(columns, *rows, strict=True)
    ]
    with headed_sheet(file, "Berth plan", sized, len(rows)) as (book, sheet):
        book.set_properties({"title": title})
        text, time = book.add_format(AS_TEXT), book.add_format(AS_TIME)
        for row, cells in enumerate(rows, start=1):
            for column, cell in enumerate(cells):
                if isinstance(cell, datetime) and offset_note(cell, terminal.timezone):
                    # Excel has no offsets, and the clocks repeat this hour.
                    sheet.write_string(row, column, cell.isoformat(" "), text)
                elif isinstance(cell, datetime):
                    sheet.write_datetime(row, column, cell, time)
                elif isinstance(cell, str):
                    sheet.write_string(row, column, cell, text)
                elif cell is not None:
                    sheet.write_number(row, column, cell)
        sheet.set_paper(9)
        # In a page's header, one ampersand begins a code.
        sheet.set_header(f"&L{title.replace('&', '&&')}&R{terminal.timezone} time")
        sheet.set_footer("&RPage &P of &N")
    return file.getvalue()


def _width(heading: str, cells: Sequence[Cell]) -> int:
    widths = (20 if isinstance(cell, datetime) else len(str(cell or "")) for cell in cells)
    return min(48, max(len(heading) + 2, *widths) + 2)
