"""What reading a file gave: the calls, and an account of everything else."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import Literal

from planner.intake.options import Unit
from planner.model.call import Call
from planner.model.errors import InputError

# How a message names an option: --day-first, day_first, or not at all.
Spelling = Literal["flag", "field"] | None


@dataclass
class Remark:
    """A sentence about a file. `options` are the ones that would change or settle the matter."""

    text: str
    rows: list[int] = field(default_factory=list)
    column: str = ""
    options: tuple[str, ...] = ()

    @property
    def place(self) -> str:
        rows = f"row{'s' * (len(self.rows) > 1)} {spans(self.rows)}" if self.rows else ""
        return ", ".join(filter(None, (rows, self.column and f"column {self.column}")))


class Remarks:
    """Remarks in the order of their rows. The same one about many rows is made once."""

    def __init__(self) -> None:
        self._made: dict[tuple[str, str], Remark] = {}

    def add(self, text: str, *options: str, row: int | None = None, column: str = "") -> None:
        remark = self._made.get((text, column))
        if remark is None:
            remark = self._made[text, column] = Remark(text, column=column, options=options)
        if row is not None and row not in remark.rows[-1:]:
            remark.rows.append(row)

    def __bool__(self) -> bool:
        return bool(self._made)

    def all(self) -> list[Remark]:
        return sorted(self._made.values(), key=lambda remark: min(remark.rows, default=-1))

    def rows(self) -> set[int]:
        return {row for remark in self._made.values() for row in remark.rows}


@dataclass
class Schedule:
    """Filled in step by step, so that a preview can show how far a faulty file got.

    Every row that is not blank or the header is in `call_rows`, `left_out` or `faults`.
    """

    name: str
    calls: tuple[Call, ...] = ()
    call_rows: tuple[int, ...] = ()
    assumed: Remarks = field(default_factory=Remarks)
    left_out: Remarks = field(default_factory=Remarks)
    faults: Remarks = field(default_factory=Remarks)

    form: str = ""
    encoding: str = ""  # If it had to be guessed.
    plain: bool = False
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    examples: dict[str, str] = field(default_factory=dict)  # A value from each column.
    mapping: dict[str, str] = field(default_factory=dict)  # The column that each field came from.
    corrections: dict[str, str] = field(default_factory=dict)  # Those that the planner chose.
    terminals: dict[str, int] = field(default_factory=dict)  # Rows at each one.
    services: dict[str, int] = field(default_factory=dict)
    days: tuple[date, ...] = ()  # With a call due, whatever period is picked.
    unit: Unit | None = None
    wants_defaults: bool = False  # Some call states no volume.
    lacks_volumes: bool = False  # A whole column is missing, and no default stands in for it.

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.warnings_for("flag")

    def warnings_for(self, spelling: Spelling) -> tuple[str, ...]:
        return self._sentences(self.assumed, spelling)

    def raise_faults(self, spelling: Spelling = "flag") -> None:
        if self.faults:
            raise InputError(*self._sentences(self.faults, spelling))

    def _sentences(self, remarks: Remarks, spelling: Spelling) -> tuple[str, ...]:
        """The rows left out go with faults too, so that one look shows all there is to mend."""
        sheet = f"sheet {self.sheet}" if self.sheet and len(self.sheets) > 1 else ""
        sentences = []
        for lead, group in (("", remarks), ("left out: ", self.left_out)):
            for remark in group.all():
                place = ", ".join(filter(None, (self.name, sheet, remark.place)))
                sentences.append(f"{place}: {lead}{remark.text}{_advice(remark.options, spelling)}")
        return tuple(sentences)


def _advice(options: tuple[str, ...], spelling: Spelling) -> str:
    if not (options and spelling):
        return ""
    flags = (f"--{name.replace('_', '-')}" for name in options)
    return f" ({' or '.join(flags if spelling == 'flag' else options)})"


def spans(rows: Iterable[int]) -> str:
    """`[2, 3, 4, 9]` as `2-4, 9`."""
    parts: list[str] = []
    for _, pairs in groupby(enumerate(sorted(set(rows))), key=lambda pair: pair[1] - pair[0]):
        run = [row for _, row in pairs]
        parts += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else map(str, run)
    return ", ".join(parts)


def quoted(text: str, length: int = 60) -> str:
    """A file's own text, short and on one line, for a message."""
    text = "".join(char if char.isprintable() else " " for char in text[: length + 1].strip())
    return f'"{text[:length]}…"' if len(text) > length else f'"{text}"'


def listing(names: Iterable[str], most: int = 30) -> str:
    every = list(names)
    shown = ", ".join(quoted(name)[1:-1] for name in every[:most])
    return f"{shown} and {len(every) - most} more" if len(every) > most else shown
