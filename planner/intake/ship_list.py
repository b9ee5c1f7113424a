"""A list of ships with their lengths and drafts, from any file that a schedule may come in."""

import re
from dataclasses import dataclass, field

from pydantic import ValidationError

from planner.intake.containers import open_container
from planner.intake.headings import read_heading
from planner.intake.numbers import METRES_PER_FOOT, parse_measure
from planner.intake.ships import Ship, imo_number
from planner.intake.table import Row
from planner.intake.vocabulary import atoms, is_missing
from planner.model.errors import InputError

COLUMNS = ("vessel", "imo", "loa_m", "draft_m")
HEADER_ROWS, SHOWN_FAULTS = 20, 10
FEET = re.compile(r"(?<![a-z])(?:ft|feet)\b|'$", re.I)
# Ship registers have these names, which no schedule has.
FIGURES = {"loa": "loa_m", "draft": "draft_m", "draught": "draft_m", "imo": "imo"}


@dataclass
class ShipList:
    ships: list[Ship] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_ship_list(data: bytes, timezone: str = "") -> ShipList:
    """Raises InputError if no sheet has a ship. Rows that are left out are in the notes."""
    container = open_container(data, None, timezone)
    found = ShipList()
    faults: list[str] = []
    for sheet, read in container.sheets.items():
        rows = [] if sheet in container.hidden else read().rows
        for place, header in enumerate(rows[:HEADER_ROWS]):
            columns = _columns(header)
            if columns.keys() & {"vessel", "imo"} and columns.keys() & {"loa_m", "draft_m"}:
                names = ", ".join(f"“{header.cells[index]}”" for index in columns.values())
                found.notes.append(f"Columns read{sheet and f' in {sheet}'}: {names}.")
                for row in rows[place + 1 :]:
                    try:
                        found.ships.append(_ship(row, header, columns))
                    except ValueError as error:
                        faults.append(f"Row {row.number} is left out: {error}.")
                break
    if len(faults) > SHOWN_FAULTS:
        faults[SHOWN_FAULTS:] = [f"{len(faults) - SHOWN_FAULTS:,} more rows are left out."]
    if not found.ships:
        raise InputError(
            "No ships were found. The file needs a column Vessel or IMO, and a column Length or "
            "Draft.",
            *faults,
        )
    found.notes += faults
    return found


def _columns(header: Row) -> dict[str, int]:
    ranked = []
    for index, name in enumerate(header.cells):
        heading = read_heading(name)
        if len(heading.meanings) == 1 and heading.meanings[0] in COLUMNS:
            ranked.append((0, index, heading.meanings[0]))
        elif "air" not in (words := atoms(name)):
            meaning = next((FIGURES[word] for word in words if word in FIGURES), "")
            ranked.append((1, index, meaning or heading.weak_meaning))
    best = {meaning: index for _, index, meaning in sorted(ranked, reverse=True)}
    return {meaning: best[meaning] for meaning in COLUMNS if meaning in best}


def _ship(row: Row, header: Row, columns: dict[str, int]) -> Ship:
    cells = {name: row.cells[at] for name, at in columns.items() if at < len(row.cells)}
    cells = {name: text for name, text in cells.items() if text.strip() and not is_missing(text)}
    figures = {
        name: _metres(text, header.cells[columns[name]])
        for name, text in cells.items()
        if name.endswith("_m")
    }
    if not any(figures.values()):
        raise ValueError("it has no length and no draft")
    try:
        names = {"name": cells.get("vessel", ""), "imo": imo_number(cells.get("imo", ""))}
        return Ship.model_validate(names | figures)
    except ValidationError as error:
        name = "".join(map(str, error.errors()[0]["loc"]))
        if name not in figures:
            raise ValueError("it has no usable name or IMO number") from None
        what = "length" if name == "loa_m" else "draft"
        raise ValueError(
            f"no ship has a {what} of {figures[name]:g} m. For feet, put (ft) in the heading"
        ) from None


def _metres(text: str, heading: str) -> float | None:
    """A register writes 0 for a figure that it does not know."""
    value, unit = parse_measure(text.strip())
    if value is None or unit in ("h", "%"):
        raise ValueError(f"{text!r:.40} is not a number")
    in_feet = unit == "ft" if unit else FEET.search(heading.replace("_", " "))
    return round(value * (METRES_PER_FOOT if in_feet else 1), 2) or None
