"""The form's plain questions, such as the number of blocks, and the settings that they fill.

No answer is stored: each is read off the settings. The form sends back what it showed, under
`shown.NAME`, so only an answer that was changed is written, and a setting that was typed wins.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from starlette.datastructures import FormData

from app.core.web.forms import spelt, typed_text
from app.terminals.pages import layout
from app.terminals.pages.rows import add_row
from app.terminals.pages.typed_terminal import SHAPE_FIELDS, TypedTerminal, amount, listed
from app.terminals.pages.validation import to_gate
from app.terminals.starting_figures import DAYTIME, MEASURED_SHAPE, fitted_figures
from planner.model import MAX_ZONES, Rules

BLOCKS, BLOCK_TEU, OPENS, ARRIVALS, RUSH = "blocks", "block_teu", "opens_days", "arrivals", "rush"
WINDOW, LEAD, POPULARITY = "rules.fixed_window_h", "rules.cutoff_lead_h", "gate.popularity"
OWN = "own"

SHAPES: dict[str, tuple[float, ...]] = {
    "measured": MEASURED_SHAPE,
    "late": (3, 1.2),
    "even": (1, 1),
    "early": Rules().arrival_shape,
}
RUSH_HOURS: dict[str, tuple[float, ...]] = {
    "daytime": DAYTIME,
    "morning": (2, 2, 2, 3, 6, 12, 18, 20, 19, 17, 14, 12, 10, 10, 9, 8, 7, 6, 5, 4, 3, 3, 2, 2),
    "afternoon": (2, 2, 2, 2, 3, 5, 7, 8, 9, 10, 11, 13, 16, 19, 20, 19, 16, 12, 9, 7, 5, 4, 3, 2),
    "none": (),
}


@dataclass
class Questions:
    shown: dict[str, str] = field(default_factory=dict)
    """What the page last showed, or suggested."""
    answers: dict[str, str] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)

    @classmethod
    def typed(cls, form: FormData) -> Self:
        names = [name for name in form if name.startswith("shown.")]
        shown = {name.removeprefix("shown."): typed_text(form, name) for name in names}
        asked = (BLOCKS, BLOCK_TEU, OPENS, ARRIVALS, RUSH)
        return cls(shown, {name: typed_text(form, name) for name in asked if name in form})

    def write_into(self, draft: TypedTerminal) -> None:
        untouched = self.shown.get("layout") == layout.fingerprint(draft)
        self.errors = dict([*self._write_yard(draft), *self._write_window(draft)])
        if untouched:
            layout.lay_out(draft)
        if self._changed(ARRIVALS) and self.answers[ARRIVALS] in SHAPES:
            draft.fill({"rules.arrival_shape": SHAPES[self.answers[ARRIVALS]]})
        if self._changed(RUSH) and self.answers[RUSH] in RUSH_HOURS:
            draft.fill({POPULARITY: RUSH_HOURS[self.answers[RUSH]]})
        for name, figure in _fitted(draft).items():
            if self.shown.get(name) == draft.fields[name]:
                draft.fields[name] = self.shown[name] = spelt(figure)

    def follow(self, draft: TypedTerminal) -> None:
        """From now on, until they are typed over, these settings follow the answers."""
        self.shown |= {name: draft.fields[name] for name in _fitted(draft)}

    def for_page(self, draft: TypedTerminal) -> Self:
        """As `draft` answers them. An answer that was refused stays as it was typed."""
        answers = _read(draft)
        followed = {name: text for name, text in self.shown.items() if name in draft.fields}
        shown = followed | answers | {name: draft.fields[name] for name in (WINDOW, LEAD)}
        if OPENS in self.errors:
            shown[OPENS] = "refused"
        shown["layout"] = layout.fingerprint(draft) if layout.is_untouched(draft) else ""
        return type(self)(shown, answers | {name: self.answers[name] for name in self.errors})

    def _changed(self, name: str) -> bool:
        return name in self.answers and self.answers[name] != self.shown.get(name, "")

    def _write_yard(self, draft: TypedTerminal) -> Iterator[tuple[str, str]]:
        zones = draft.tables["zones"]
        if self._changed(BLOCKS):
            blocks = amount(self.answers[BLOCKS])
            if blocks is None or blocks % 1 or blocks > MAX_ZONES:
                yield BLOCKS, f"Enter a whole number, up to {MAX_ZONES}."
            else:
                del zones[int(blocks) :]
                while len(zones) < blocks:
                    add_row(draft, "zones")
        if self._changed(BLOCK_TEU) and self.answers[BLOCK_TEU]:
            if not (size := amount(self.answers[BLOCK_TEU])):
                yield BLOCK_TEU, "Enter a number above 0, such as 2,000."
                return
            before = self.shown.get(BLOCK_TEU)
            for zone in zones:
                if not before or zone["capacity_teu"] in (before, ""):
                    zone["capacity_teu"] = spelt(size)

    def _write_window(self, draft: TypedTerminal) -> Iterator[tuple[str, str]]:
        same = {name: self.shown.get(name) == draft.fields[name] for name in (WINDOW, LEAD)}
        if OPENS not in self.answers or not same[WINDOW]:
            return
        lead_h = amount(draft.fields[LEAD] or "0", in_hours=True)
        if lead_h is None or (same[LEAD] and not self._changed(OPENS)):
            return
        if (days := amount(self.answers[OPENS])) is None:
            yield OPENS, "Enter a number of days, such as 4 or 3.5."
        elif (window_h := round(24 * days - lead_h)) < 1:
            yield OPENS, "Receiving must open before it closes."
        else:
            draft.fields[WINDOW] = str(window_h)


def todays_window_h(draft: TypedTerminal) -> int:
    return round(amount(draft.fields[WINDOW], in_hours=True) or Rules().fixed_window_h)


def blocks_teu(draft: TypedTerminal) -> list[float]:
    return [amount(zone["capacity_teu"]) or 0 for zone in draft.tables["zones"]]


def _fitted(draft: TypedTerminal) -> dict[str, Any]:
    gate = to_gate(draft)
    return fitted_figures(gate, todays_window_h(draft), blocks_teu(draft)) if gate else {}


def _read(draft: TypedTerminal) -> dict[str, str]:
    fields, zones = draft.fields, draft.tables["zones"]
    sizes = {zone["capacity_teu"] for zone in zones}
    opens_h = todays_window_h(draft) + (amount(fields[LEAD], in_hours=True) or 0)
    return {
        BLOCKS: str(len(zones)),
        BLOCK_TEU: sizes.pop() if len(sizes) == 1 else "",
        OPENS: spelt(round(opens_h / 24, 2)),
        ARRIVALS: _choice(SHAPES, [fields[name] for name in SHAPE_FIELDS]),
        RUSH: _choice(RUSH_HOURS, listed(fields[POPULARITY])),
    }


def _choice(choices: Mapping[str, tuple[float, ...]], typed: list[str]) -> str:
    figures = tuple(map(amount, typed))
    return next((name for name, own in choices.items() if own == figures), OWN)
