"""Which remembered ship a call is, and what she adds to it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from app.core.tables.ships import ShipRow
from planner import Call, Terminal
from planner.intake import imo_number, name_key

FIGURES = ("loa_m", "draft_m")


class Fleet:
    def __init__(self, rows: Iterable[ShipRow]) -> None:
        self._by_imo: dict[str, ShipRow] = {}
        self._by_name: dict[str, list[ShipRow]] = defaultdict(list)
        for row in rows:
            self.add(row)

    def add(self, row: ShipRow) -> None:
        if row.imo:
            self._by_imo[row.imo] = row
        if row not in self._by_name[row.name_key]:
            self._by_name[row.name_key].append(row)

    def find(self, name: str, imo: str) -> ShipRow | None:
        """By IMO number, or else by a name that cannot be another ship's."""
        imo, key = imo_number(imo), name_key(name)
        if imo in self._by_imo:
            return self._by_imo[imo]
        namesakes = [row for row in self._by_name[key] if key and row.name_key == key]
        if unnumbered := [row for row in namesakes if not row.imo]:
            return unnumbered[-1]
        return namesakes[0] if len(namesakes) == 1 and not imo else None

    def remembered(self, terminal: Terminal, call: Call) -> dict[str, float]:
        """The figures that the call lacks and her ship has.

        At named berths without tides a call needs neither, so only entered ships count there.
        """
        row = self.find(call.vessel, call.imo)
        if row is None or not (row.entered or terminal.quays or terminal.tide):
            return {}
        lacking = (name for name in FIGURES if getattr(call, name) is None)
        return {name: getattr(row, name) for name in lacking if getattr(row, name)}

    def measured(self, terminal: Terminal, calls: Sequence[Call]) -> tuple[Call, ...]:
        return tuple(
            call.model_copy(update=figures)
            if (figures := self.remembered(terminal, call))
            else call
            for call in calls
        )


class Identity(NamedTuple):
    imo: str
    name: str


def identity(call: Call) -> Identity:
    """The same for a ship's calls within one week."""
    imo = imo_number(call.imo)
    return Identity(imo, "" if imo else name_key(call.vessel))
