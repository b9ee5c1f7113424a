"""A terminal as its form holds it: all text, right or wrong, so that nothing typed is lost."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import count, takewhile
from typing import Any, Self

from pydantic import BaseModel
from starlette.datastructures import FormData

from app.core.web.forms import as_text, spelt, typed_text
from app.core.web.typed_numbers import plain_number
from app.terminals.renames import FormerNames
from planner.model import Costs, Gate, Rules, Terminal

Row = dict[str, Any]

_SETTINGS = {
    f"{table}.{key}": about
    for table, model in (("gate", Gate), ("rules", Rules), ("costs", Costs))
    for key, about in model.model_fields.items()
    if key not in ("shifts", "closed", "arrival_shape")
}
SETTINGS = tuple(_SETTINGS)
# Each of these holds several numbers.
LISTS = ("rules.opening_hours", "rules.cutoff_hours", "gate.popularity")
SHAPE_FIELDS = ("rules.arrival_shape.0", "rules.arrival_shape.1")
FIELDS = ("name", "timezone", *SETTINGS, *SHAPE_FIELDS)
BOLLARDS = ("bollard_spacing_m", "first_bollard")
QUAY_COLUMNS = ("kind", "length_m", "cranes", "teu_per_crane_h", *BOLLARDS)
# A zone also has `distances` and `opposite`, one for each berth in order, and a shift has `days`.
# A closure's or a section's `berth` is a row number, so that it stays with a berth that is renamed.
# A named berth's `metres` are asked for only to turn it into a section.
COLUMNS = {
    "berths": ("name", "teu_per_h", "max_loa_m", "max_draft_m", *QUAY_COLUMNS, "metres"),
    "sections": ("name", "berth", "from_m", "to_m", "max_draft_m"),
    "closures": ("berth", "from", "to", "from_m", "to_m"),
    "zones": ("name", "capacity_teu"),
    "shifts": ("from", "to", "lanes"),
    "holidays": ("from", "to"),
}
# Their rows also have `was`, the name when the form was opened, so that a rename is known as one.
NAMED = ("berths", "sections", "zones")
BY_BERTH = ("distances", "opposite")


@dataclass
class TypedTerminal:
    """`fields` are by their names in the form. A table's cell is named `table.row.column`."""

    fields: dict[str, str]
    tables: dict[str, list[Row]]
    tide: str = ""
    """As JSON. It has a page of its own, and the form only carries it."""
    notes: list[str] = field(default_factory=list)
    """What a button has just done to the form."""

    @classmethod
    def of(cls, terminal: Terminal) -> Self:
        def texts(values: Iterable[Any]) -> list[str]:
            return [as_text(value, terminal) for value in values]

        def row(table: str, thing: BaseModel, **more: Any) -> Row:
            values = thing.model_dump()
            cells = {key: as_text(values.get(key), terminal) for key in COLUMNS[table]}
            return cells | ({"was": cells["name"]} if table in NAMED else {}) | more

        gate, berths = terminal.gate, terminal.berths
        tables = {
            "berths": [row("berths", one, kind="quay" * one.is_quay) for one in berths],
            "sections": [
                row("sections", section, berth=str(index))
                for index, berth in enumerate(berths)
                for section in berth.sections
            ],
            "closures": [
                row("closures", closure, berth=str(index))
                for index, berth in enumerate(berths)
                for closure in berth.unavailable
            ],
            "zones": [
                row(
                    "zones",
                    zone,
                    distances=texts(zone.distance_m[one.name] for one in berths),
                    opposite=texts(zone.opposite_m.get(one.name) for one in berths),
                )
                for zone in terminal.zones
            ],
            "shifts": [row("shifts", shift, days=list(shift.days)) for shift in gate.shifts],
            "holidays": [row("holidays", holiday) for holiday in gate.closed],
        }
        tide = terminal.tide.model_dump_json() if terminal.tide else ""
        draft = cls(dict.fromkeys(FIELDS, ""), tables, tide)
        draft.fields.update(name=terminal.name, timezone=terminal.timezone)
        places = (name.split(".") for name in (*SETTINGS, "rules.arrival_shape"))
        draft.fill(
            {f"{table}.{key}": getattr(getattr(terminal, table), key) for table, key in places}
        )
        return draft

    @classmethod
    def typed(cls, form: FormData, stored: Terminal | None = None) -> Self:
        """A program may send only the fields of an older form. The `stored` others then stay."""
        tables = {table: _typed_rows(form, table) for table in COLUMNS}
        for index, zone in enumerate(tables["zones"]):
            for column in BY_BERTH:
                zone[column] = [
                    typed_text(form, f"zones.{index}.{column}.{berth}")
                    for berth in range(len(tables["berths"]))
                ]
        for table in NAMED:
            for index, row in enumerate(tables[table]):
                row["was"] = form.get(f"{table}.{index}.was")
        for index, shift in enumerate(tables["shifts"]):
            shift["days"] = form.getlist(f"shifts.{index}.days")
        draft = cls({name: typed_text(form, name) for name in FIELDS}, tables)
        draft.tide = typed_text(form, "tide")
        if stored:
            draft._keep_unsent(form, cls.of(stored))
        return draft

    def _keep_unsent(self, form: FormData, stored: "TypedTerminal") -> None:
        for name, about in _SETTINGS.items():
            if about.exclude_if and name not in form:
                self.fields[name] = stored.fields[name]
        if "tide" not in form:
            self.tide = stored.tide
        quays = {stored.tables["berths"][index]["name"]: index for index in stored.quays}
        for index, berth in enumerate(self.tables["berths"]):
            before = quays.get(berth["was"] or berth["name"])
            if before is not None and f"berths.{index}.kind" not in form:
                self._keep_quay(index, stored, before)

    def _keep_quay(self, index: int, stored: "TypedTerminal", before: int) -> None:
        quay = stored.tables["berths"][before]
        self.tables["berths"][index] |= {column: quay[column] for column in QUAY_COLUMNS}
        self.tables["sections"] += [
            section | {"berth": str(index)} for _, section in stored.at("sections", before)
        ]
        closures = [closure for _, closure in stored.at("closures", before)]
        for _, closure in self.at("closures", index):
            same = (one for one in closures if all(one[e] == closure[e] for e in ("from", "to")))
            if found := next(same, None):
                closures.remove(found)
                closure |= {"from_m": found["from_m"], "to_m": found["to_m"]}
        marks = {zone["name"]: zone["opposite"][before] for zone in stored.tables["zones"]}
        for zone in self.tables["zones"]:
            zone["opposite"][index] = marks.get(zone["was"] or zone["name"], "")

    def fill(self, figures: Mapping[str, Any]) -> None:
        """Write settings, given by their place in the file, into their fields."""
        for name, value in figures.items():
            if name == "rules.arrival_shape":
                self.fields.update(zip(SHAPE_FIELDS, map(spelt, value), strict=True))
            else:
                self.fields[name] = spelt(value)

    @property
    def quays(self) -> list[int]:
        return [index for index, row in enumerate(self.tables["berths"]) if row["kind"] == "quay"]

    def at(self, table: str, berth: int) -> list[tuple[int, Row]]:
        """A berth's sections or closures, each with its row number."""
        return [pair for pair in enumerate(self.tables[table]) if pair[1]["berth"] == str(berth)]

    def former_names(self) -> FormerNames:
        def of(*tables: str) -> dict[str, str]:
            rows = (row for table in tables for row in self.tables[table])
            return {row["name"]: row["was"] for row in rows if row["was"] is not None}

        return FormerNames(berths=of("sections", "berths"), zones=of("zones"))


def amount(text: str, *, in_hours: bool = False) -> float | None:
    """None for anything but a number that a terminal could have."""
    try:
        value = float(plain_number(text, in_hours=in_hours))
    except ValueError:
        return None
    return value if math.isfinite(value) and 0 <= value <= 1e7 else None


def listed(text: str) -> list[str]:
    """`0, 8` or `00:00 08:00` as its items."""
    items = text.replace(",", " ").replace(";", " ").split()
    return [plain_number(item, in_hours=True) for item in items]


def _typed_rows(form: FormData, table: str) -> list[Row]:
    columns = COLUMNS[table]
    return [
        {column: typed_text(form, f"{table}.{index}.{column}") for column in columns}
        for index in takewhile(lambda index: f"{table}.{index}.{columns[0]}" in form, count())
    ]
