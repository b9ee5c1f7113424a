"""A terminal as its form holds it: all text, right or wrong, so that nothing typed is lost."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import count, takewhile
from typing import Any, Self

from pydantic import BaseModel
from starlette.datastructures import FormData

from app.core.web.forms import as_text, typed_text
from app.core.web.typed_numbers import plain_number
from app.terminals.renames import FormerNames
from planner.model import DAYS, Berth, Costs, Gate, Rules, Terminal, Zone

Row = dict[str, Any]

GATE_KEYS = ("lanes", "trucks_per_lane_h", "queue", "erlang_k", "overtime_h")
RULE_KEYS = tuple(key for key in Rules.model_fields if key != "arrival_shape")
COST_KEYS = tuple(Costs.model_fields)
SHAPE_FIELDS = ("rules.arrival_shape.0", "rules.arrival_shape.1")
FIELDS = (
    "name",
    "timezone",
    *(f"gate.{key}" for key in GATE_KEYS),
    *(f"rules.{key}" for key in RULE_KEYS),
    *SHAPE_FIELDS,
    *(f"costs.{key}" for key in COST_KEYS),
)
# A zone also has `distances`, one for each berth in order, and a shift has `days`.
# A closure's `berth` is a row number, so that it stays with a berth that is renamed.
COLUMNS = {
    "berths": ("name", "teu_per_h", "max_loa_m", "max_draft_m"),
    "closures": ("berth", "from", "to"),
    "zones": ("name", "capacity_teu"),
    "shifts": ("from", "to", "lanes"),
    "holidays": ("from", "to"),
}
# Their rows also have `was`, the name when the form was opened, so that a rename is known as one.
NAMED = ("berths", "zones")

NEAREST_M, STEP_M = 400, 100


def suggested_distance_m(zone: int, zones: int, berth: int, berths: int) -> int:
    """For zones spread evenly behind the quay, each berth further along adding one step."""
    facing = (2 * zone + 1) * berths // (2 * zones)
    return NEAREST_M + STEP_M * abs(berth - facing)


def starter_terminal() -> Terminal:
    """What a new terminal's form starts from: three berths, with a zone behind each."""
    return Terminal(
        name="New terminal",
        timezone="UTC",
        gate=Gate(lanes=4, trucks_per_lane_h=30),
        berths=tuple(Berth(name=f"B{berth + 1}", teu_per_h=150) for berth in range(3)),
        zones=tuple(
            Zone(
                name=f"Z{zone + 1}",
                capacity_teu=5000,
                distance_m={f"B{at + 1}": suggested_distance_m(zone, 3, at, 3) for at in range(3)},
            )
            for zone in range(3)
        ),
    )


