"""A capacity map as tables of shaded cells."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, get_args

from app.studies.sizing import Sizing
from planner.studies import Capacity, Cell, Figures

# The darkest shade stands for at least this share, so that a flat map does not look dramatic.
LEAST_SPAN = 0.05

Layer = Literal["grade", "integrated", "sequential", "gain"]


class Tile(NamedTuple):
    text: str
    meaning: str
    style: str = ""
    shade: float = 0
    note: str = ""
    number: int | None = None
    """Of the cell, if it has plans to open."""


def heat_maps(
    grid: Sequence[Capacity], cells: Mapping[int, Cell], weighted: bool
) -> dict[Layer, dict[Capacity, Tile]]:
    """Hours are the objective, which is what more capacity can never make worse."""
    both = [one for cell in cells.values() for one in (cell.integrated, cell.sequential)]
    hours = [one.objective for one in both if one.feasible] or [0]
    least, span = min(hours), max(max(hours) - min(hours), LEAST_SPAN * min(hours)) or 1
    most_gain = max([LEAST_SPAN, *(cell.gain or 0 for cell in cells.values())])

    sizing = Sizing(list(cells.values()))

    def of_grade(cell: Cell) -> Tile:
        if not (grade := sizing.grade(cell.capacity)):
            return _infeasible(cell.integrated)
        return Tile(
            grade.sign, f"{grade.name}, {_hours(cell.integrated)}", grade.name.replace(" ", "-")
        )

    def of_hours(plan: Figures) -> Tile:
        if not plan.feasible:
            return _infeasible(plan)
        text, alone = (f"{h:,.{int(least < 100)}f}" for h in (plan.objective, plan.vessel_hours))
        shade = math.sqrt((plan.objective - least) / span)
        return Tile(text, _hours(plan), "hours", shade, alone if weighted else "")

    def of_gain(cell: Cell) -> Tile:
        if cell.gain is not None:
            text = f"{cell.gain:z.1%}"
            return Tile(text, f"integrated saves {text}", "gain", max(0, cell.gain) / most_gain)
        if cell.integrated.feasible:
            return Tile("✓", "only integrated is feasible", "only")
        return _infeasible(cell.integrated)

    blank = dict.fromkeys(grid, Tile("", "not planned", "blank"))
    maps: dict[Layer, dict[Capacity, Tile]] = {layer: dict(blank) for layer in get_args(Layer)}
    for number, cell in cells.items():
        tiles = (
            of_grade(cell),
            of_hours(cell.integrated),
            of_hours(cell.sequential),
            of_gain(cell),
        )
        for layer, tile in zip(maps.values(), tiles, strict=True):
            layer[cell.capacity] = tile._replace(number=number)
    return maps


def _hours(plan: Figures) -> str:
    return f"{plan.vessel_hours:,.1f} vessel hours, {plan.truck_wait_hours:,.0f} truck hours"


def _infeasible(plan: Figures) -> Tile:
    if plan.verdict == "impossible":
        return Tile("✕", "proved impossible", "infeasible")
    return Tile("?", "no feasible plan was found", "infeasible")
