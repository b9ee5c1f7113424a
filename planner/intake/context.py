"""What the steps from rows to calls share."""

from dataclasses import dataclass, field

from planner.intake.layout import Layout
from planner.intake.options import ReadOptions
from planner.intake.remarks import Cure, listing, quoted, shown
from planner.intake.schedule import Schedule
from planner.intake.table import Row
from planner.intake.vocabulary import fold
from planner.model.names import tidy_name
from planner.model.terminal import Terminal


class BadCell(Exception):
    """A value that cannot be used, which spoils its own row."""

    def __init__(self, text: str, column: str, *options: str | Cure) -> None:
        super().__init__(text)
        self.text, self.column, self.options = text, column, options


class Unsettled(BadCell):
    """A question about a whole column, which only the planner can answer."""


@dataclass(eq=False)
class Context:
    schedule: Schedule
    layout: Layout
    options: ReadOptions
    terminal: Terminal | None
    name: str = ""  # Of this table, if there are several.
    titles: list[str] = field(default_factory=list)  # What stands above it, the nearest last.
    title_year: int | None = None
    tables: list["Context"] = field(default_factory=list)  # All that are read, with this one.
    groups: dict[int, str] = field(default_factory=dict)  # The heading that each row is under.
    rows: list[Row] = field(default_factory=list)  # Those of `all_rows` that were asked for.
    bad_rows: set[int] = field(default_factory=set)
    all_rows: list[Row] = field(default_factory=list)  # Of calls, whichever terminal is picked.

    def berth_named(self, name: str, column: str) -> str:
        """The terminal's own spelling. Case and width matter only if its berths differ by them."""
        berths = [berth.name for berth in self.terminal.berths] if self.terminal else [name]
        if name in berths:
            return name
        alike = [berth for berth in berths if tidy_name(fold(berth)) == tidy_name(fold(name))]
        if len(alike) != 1:
            text = f"{quoted(name)} is no berth. The terminal's are: {listing(berths)}."
            raise BadCell(text, column)
        return alike[0]

    def leave_out(self, row: Row, reason: str, column: str = "") -> None:
        """Name the ship too, as that is what a planner would miss."""
        vessel = self.layout.text("vessel", row)
        text = f"{shown(vessel)}: {reason}" if vessel else reason
        self.schedule.left_out.add(text, row=row.number, column=column)

    def do_without(self, row: Row, fault: BadCell) -> None:
        text = f"{fault.text} The call is read without it."
        self.schedule.assumed.add(text, *fault.options, row=row.number, column=fault.column)

    def refuse(self, row: Row, fault: BadCell) -> None:
        if isinstance(fault, Unsettled):
            self.schedule.faults.add(fault.text, *fault.options, column=fault.column)
        elif self.options.skip_bad_rows:
            self.leave_out(row, fault.text, fault.column)
        else:
            self.schedule.faults.add(
                fault.text, *fault.options, row=row.number, column=fault.column
            )
            self.bad_rows.add(row.number)
