"""Step 1: how long a call is worked (equation 2)."""

import numpy as np

from planner.model.call import Call
from planner.model.problem import Problem
from planner.model.terminal import Berth
from planner.pricing.tables import Floats


def working_hours(call: Call, berth: Berth) -> float:
    return call.hours.get(berth.name, (call.discharge_teu + call.load_teu) / berth.teu_per_h)


def distance_ratios(problem: Problem) -> Floats:
    """By berth and zone: the distance, over that to the berth's nearest zone."""
    terminal = problem.terminal
    ratios = np.ones((len(terminal.berths), len(terminal.zones)))
    if terminal.zones:
        metres = np.array(
            [[zone.distance_m[berth.name] for zone in terminal.zones] for berth in terminal.berths]
        )
        ratios = metres / metres.min(axis=1, keepdims=True)
    return ratios


def handling_hours(mooring_h: float, work_h: float, ratio: float) -> float:
    """`ratio` is the distance to the call's zone, over that to the berth's nearest."""
    return mooring_h + ratio * work_h


class Handling:
    """Step 1 for a problem's calls by name, outside the kernels."""

    def __init__(self, problem: Problem) -> None:
        terminal = problem.terminal
        self._mooring_h, self._ratios = terminal.rules.mooring_h, distance_ratios(problem)
        self._berths = {berth.name: (number, berth) for number, berth in enumerate(terminal.berths)}
        self._zones = {zone.name: number for number, zone in enumerate(terminal.zones)}

    def hours(self, call: Call, berth_name: str, zone: str | None = None) -> float:
        """With no zone, or one that is gone, she loads from the nearest."""
        number, berth = self._berths[berth_name]
        known = call.load_teu and zone in self._zones
        ratio = float(self._ratios[number, self._zones[zone]]) if known and zone else 1.0
        return handling_hours(self._mooring_h, working_hours(call, berth), ratio)
