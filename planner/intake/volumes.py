"""Discharge and load: their unit, and what stands in where a file states none."""

import re
from collections.abc import Sequence
from typing import Any

from planner.intake.context import BadCell, Context
from planner.intake.joint_calls import way
from planner.intake.layout import Source
from planner.intake.numbers import decimal_marks, parse_number
from planner.intake.options import Unit, Volumes
from planner.intake.remarks import listing, quoted, shown
from planner.intake.table import Exact, Row
from planner.intake.vocabulary import fold, is_missing, says_no_cargo
from planner.model.limits import MAX_TEU
from planner.model.terminal import Rules

UNIT_IN_CELL = re.compile(r"(?<=\d)\s?(?:(teus?)|box(?:es)?|vans?|moves)$", re.I)
THOUSANDS = re.compile(r"[1-9][.,][0-9]{3}")
NOTHING: frozenset[str] = frozenset()
# One row's discharge and load in TEU, where it states them.
Share = tuple[float | None, ...]


class Cargo:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.columns = [VolumeColumn(side, context) for side in ("discharge", "load")]
        self.is_given = any(column.source for column in self.columns)
        self.has_status = "status" in context.layout.sources

    def read(
        self,
        rows: Sequence[Row],
        service: str,
        values: dict[str, Any],
        faults: list[tuple[Row, BadCell]],
    ) -> frozenset[str]:
        """Put one call's volumes into `values`. Gives the names of those that no row states."""
        shares = [self._share(rows[0], rows, faults)]
        if len(rows) > 1:
            shares += [self._share(row, rows, faults) for row in rows[1:]]
            shares = self._own_shares(shares, rows)
        elif None not in shares[0] and not self.columns[0].halved:  # Most calls.
            values["discharge_teu"], values["load_teu"] = shares[0]
            return NOTHING
        unstated: frozenset[str] = NOTHING
        for place, column in enumerate(self.columns):
            stated = [teu for share in shares if (teu := share[place]) is not None]
            if stated:
                values[column.field] = round(sum(stated), 6) if len(stated) > 1 else stated[0]
                if column.halved and not all(way(self.context, row) for row in rows):
                    values["estimated"] = True
            elif self._has_no_cargo(rows[0]):
                values[column.field] = 0
            else:
                unstated |= {column.field}
                try:
                    values[column.field] = column.default_for(rows[0], service)
                    values["estimated"] = True
                except BadCell as fault:
                    faults.append((rows[0], fault))
        return unstated

    def _share(self, row: Row, rows: Sequence[Row], faults: list[tuple[Row, BadCell]]) -> Share:
        share: list[float | None] = []
        for column in self.columns:
            try:
                share.append(column.read(row, first=row is rows[0]))
            except BadCell as fault:
                share.append(0)
                faults.append((row, fault))
        return tuple(share)

    def _own_shares(self, shares: list[Share], rows: Sequence[Row]) -> list[Share]:
        """Rows that all have the same figures repeat the call's, and are not added up."""
        if len(set(shares)) > 1 or not any(shares[0]):
            return shares
        text = "Each row of one call has the same volumes, so they count once."
        for row in rows:
            self.context.schedule.assumed.add(text, row=row.number)
        return shares[:1]

    def _has_no_cargo(self, row: Row) -> bool:
        layout = self.context.layout
        if not (self.has_status and says_no_cargo(status := layout.text("status", row))):
            return False
        text = (
            f"{shown(layout.text('vessel', row))} is in dry dock or out of service "
            f"({quoted(status)}), so her call has no cargo."
        )
        self.context.schedule.assumed.add(text, row=row.number, column=layout.column_name("status"))
        return True


class VolumeColumn:
    def __init__(self, side: str, context: Context) -> None:
        """`side` is discharge or load."""
        self.side, self.field, self.context = side, f"{side}_teu", context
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

    def read(self, row: Row, *, first: bool) -> float | None:
        """This row's own TEU. `first` is the first row of its call."""
        if self.source is None or (stated := self._stated(self.source, row)) is None:
            return None
        if stated and self.source.column.index in row.carried:
            if not first:
                return None
            text = "One merged figure covers several calls. It counts for the first alone."
            self.context.schedule.assumed.add(text, row=row.number, column=self.source.column.name)
            return 0
        if not self.halved:
            return stated
        direction = way(self.context, row)
        return stated * (direction == self.side) if direction else stated / 2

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
        if self.halved and "direction" in self.context.layout.sources:
            text = "An import row's figure is read as discharge, and an export row's as load."
            schedule.assumed.add(text, "map", column=source.column.name)
        elif self.halved:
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
        if not self.decimals and THOUSANDS.fullmatch(text) and not isinstance(text, Exact):
            return self._in_teu(float(text[0] + text[2:]), unit)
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

    def default_for(self, row: Row, service: str) -> float:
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