@dataclass
class TypedTerminal:
    """`fields` are by their names in the form. A table's cell is named `table.row.column`."""

    fields: dict[str, str]
    tables: dict[str, list[Row]]

    @classmethod
    def new(cls) -> Self:
        draft = cls.of(starter_terminal())
        draft.fields.update(name="", timezone="")
        return draft

    @classmethod
    def of(cls, terminal: Terminal) -> Self:
        def texts(values: Iterable[Any]) -> list[str]:
            return [as_text(value, terminal) for value in values]

        def row(table: str, thing: BaseModel, **more: Any) -> Row:
            values = thing.model_dump()
            return {key: as_text(values.get(key), terminal) for key in COLUMNS[table]} | more

        gate, rules, berths = terminal.gate, terminal.rules, terminal.berths
        values = [terminal.name, terminal.timezone]
        values += texts(getattr(gate, key) for key in GATE_KEYS)
        values += texts([*(getattr(rules, key) for key in RULE_KEYS), *rules.arrival_shape])
        values += texts(getattr(terminal.costs, key) for key in COST_KEYS)
        tables = {
            "berths": [row("berths", berth, was=berth.name) for berth in berths],
            "closures": [
                row("closures", closure, berth=str(index))
                for index, berth in enumerate(berths)
                for closure in berth.unavailable
            ],
            "zones": [
                row(
                    "zones",
                    zone,
                    was=zone.name,
                    distances=texts(zone.distance_m[one.name] for one in berths),
                )
                for zone in terminal.zones
            ],
            "shifts": [row("shifts", shift, days=list(shift.days)) for shift in gate.shifts],
            "holidays": [row("holidays", holiday) for holiday in gate.closed],
        }
        return cls(dict(zip(FIELDS, values, strict=True)), tables)

    @classmethod
    def typed(cls, form: FormData) -> Self:
        tables = {table: _typed_rows(form, table) for table in COLUMNS}
        for index, zone in enumerate(tables["zones"]):
            zone["distances"] = [
                typed_text(form, f"zones.{index}.distances.{berth}")
                for berth in range(len(tables["berths"]))
            ]
        for table in NAMED:
            for index, row in enumerate(tables[table]):
                row["was"] = form.get(f"{table}.{index}.was")
        for index, shift in enumerate(tables["shifts"]):
            shift["days"] = form.getlist(f"shifts.{index}.days")
        return cls({name: typed_text(form, name) for name in FIELDS}, tables)

    def former_names(self) -> FormerNames:
        def of(table: str) -> dict[str, str]:
            return {row["name"]: row["was"] for row in self.tables[table] if row["was"] is not None}

        return FormerNames(berths=of("berths"), zones=of("zones"))

    def change(self, command: str) -> str:
        """Obey `add TABLE`, `remove TABLE ROW` or `layout`. Gives the id to put the cursor in."""
        match command.split():
            case ["add", table] if table in COLUMNS:
                self._keeping_layout(lambda: self._add(table))
                return f"{table}.{len(self.tables[table]) - 1}.{COLUMNS[table][0]}"
            case ["remove", table, row] if row in map(str, range(len(self.tables.get(table, ())))):
                self._keeping_layout(lambda: self._remove(table, int(row)))
                return f"add-{table}"
            case ["layout"]:
                self._lay_out()
                return "layout"
        return ""

    def _keeping_layout(self, change: Callable[[], None]) -> None:
        """Distances that nobody has touched are laid out afresh. Typed ones stay as they are."""
        untouched = [zone["distances"] for zone in self.tables["zones"]] == self._layout()
        change()
        if untouched:
            self._lay_out()

    def _layout(self) -> list[list[str]]:
        zones, berths = len(self.tables["zones"]), len(self.tables["berths"])
        return [
            [str(suggested_distance_m(zone, zones, berth, berths)) for berth in range(berths)]
            for zone in range(zones)
        ]

    def _lay_out(self) -> None:
        for zone, distances in zip(self.tables["zones"], self._layout(), strict=True):
            zone["distances"] = distances

    def _add(self, table: str) -> None:
        rows = self.tables[table]
        row: Row = dict.fromkeys(COLUMNS[table], "")
        if table in NAMED:
            row["was"] = ""
            size = COLUMNS[table][1]
            row |= {"name": _free_name(table, rows), size: rows[-1][size] if rows else ""}
        rows.append(row)
        if table == "berths":
            for zone, suggested in zip(self.tables["zones"], self._layout(), strict=True):
                zone["distances"].append(_one_step_further(zone["distances"]) or suggested[-1])
        elif table == "zones":
            row["distances"] = self._layout()[-1]
        elif table == "shifts":
            lanes = self.fields["gate.lanes"]
            row |= {"days": list(DAYS[:5]), "from": "6", "to": "22", "lanes": lanes}

    def _remove(self, table: str, index: int) -> None:
        del self.tables[table][index]
        if table != "berths":
            return
        for zone in self.tables["zones"]:
            del zone["distances"][index]
        closures = [row for row in self.tables["closures"] if row["berth"] != str(index)]
        moved_up = {str(old + 1): str(old) for old in range(index, len(self.tables["berths"]))}
        for closure in closures:
            closure["berth"] = moved_up.get(closure["berth"], closure["berth"])
        self.tables["closures"] = closures


def _typed_rows(form: FormData, table: str) -> list[Row]:
    columns = COLUMNS[table]
    return [
        {column: typed_text(form, f"{table}.{index}.{column}") for column in columns}
        for index in takewhile(lambda index: f"{table}.{index}.{columns[0]}" in form, count())
    ]


def _free_name(table: str, rows: list[Row]) -> str:
    taken = {row["name"] for row in rows}
    names = (f"{table[0].upper()}{number}" for number in count(len(rows) + 1))
    return next(name for name in names if name not in taken)


def _one_step_further(distances: list[str]) -> str:
    """From a zone to a berth added at the end of the quay, if the last distance is a number."""
    try:
        return f"{float(plain_number(distances[-1])) + STEP_M:.10g}"
    except (IndexError, ValueError):
        return ""
