"""Where the terminal's own plan puts a ship, and with how many cranes. None of it is a fault."""

import re
from functools import cache
from typing import Any

from planner.intake.context import BadCell, Context
from planner.intake.hull import Ends, both_ends, counts_bollards, two_ends
from planner.intake.plain import unguard
from planner.intake.remarks import listing, quoted
from planner.intake.ships import LONGEST_M
from planner.intake.table import Row
from planner.intake.vocabulary import fold, is_error, is_missing
from planner.model.berth import Berth

SIDE = re.compile(
    r"\s*[(\[（]\s*(?:[ps]|port|stbd|starboard|[ps]s|bb|좌현?|우현?)\s*[)\]）]$", re.I
)
# "4", "4G" for gangs, or "2>3" where a crane joins later.
CRANE_COUNTS = re.compile(
    r"\d\d?(?:\.0)?(?: ?(?:>|->|→) ?\d\d?)* ?(?:g|gangs?|qcs?|cranes?|대)?", re.I
)
CRANE_NAME = re.compile(r"[a-z]{1,4}[- ]?\d{1,3}|\d{3}", re.I)
HULL_M = (20, LONGEST_M)


class OwnPlan:
    def __init__(self, context: Context) -> None:
        self.context, self.layout = context, context.layout
        self.assumed = context.schedule.assumed
        self.bow, self.stern = self.layout.source("bow"), self.layout.source("stern")
        self.bollards = bool(
            self.bow and self.stern and counts_bollards(self.bow.column, self.stern.column)
        )
        self._place = cache(self._named)

    def berth(self, row: Row) -> str | None:
        return self._place(self.layout.sources["berth"][0].text(row))

    def cranes(self, row: Row) -> int | None:
        if not (text := self.layout.text("cranes", row)):
            return None
        column = self.layout.column_name("cranes")
        if CRANE_COUNTS.fullmatch(text):
            counts = [int(each) for each in re.findall(r"(?<![.\d])\d+", text)]
            if len(counts) > 1:
                note = "The number of cranes changes during the stay. The largest is taken."
                self.assumed.add(note, row=row.number, column=column)
            return max(counts) or None
        names = re.split(r" ?[,;/|+] ?", text)
        if text.isdigit() or not all(map(CRANE_NAME.fullmatch, names)):
            raise BadCell(f"{quoted(text)} is not a number of cranes.", column)
        self.assumed.add("The cranes that are named are counted.", column=column)
        return len(set(names))

    def add_hull(self, row: Row, values: dict[str, Any]) -> None:
        """Her position, and her length, from the marks at her two ends."""
        if not (ends := self._ends(row)):
            return
        column = self.layout.column_name("bow")
        first, spacing = 0, 1.0
        if self.bollards:
            quay = self._quay(values.get("berth"))
            if quay is None or quay.bollard_spacing_m is None:
                text = "Bollard numbers are not read, as the quay has no bollard_spacing_m."
                self.assumed.add(text, column=column)
                return
            first, spacing = quay.first_bollard, quay.bollard_spacing_m
        low, high = sorted((end.number - first) * spacing + end.beyond_m for end in ends)
        length = round(high - low, 2)
        if not HULL_M[0] <= length <= HULL_M[1]:
            raise BadCell(f"The ends of the hull are {length:g} m apart.", column)
        values["position_m"] = round(low, 2)
        stated = values.get("loa_m")
        # Bollards are too far apart to correct a length that is stated.
        if stated and (self.bollards or self.layout.plain):
            return
        values["loa_m"] = length
        if stated != length:
            text = "The length is taken from the two ends of the hull"
            text += f", and not from {self.layout.column_name('loa_m')}." if stated else "."
            self.assumed.add(text, row=row.number if stated else None, column=column)

    def _ends(self, row: Row) -> Ends | None:
        bow, stern = self.layout.text("bow", row), self.layout.text("stern", row)
        if not (self.bow and self.stern and re.search("[1-9]", bow + stern)):
            return None
        packed = self.bow.column is self.stern.column
        if not (ends := both_ends(bow) if packed else two_ends(bow, stern)):
            shown = quoted(bow if packed else f"{bow} / {stern}")
            raise BadCell(f"{shown} is not the two ends of a hull.", self.bow.column.name)
        return ends

    def _quay(self, berth: str | None) -> Berth | None:
        terminal = self.context.terminal
        if terminal is None:
            return None
        if place := terminal.place(berth or ""):
            return place[0]
        return terminal.berths[0] if len(terminal.berths) == 1 else None

    def _named(self, cell: str) -> str | None:
        """As the terminal spells the berth or section. Any other name stays as it is."""
        terminal, column = self.context.terminal, self.layout.column_name("berth")
        if terminal and terminal.place(unguard(cell)):
            return unguard(cell)
        if is_error(cell):
            raise BadCell(f"{quoted(cell)} is no berth.", column)
        name = SIDE.sub("", " ".join(unguard(cell).split()))
        if is_missing(name):
            return None
        if terminal is None:
            return name
        known = terminal.place_names
        alike = [each for each in known if _bare(each) == _bare(name)]
        if not alike and _bare(name).isdigit():
            alike = [each for each in known if re.sub(r"^\D+", "", _bare(each)) == _bare(name)]
            if len(alike) == 1:
                self.assumed.add(f"Berth {quoted(name)} is taken to be {alike[0]}.", column=column)
        if len(alike) == 1:
            return alike[0]
        text = f"Some names are none of the terminal's berths or sections ({listing(known, 8)})."
        self.assumed.add(f"{text} They are kept as they are.", column=column)
        return name


def _bare(name: str) -> str:
    """ "T-01" and "t1" are one berth, but "1-1" and "11" are two."""
    parts = re.findall(r"[0-9]+|[^\W\d_]+", fold(name))
    return " ".join(part.lstrip("0") or "0" for part in parts)
