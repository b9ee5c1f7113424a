"""The form's small pictures: a plan of the terminal, arrival shapes and rush hours."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from app.terminals.pages.questions import OWN, POPULARITY, RUSH_HOURS, SHAPES
from app.terminals.pages.typed_terminal import SHAPE_FIELDS, TypedTerminal, amount, listed

BARS = 24
NAMED_BERTH_M, GAP_M = 300, 30


class Box(NamedTuple):
    """`left` and `width` are in hundredths of the picture's width."""

    name: str
    left: float
    width: float
    note: str = ""
    row: int = 0


@dataclass(frozen=True)
class SitePlan:
    berths: list[Box]
    sections: list[Box]
    blocks: list[Box]

    @property
    def rows(self) -> int:
        return max((block.row + 1 for block in self.blocks), default=0)


def site_plan(draft: TypedTerminal) -> SitePlan:
    """The berths in a line, and each block behind its nearest. Unreadable rows are left out."""
    rows = draft.tables["berths"]
    lengths = [amount(berth["length_m"]) or NAMED_BERTH_M for berth in rows]
    starts = [sum(lengths[:index]) + GAP_M * index for index in range(len(rows))]
    scale = 100 / (starts[-1] + lengths[-1]) if rows else 0
    berths, sections = [], []
    for index, (berth, start, length) in enumerate(zip(rows, starts, lengths, strict=True)):
        note = f"{length:,g} m" if amount(berth["length_m"]) else ""
        note += f", {berth['cranes']} cranes" if note and amount(berth["cranes"]) else ""
        berths.append(Box(berth["name"], start * scale, length * scale, note))
        for _, one in draft.at("sections", index):
            low, high = amount(one["from_m"]), amount(one["to_m"])
            if low is not None and high is not None and low < high <= length:
                sections.append(Box(one["name"], (start + low) * scale, (high - low) * scale))
    spots = []
    for zone in draft.tables["zones"]:
        away = {index: far for index, text in enumerate(zone["distances"]) if (far := amount(text))}
        if away:
            nearest = min(away, key=away.__getitem__)
            mark = amount(zone["opposite"][nearest])
            along = lengths[nearest] / 2 if mark is None else mark
            spots.append((away[nearest], (starts[nearest] + along) * scale, zone))
    width = _block_width([middle for _, middle, _ in spots])
    blocks: list[Box] = []
    for _, middle, zone in sorted(spots, key=lambda spot: spot[:2]):
        left = min(max(middle - width / 2, 0), 100 - width)
        row = max((one.row + 1 for one in blocks if abs(one.left - left) < width), default=0)
        size = amount(zone["capacity_teu"])
        blocks.append(Box(zone["name"], left, width, f"{size:,.0f} TEU" if size else "", row))
    return SitePlan(berths, sections, blocks)


def _block_width(middles: list[float]) -> float:
    gaps = [after - before for before, after in pairwise(sorted(set(middles)))]
    return max(min([22, *(0.9 * gap for gap in gaps if gap > 1)]), 1)


def arrival_bars(draft: TypedTerminal) -> dict[str, list[float]]:
    """By choice, the heights of the bars from the opening to the cut-off, from 0 to 1."""
    own = tuple(min(amount(draft.fields[name]) or 1, 100) for name in SHAPE_FIELDS)
    steps = [(bar + 0.5) / BARS for bar in range(BARS)]
    return {
        name: _scaled([at ** (first - 1) * (1 - at) ** (second - 1) for at in steps])
        for name, (first, second) in (SHAPES | {OWN: own}).items()
    }


def rush_bars(draft: TypedTerminal) -> dict[str, list[float]]:
    """As `arrival_bars`, from midnight to midnight. A week's weights show as its mean day."""
    own = tuple(amount(text) or 0 for text in listed(draft.fields[POPULARITY]))
    return {
        name: _scaled([fmean(weights[hour::BARS] or [1]) for hour in range(BARS)])
        for name, weights in (RUSH_HOURS | {OWN: own}).items()
    }


def _scaled(heights: Sequence[float]) -> list[float]:
    """A flat picture is half as high, so that it does not look like a rush all day."""
    top = max(*heights, 1.8 * fmean(heights)) or 1
    return [height / top for height in heights]
