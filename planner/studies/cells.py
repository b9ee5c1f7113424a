"""A capacity map's cells, and what can be read from them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Self

from planner.model.fields import Frozen
from planner.model.plan import Plan
from planner.studies.figures import Figures
from planner.studies.grid import Capacity

# Short searches differ by about this share, so a smaller gain is not put down to capacity.
NO_GAIN = 0.002


class Cell(Frozen):
    yard_teu: float
    gate_per_h: float
    integrated: Figures
    sequential: Figures

    @classmethod
    def of(cls, capacity: Capacity, integrated: Plan, sequential: Plan) -> Self:
        return cls(
            **capacity._asdict(),
            integrated=Figures.of(integrated),
            sequential=Figures.of(sequential),
        )

    @property
    def capacity(self) -> Capacity:
        return Capacity(self.yard_teu, self.gate_per_h)

    @property
    def gain(self) -> float | None:
        """The share of sequential's objective that integration saves, if both are feasible."""
        if not (self.integrated.feasible and self.sequential.feasible):
            return None
        theirs = self.sequential.objective
        return round(1 - self.integrated.objective / theirs, 6) + 0.0 if theirs else 0.0


class Need(NamedTuple):
    """Of the yard or the gate, among the sizes that were tried."""

    least: float
    least_with: float
    """The least of the other resource that serves the week beside `least`."""
    enough: float
    """More than this gains under NO_GAIN, at any size of the other resource."""
    smallest_tried: float
    largest_tried: float


class Needs(NamedTuple):
    yard_teu: Need
    gate_per_h: Need


def needs(cells: Sequence[Cell]) -> Needs | None:
    """By the integrated plans. None if no cell has a feasible one."""
    if not any(cell.integrated.feasible for cell in cells):
        return None
    return Needs(
        _need(cells, lambda cell: (cell.yard_teu, cell.gate_per_h)),
        _need(cells, lambda cell: (cell.gate_per_h, cell.yard_teu)),
    )


def conclusion(cells: Sequence[Cell]) -> str:
    found = needs(cells)
    if found is None:
        if not cells:
            return "No cell was planned."
        return "No feasible plan was found with any yard and gate that were tried."
    yard, gate = found
    least = Capacity(yard.least, gate.least)
    if yard.least_with == gate.least:
        serves = f"The least tried that serves the week is {least}"
    else:
        serves = (
            f"The week needs at least {least} (not both at once: "
            f"{yard.least:,.10g} TEU takes {yard.least_with:,.10g} an hour)"
        )
    sizes = {"yard": (yard, "TEU"), "gate": (gate, "trucks an hour")}
    varied = {
        name: one for name, one in sizes.items() if one[0].smallest_tried < one[0].largest_tried
    }
    capped = [
        f"{n.enough:,.10g} {unit}" for n, unit in varied.values() if n.enough < n.largest_tried
    ]
    rising = [name for name, (need, _) in varied.items() if need.enough == need.largest_tried]
    clauses = [serves]
    if capped:
        clauses.append(f"more than {' or '.join(capped)} buys nothing")
    if rising:
        clauses.append(f"the largest {' and '.join(rising)} tried still gained")
    return "; ".join(clauses) + "."


def _need(cells: Sequence[Cell], sizes: Callable[[Cell], tuple[float, float]]) -> Need:
    planned = {sizes(cell) for cell in cells}
    tried = sorted({size for size, _ in planned})
    served = {sizes(cell): cell.integrated.objective for cell in cells if cell.integrated.feasible}
    best = {
        other: min(objective for (_, beside), objective in served.items() if beside == other)
        for _, other in served
    }

    def suffices(size: float) -> bool:
        return size >= min(served)[0] and all(
            (size, other) in served and served[size, other] <= objective * (1 + NO_GAIN)
            for other, objective in best.items()
            if (size, other) in planned
        )

    return Need(*min(served), next(filter(suffices, tried), tried[-1]), tried[0], tried[-1])
