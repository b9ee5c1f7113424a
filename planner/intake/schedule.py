"""What reading a file gave: the calls, and an account of everything else."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from planner.intake.options import Unit
from planner.intake.refusal import briefly, ranked
from planner.intake.remarks import Cure, Remark, Remarks, Spelling, listing
from planner.model.call import Call
from planner.model.errors import InputError


class Columns(NamedTuple):
    """What became of one table's columns."""

    table: str  # Empty if it is the only one.
    taken: dict[str, tuple[str, ...]]  # By field. A later one stands in for an empty cell.
    ignored: tuple[str, ...]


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
    tables: tuple[str, ...] = ()  # If the sheet has several: what picks each one.
    columns: list[Columns] = field(default_factory=list)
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
        return self._sentences(self.assumed.all(), self.left_out.all(), spelling)

    @property
    def refusal(self) -> list[Remark]:
        """The faults in a few lines, with the likeliest cause first."""
        return ranked(self.faults.all())

    @property
    def cures(self) -> tuple[Cure, ...]:
        """The options that the faults suggest, or else those that the warnings do."""
        remarks = self.refusal or self.assumed.all()
        return tuple(dict.fromkeys(cure for remark in remarks for cure in remark.cures))

    @property
    def ignored(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.columns for name in each.ignored))

    def column_lines(self) -> Iterable[str]:
        for table, taken, ignored in self.columns:
            lead = f"{listing([table])}: " if table else ""
            pairs = (f"{name} = {' or '.join(listing([c]) for c in taken[name])}" for name in taken)
            yield f"{lead}columns taken: {'; '.join(pairs)}"
            yield f"{lead}columns ignored: {listing(ignored, len(ignored)) or 'none'}"

    def faults_for(self, spelling: Spelling) -> tuple[str, ...]:
        return self._sentences(self.refusal, briefly(self.left_out.all()), spelling)

    def raise_faults(self, spelling: Spelling = "flag") -> None:
        if self.faults:
            raise InputError(*self.faults_for(spelling))

    def _sentences(
        self, remarks: list[Remark], left_out: list[Remark], spelling: Spelling
    ) -> tuple[str, ...]:
        sheet = f"sheet {self.sheet}" if self.sheet and len(self.sheets) > 1 else ""
        sentences = []
        for lead, group in (("", remarks), ("left out: ", left_out)):
            for remark in group:
                place = ", ".join(filter(None, (self.name, sheet, remark.place)))
                sentences.append(f"{place}: {lead}{remark.text}{remark.advice(spelling)}")
        return tuple(sentences)
