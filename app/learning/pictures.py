"""A fit as pictures: what happened, beside the present figures and the fitted ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from planner.learn import Handling

LEFT, RIGHT, TOP, BOTTOM = 52, 620, 12, 262
MOST_DOTS, STEPS_OF_A_LINE = 1500, 12


class Dot(NamedTuple):
    x: float
    y: float
    kind: str
    title: str


@dataclass
class Picture:
    """In the pixels of one frame. Both axes begin at 0."""

    x_end: float
    y_end: float
    x_ticks: list[tuple[float, str]] = field(default_factory=list)
    y_ticks: list[tuple[float, str]] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    bars: list[tuple[float, float, float]] = field(default_factory=list)
    """Each one's left, top and width."""
    lines: dict[str, str] = field(default_factory=dict)

    frame = (LEFT, RIGHT, TOP, BOTTOM)

    def x(self, value: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * min(float(value) / self.x_end, 1), 1)

    def y(self, value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * min(float(value) / self.y_end, 1), 1)

    def draw(self, name: str, xs: ArrayLike, ys: ArrayLike) -> None:
        pairs = np.column_stack([xs, ys])
        self.lines[name] = " ".join(f"{self.x(x)},{self.y(y)}" for x, y in pairs)


def stays_picture(fit: Handling) -> Picture:
    """An outlier beyond the frame is drawn at its edge."""
    teu, tame = np.array([one.teu for one in fit.calls]), ~fit.wild
    across = _ticks(teu[tame].max())
    up = _ticks(max(fit.stays[tame].max(), np.percentile(fit.before[tame], 95)))
    picture = Picture(across[-1], up[-1])
    picture.x_ticks = [(picture.x(tick), f"{tick:,g}") for tick in across]
    picture.y_ticks = [(picture.y(tick), f"{tick:,g}") for tick in up]
    step = math.ceil(len(teu) / MOST_DOTS)
    for n, one in enumerate(fit.calls):
        if n % step == 0 or fit.wild[n]:
            kind = "outlier" if fit.wild[n] else "seen" if n < fit.seen else "unseen"
            title = f"{one.call.label}, row {one.row}: {one.teu:,.0f} TEU, {one.stay_h:.1f} h"
            picture.dots.append(Dot(picture.x(one.teu), picture.y(fit.stays[n]), kind, title))
    # Stays also differ by berth and by cranes, so a line joins the means of calls of one size.
    sizes = (teu * STEPS_OF_A_LINE / across[-1]).astype(int)
    groups = [tame & (sizes == size) for size in np.unique(sizes[tame])]
    for name, hours in (("before", fit.before), ("after", fit.fitted)):
        points = [(teu[group].mean(), hours[group].mean()) for group in groups]
        picture.draw(name, *np.transpose([one for one in points if one[1] <= up[-1]] or points))
    return picture


def shares_picture(series: Sequence[ArrayLike], labels: Sequence[str]) -> Picture:
    """`series` are the log's shares, then those before and after. `labels` divide the axis."""
    came, before, after = 100 * np.array(series)
    up = _ticks(max(came.max(), before.max(), after.max()))
    picture = Picture(len(came), up[-1])
    marks = np.linspace(0, len(came), len(labels))
    picture.x_ticks = [(picture.x(at), label) for at, label in zip(marks, labels, strict=True)]
    picture.y_ticks = [(picture.y(tick), f"{tick:g}%") for tick in up]
    width = picture.x(1) - LEFT - 2
    picture.bars = [(picture.x(n) + 1, picture.y(share), width) for n, share in enumerate(came)]
    picture.draw("before", np.arange(len(came)) + 0.5, before)
    picture.draw("after", np.arange(len(came)) + 0.5, after)
    return picture


def _ticks(most: float) -> list[float]:
    power = 10.0 ** math.floor(math.log10(most / 8))
    step = next(power * n for n in (1, 2, 5, 10) if most <= 8 * power * n)
    return [step * n for n in range(math.ceil(most / step) + 1)]
