"""Discharge and load: their unit, and what stands in where a file states none."""

import re

from planner.intake.context import BadCell, Context
from planner.intake.layout import Source
from planner.intake.numbers import decimal_marks, parse_number
from planner.intake.options import Unit, Volumes
from planner.intake.schedule import listing, quoted
from planner.intake.table import Row
from planner.intake.vocabulary import fold, is_missing
from planner.model.limits import MAX_TEU
from planner.model.terminal import Rules

UNIT_IN_CELL = re.compile(r"(?<=\d)\s?(?:(teus?)|box(?:es)?|vans?|moves)$", re.I)


class VolumeColumn:
    def __init__(self, side: str, context: Context) -> None:
        """`side` is discharge or load."""
        self.side, self.context = side, context
        layout, options = context.layout, context.options
        self.source = layout.source(f"{side}_teu") or layout.source("total")
        self.halved = "total" in layout.sources
        self.teu_per_box = (context.terminal.rules if context.terminal else Rules()).teu_per_box
        self.default: float | None = getattr(options, f"default_{side}")
        self.by_service = {fold(name): each for name, each in options.service_defaults.items()}
        if self.source:
            self.unit = self._unit(self.source)
            texts = dict.fromkeys(map(self.source.text, context.all_rows))
            self.decimals = decimal_marks(map(_figure, texts))

    def read(self, row: Row, service: str) -> tuple[float, bool]:
        """TEU, and whether that is an estimate."""
        stated = self._stated(self.source, row) if self.source else None
        if stated is None:
            return self._default(row, service), True
        return (stated / 2, True) if self.halved else (stated, False)

    def _unit(self, source: Source) -> Unit:
        schedule, asked = self.context.schedule, self.context.options.unit
        qualifiers = source.column.heading.qualifiers
        in_teu = "teu" in qualifiers or "teu" in source.column.name.lower()
        named: Unit | None = "teu" if in_teu else "boxes" if "boxes" in qualifiers else None
        unit = schedule.unit = asked or named or "boxes"
        rate = f"{self.teu_per_box:g} TEU each (teu_per_box)"
        if named and named != unit:
            text = (
                f"Read as {'TEU' if unit == 'teu' else unit}, as asked, "
                "although its name says otherwise."
            )
            schedule.assumed.add(text, "unit", column=source.column.name)
        if not (asked or named):
            schedule.assumed.add(
                f"The header names no unit, so volumes are read as boxes, at {rate}.", "unit"
            )
        elif unit == "boxes":
            schedule.assumed.add(f"Volumes are in boxes, at {rate}.")
        if source.packing and source.packing != source.column.heading.meanings:
            text = f"Its figures are read as {' / '.join(source.packing)}."
            schedule.assumed.add(text, column=source.column.name)
        if self.halved:
            text = (
                "Only a total is given. It is split evenly between discharge and load, "
                "and marked as estimated."
            )
            schedule.assumed.add(text, "map", column=source.column.name)
        return unit

    def _stated(self, source: Source, row: Row) -> float | None:
        text, column, unit = source.text(row), source.column.name, self.unit
        if text.isdecimal() and len(text) < 5:  # Most cells.
            return self._in_teu(float(text), unit)
        if is_missing(text):
            return None
        if suffix := UNIT_IN_CELL.search(text):
            unit = "teu" if suffix[1] else "boxes"
        value = parse_number(_figure(text), self.decimals)
        cell = row.cells[source.column.index]
        if value is None:
            wanted = " / ".join(source.packing) or "a number"
            raise BadCell(f"{quoted(cell)} is not {wanted}.", column)
        if len(self.decimals) == 2 and value != parse_number(_figure(text), frozenset()):
            raise BadCell(
                f"{quoted(cell)} is unclear, as the column has both . and , for decimals.", column
            )
        if value < 0:
            if self.context.layout.plain:
                raise BadCell(f"{quoted(cell)} is negative, which a volume cannot be.", column)
            # Terminals do publish these, when restows are subtracted from a figure not yet entered.
            text = f"{quoted(cell)} is negative, so the {self.side} counts as not stated."
            self.context.schedule.assumed.add(text, row=row.number, column=column)
            return None
        if (teu := self._in_teu(value, unit)) > MAX_TEU:
            raise BadCell(f"{quoted(cell)} is over the limit of {MAX_TEU:,} TEU.", column)
        return teu

    def _in_teu(self, value: float, unit: Unit) -> float:
        return value if unit == "teu" else round(value * self.teu_per_box, 6)

    def _default(self, row: Row, service: str) -> float:
        schedule, side, option = self.context.schedule, self.side, f"default_{self.side}"
        schedule.wants_defaults = True
        own: float | None = getattr(self.by_service.get(fold(service), Volumes()), side)
        value = self.default if own is None else own
        # With no column at all the remark is about the file, not about each of its rows.
        number = row.number if self.source else None
        column = self.source.column.name if self.source else ""
        if value is not None:
            teu = self._in_teu(value, self.context.options.unit or "teu")
            whose = f"service {listing([service])}'s" if own is not None else "the"
            text = (
                f"No {side} is stated, so {whose} default of {teu:,g} TEU is taken, "
                "marked as estimated."
            )
            schedule.assumed.add(text, row=number, column=column)
            return teu
        if self.context.layout.plain:
            raise BadCell(
                f"The {side} is missing. Write 0 if there is none, or give a default.",
                column,
                option,
            )
        schedule.lacks_volumes |= self.source is None or not self.source.column.sample
        text = f"No {side} is stated and no default is given, so it is 0, marked as estimated."
        schedule.assumed.add(text, option, row=number, column=column)
        return 0


def _figure(text: str) -> str:
    """Without its unit. Any other text is handed back as it is, so that `Exact` survives."""
    suffix = UNIT_IN_CELL.search(text)
    return text[: suffix.start()] if suffix else text
