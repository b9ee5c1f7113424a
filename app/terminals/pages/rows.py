"""Adding a row to one of the form's tables, and removing one."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from app.core.web.forms import spelt
from app.terminals.pages import layout
from app.terminals.pages.typed_terminal import BY_BERTH, COLUMNS, NAMED, Row, TypedTerminal, amount
from app.terminals.starting_figures import TEU_PER_CRANE_H
from planner.model import DAYS


@contextmanager
def keeping_layout(draft: TypedTerminal) -> Iterator[None]:
    """Distances that nobody has touched are laid out afresh. Typed ones stay as they are."""
    untouched = layout.is_untouched(draft)
    yield
    if untouched:
        layout.lay_out(draft)


def empty_row(table: str, **cells: str) -> Row:
    return dict.fromkeys(COLUMNS[table], "") | ({"was": ""} if table in NAMED else {}) | cells


def add_row(draft: TypedTerminal, table: str) -> None:
    rows, row = draft.tables[table], empty_row(table)
    last = rows[-1] if rows else empty_row(table)
    if table == "berths":
        _add_berth(draft, row | {"name": free_name(draft, "B"), "teu_per_h": last["teu_per_h"]})
        return
    rows.append(row)
    if table == "zones":
        row |= {"name": free_name(draft, "Z"), "capacity_teu": last["capacity_teu"]}
        row |= layout.suggested(draft)[-1]
    elif table == "sections":
        quay = last["berth"] or "".join(map(str, draft.quays[:1]))
        row |= {"name": free_name(draft, "S"), "berth": quay, "from_m": last["to_m"] or "0"}
    elif table == "shifts":
        lanes = last["lanes"] or draft.fields["gate.lanes"]
        row |= {"days": list(DAYS[:5]), "from": "6", "to": "22", "lanes": lanes}


def add_quay(draft: TypedTerminal) -> None:
    name, rate = free_name(draft, "Quay "), spelt(TEU_PER_CRANE_H)
    _add_berth(draft, empty_row("berths", name=name, kind="quay", teu_per_crane_h=rate))


def _add_berth(draft: TypedTerminal, berth: Row) -> None:
    """It lies one step beyond the last."""
    draft.tables["berths"].append(berth)
    for zone, places in zip(draft.tables["zones"], layout.suggested(draft), strict=True):
        last = amount(zone["distances"][-1]) if zone["distances"] else None
        zone["distances"].append(spelt(last + layout.STEP_M) if last else places["distances"][-1])
        zone["opposite"].append(places["opposite"][-1])


def remove_row(draft: TypedTerminal, table: str, index: int) -> None:
    del draft.tables[table][index]
    if table != "berths":
        return
    for zone in draft.tables["zones"]:
        for column in BY_BERTH:
            del zone[column][index]
    moved_up = {str(old + 1): str(old) for old in range(index, len(draft.tables["berths"]))}
    for own in ("sections", "closures"):
        draft.tables[own] = [
            row | {"berth": moved_up.get(row["berth"], row["berth"])}
            for row in draft.tables[own]
            if row["berth"] != str(index)
        ]


def free_name(draft: TypedTerminal, prefix: str) -> str:
    table = {"Z": "zones", "S": "sections"}.get(prefix, "berths")
    rivals = ("zones",) if table == "zones" else ("berths", "sections")
    taken = {row["name"] for one in rivals for row in draft.tables[one]}
    first = 1 + sum(bool(row["name"]) for row in draft.tables[table])
    return next(name for number in count(first) if (name := f"{prefix}{number}") not in taken)
