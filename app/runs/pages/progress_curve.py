"""The improving objective as a stepped line: small enough to redraw twice a second."""

from dataclasses import dataclass
from itertools import groupby

from app.core.formats.runs import RunProgress


@dataclass(frozen=True)
class Stretch:
    """SVG points in a square of 100, over which the best plan was feasible, or was not."""

    points: str
    feasible: bool


@dataclass(frozen=True)
class Curve:
    stretches: list[Stretch]
    highest: float
    lowest: float
    seconds: float


def progress_curve(progress: RunProgress, budget_s: float) -> Curve | None:
    history = progress.history
    if not history:
        return None
    highest = max(step.objective for step in history)
    lowest = min(step.objective for step in history)
    now = max(progress.seconds, history[-1].seconds)
    seconds = max(budget_s, now)

    def point(at_s: float, objective: float) -> str:
        drop = (highest - objective) / (highest - lowest) if highest > lowest else 0
        return f"{100 * at_s / seconds:.2f},{100 * drop:.2f}"

    # Each plan holds until the next is found, where the line steps to that one's level.
    ends = [*((step.seconds, step.objective) for step in history[1:]), (now, history[-1].objective)]
    stretches = []
    for feasible, steps in groupby(zip(history, ends, strict=True), lambda pair: pair[0].feasible):
        points = [
            f"{point(step.seconds, step.objective)} {point(end[0], step.objective)} {point(*end)}"
            for step, end in steps
        ]
        stretches.append(Stretch(" ".join(points), feasible))
    return Curve(stretches, highest, lowest, seconds)
