"""A capacity map's cells, and what can be read from them."""

from collections.abc import Sequence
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
    """With enough of the other."""
    enough: float
    """With the other's `enough`, no larger cell gains NO_GAIN."""
    smallest_tried: float
    largest_tried: float

    @property
    def levels_off(self) -> bool:
        return self.enough < self.largest_tried


class Needs(NamedTuple):
    yard_teu: Need
    gate_per_h: Need


def capacity_needs(cells: Sequence[Cell]) -> Needs | None:
    """By the integrated plans. None if no cell has a feasible one."""
    served = {c.capacity: c.integrated.objective for c in cells if c.integrated.feasible}
    if not served:
        return None
    yards, gates = zip(*(cell.capacity for cell in cells), strict=True)
    near_best = min(served.values()) * (1 + NO_GAIN)

    # Yard can stand in for gate, so several cells may be enough. One inside the grid shows that
    # both have levelled off. After that, the product weighs a tenth more of each alike.
    def size(at: Capacity) -> tuple[int, float]:
        edges = (at.yard_teu == max(yards)) + (at.gate_per_h == max(gates))
        return edges, at.yard_teu * at.gate_per_h

    enough = min((at for at, objective in served.items() if objective <= near_best), key=size)
    return Needs(
        Need(min(at.yard_teu for at in served), enough.yard_teu, min(yards), max(yards)),
        Need(min(at.gate_per_h for at in served), enough.gate_per_h, min(gates), max(gates)),
    )


def map_conclusion(cells: Sequence[Cell]) -> str:
    found = capacity_needs(cells)
    if found is None:
        if not cells:
            return "No cell was planned."
        return "No feasible plan was found with any yard and gate that were tried."
    least = Capacity(found.yard_teu.least, found.gate_per_h.least)
    serves = f"The week can be served with as little as {least}."
    if not any(cell.capacity == least and cell.integrated.feasible for cell in cells):
        serves = (
            f"The week can be served with as little as {least.yard_teu:,.10g} TEU or "
            f"{least.gate_per_h:,.10g} trucks an hour, but not with both at once."
        )
    return " ".join([serves, *_what_more_buys(found)])


def _what_more_buys(found: Needs) -> list[str]:
    yard, gate = found
    if yard.levels_off and gate.levels_off:
        return [f"More than {Capacity(yard.enough, gate.enough)} gains nothing."]
    named = (("yard", yard, "TEU"), ("gate", gate, "trucks an hour"))
    rising = " and ".join(
        name for name, need, _ in named if need.smallest_tried < need.enough == need.largest_tried
    )
    said = [f"The plans still got better at the largest {rising}."] if rising else []
    return said + [
        f"{'There, more' if rising else 'More'} than {need.enough:,.10g} {unit} gains nothing."
        for _, need, unit in named
        if need.levels_off
    ]
