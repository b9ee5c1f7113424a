"""A new terminal's form, and what each of the form's buttons does to it. None of them saves."""

from typing import NamedTuple

from app.core.setting_names import SETTINGS
from app.core.web.forms import spelt
from app.terminals.pages import layout
from app.terminals.pages.one_quay import join_berths
from app.terminals.pages.questions import LEAD, blocks_teu, todays_window_h
from app.terminals.pages.rows import add_quay, add_row, empty_row, keeping_layout, remove_row
from app.terminals.pages.typed_terminal import COLUMNS, TypedTerminal, amount
from app.terminals.pages.validation import to_gate
from app.terminals.starting_figures import (
    ANY_GATE,
    FIRST_RULES,
    TEU_PER_BERTH_H,
    TEU_PER_CRANE_H,
    paper_figures,
    real_figures,
)
from planner.model import DAYS, Terminal

START_BLOCKS, START_BLOCK_TEU, START_WINDOW_H = 8, 4000, 84
WORDS = {"": "none", "gradual": "as the trucks arrive", "reserved": "all at the opening"}


class Difference(NamedTuple):
    label: str
    now: str
    offered: str


def new_draft() -> TypedTerminal:
    shift = {"days": DAYS[:6], "from": 6, "to": 22, "lanes": 6}
    bare = {
        "name": "New",
        "timezone": "UTC",
        "rules": {"fixed_window_h": START_WINDOW_H, **FIRST_RULES},
        "gate": {"lanes": 0, "trucks_per_lane_h": 30, "shifts": [shift]},
        "berths": [{"name": "B1", "teu_per_h": 1}],
    }
    draft = TypedTerminal.of(Terminal.model_validate(bare))
    draft.fields.update(name="", timezone="")
    draft.tables["zones"] = [
        empty_row("zones", name=f"Z{number + 1}", capacity_teu=str(START_BLOCK_TEU))
        for number in range(START_BLOCKS)
    ]
    _start_with(draft, "quay")
    _use_real_figures(draft)
    return draft


def press(draft: TypedTerminal, command: str) -> str:
    """Gives the id to put the cursor in. Raises `FormError` if the button needs a field."""
    tables = draft.tables
    match command.split():
        case ["add", "quays"]:
            with keeping_layout(draft):
                add_quay(draft)
            return f"berths.{len(tables['berths']) - 1}.length_m"
        case ["add", table] if table in COLUMNS:
            with keeping_layout(draft):
                add_row(draft, table)
            return f"{table}.{len(tables[table]) - 1}.{COLUMNS[table][0]}"
        case ["remove", table, row] if row in map(str, range(len(tables.get(table, ())))):
            with keeping_layout(draft):
                remove_row(draft, table, int(row))
            return f"add-{table}"
        case ["layout"]:
            layout.lay_out(draft)
            return "layout"
        case ["start", "quay" | "berths" as kind]:
            if bool(draft.quays) != (kind == "quay"):
                _start_with(draft, kind)
            return f"start-{kind}"
        case ["join"] if tables["berths"] and not draft.quays:
            join_berths(draft)
            return "notes"
        case ["figures", "real" | "paper" as which]:
            before = dict(draft.fields)
            _use_real_figures(draft) if which == "real" else draft.fill(paper_figures())
            changes = _differences(before, draft.fields)
            draft.notes += [
                f"{one.label}: {one.offered}, in place of {one.now}." for one in changes
            ]
            draft.notes = draft.notes or ["The form already has these figures."]
            return "notes"
    return ""


def offer(draft: TypedTerminal) -> list[Difference]:
    """What the real figures would change, for a terminal that still has the paper's model."""
    paper, real = (TypedTerminal(dict(draft.fields), draft.tables) for _ in range(2))
    paper.fill(paper_figures())
    telling = ("rules.distance_effect", "rules.yard_fill", "gate.popularity")
    if any(draft.fields[name] != paper.fields[name] for name in telling):
        return []
    _use_real_figures(real)
    return _differences(draft.fields, real.fields)


def _use_real_figures(draft: TypedTerminal) -> None:
    figures = real_figures(to_gate(draft) or ANY_GATE, todays_window_h(draft), blocks_teu(draft))
    if amount(draft.fields[LEAD], in_hours=True):
        # The terminal's own cut-off is a fact, and no figure to improve.
        del figures[LEAD]
    draft.fill(figures)


def _differences(now: dict[str, str], offered: dict[str, str]) -> list[Difference]:
    def told(fields: dict[str, str], name: str) -> str:
        if name == "rules.arrival_shape.0":
            return f"{fields[name]} and {fields['rules.arrival_shape.1']}"
        if name == "gate.popularity" and fields[name]:
            return "by the hour of the day"
        return WORDS.get(fields[name], fields[name])

    return [
        Difference(setting.label, told(now, name), told(offered, name))
        for setting in SETTINGS.values()
        if (name := setting.place) in now and told(now, name) != told(offered, name)
    ]


def _start_with(draft: TypedTerminal, kind: str) -> None:
    if kind == "quay":
        sizes = {"length_m": "1000", "cranes": "10", "teu_per_crane_h": spelt(TEU_PER_CRANE_H)}
        berths = [empty_row("berths", name="Quay", kind="quay", **sizes)]
    else:
        rate = spelt(TEU_PER_BERTH_H)
        berths = [empty_row("berths", name=f"B{one}", teu_per_h=rate) for one in (1, 2, 3)]
    draft.tables |= {"berths": berths, "sections": [], "closures": []}
    layout.lay_out(draft)
