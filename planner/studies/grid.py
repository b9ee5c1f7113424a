"""The yard and gate capacities of a capacity map, and the terminal at each of them."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from pydantic import ValidationError

from planner.model.errors import InputError, describe
from planner.model.problem import Problem
from planner.model.terminal import Terminal

MAX_CELLS = 400
DEFAULT_CELL_SECONDS = 3.0
YARD_FACTORS = (0.5, 0.65, 0.8, 1, 1.4, 2)
GATE_FACTORS = (0.7, 0.85, 1, 1.15, 1.4, 2)


class Capacity(NamedTuple):
    yard_teu: float
    """All export zones together."""
    gate_per_h: float
    """With the most lanes that the week ever opens."""

    def __str__(self) -> str:
        return f"{self.yard_teu:,.10g} TEU and {self.gate_per_h:,.10g} trucks an hour"

    def within(self, other: "Capacity") -> bool:
        return self.yard_teu <= other.yard_teu and self.gate_per_h <= other.gate_per_h


def own_capacity(terminal: Terminal) -> Capacity:
    yard_teu = math.fsum(zone.capacity_teu for zone in terminal.zones)
    gate_per_h = terminal.gate.peak_trucks_per_h()
    return Capacity(round(yard_teu, 6), round(gate_per_h, 6))


def proposed_yards(terminal: Terminal) -> list[float]:
    return _around(own_capacity(terminal).yard_teu, YARD_FACTORS)


def proposed_gates(terminal: Terminal) -> list[float]:
    """A gate that the other trucks would fill by themselves is no gate to try."""
    gate, own = terminal.gate, own_capacity(terminal).gate_per_h
    least = own * gate.other_trucks_per_week / gate.weekly_capacity()
    return [rate for rate in _around(own, GATE_FACTORS) if rate > least]


def make_grid(
    terminal: Terminal, yards: Iterable[float] | None, gates: Iterable[float] | None
) -> list[Capacity]:
    """None stands for the proposed sizes. Each cell comes after all those within it."""
    if not terminal.zones:
        raise InputError("The terminal has no export zone, so there is no yard to scale.")
    yards = sorted(set(proposed_yards(terminal) if yards is None else yards))
    gates = sorted(set(proposed_gates(terminal) if gates is None else gates))
    if not 0 < len(yards) * len(gates) <= MAX_CELLS:
        raise InputError(
            f"A capacity map has from 1 to {MAX_CELLS} cells, and {len(yards)} yards by "
            f"{len(gates)} gates make {len(yards) * len(gates):,}."
        )
    # By diagonals: cells that workers take at the same moment then seldom wait on each other.
    places = sorted(((y, g) for y in range(len(yards)) for g in range(len(gates))), key=sum)
    grid = [Capacity(yards[y], gates[g]) for y, g in places]
    for corner in (grid[0], grid[-1]):
        scaled_terminal(terminal, corner)
    return grid


def scaled_terminal(terminal: Terminal, capacity: Capacity) -> Terminal:
    """The zones keep their proportions, and the gate its lanes and shifts."""
    own, document = own_capacity(terminal), terminal.model_dump()
    for zone in document["zones"]:
        zone["capacity_teu"] = zone["capacity_teu"] * capacity.yard_teu / own.yard_teu
    lanes = max(terminal.gate.weekly_lanes())
    document["gate"]["trucks_per_lane_h"] = capacity.gate_per_h / lanes
    try:
        return Terminal.model_validate(document)
    except ValidationError as error:
        raise InputError(f"No terminal can have {capacity}: {describe(error)[0]}.") from None


def scaled(problem: Problem, capacity: Capacity) -> Problem:
    return replace(problem, terminal=scaled_terminal(problem.terminal, capacity))


def parse_amounts(text: str, name: str) -> list[float]:
    """`16000, 20000` as numbers."""
    amounts = []
    # Where spaces part the numbers, a comma within one marks thousands or decimals: who knows?
    spaced = re.search(r"\s", text.strip())
    for word in filter(None, re.split(r",?\s+,?|,$" if spaced else ",", text.strip())):
        try:
            amount = float(word)
        except ValueError:
            amount = math.nan
        if not 0 < amount < math.inf:
            raise InputError(
                f"{name} takes numbers above 0 with commas between them and none within, "
                f"such as 16000,20000. {word!r:.40} is not one."
            )
        amounts.append(amount)
    if not amounts:
        raise InputError(f"{name} needs at least one number.")
    return amounts


def _around(own: float, factors: Iterable[float]) -> list[float]:
    """Round numbers, and the terminal's own exactly."""
    digits = 2 if own >= 1000 else 3
    step = {factor: float(f"{own * factor:.{digits}g}") for factor in factors}
    rounded = {round(value) if value >= 20 else value for value in step.values() if value}
    return sorted({own, *(float(value) for value in rounded if abs(value - own) > 0.05 * own)})
