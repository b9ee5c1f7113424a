"""When a zone is overfull, and with whose loads."""

from collections.abc import Iterator

import numpy as np

from planner.explain.wording import figure, listing, when
from planner.model.plan import Breach
from planner.model.problem import Problem
from planner.pricing.tables import Ints
from planner.pricing.whole_plan import PricedPlan
from planner.pricing.yard.stock import times_held


def overfull_zones(problem: Problem, priced: PricedPlan) -> Iterator[Breach]:
    choices = priced.state.calls
    origin = 0 if problem.repeating else priced.tables.first_hour
    for number, zone in enumerate(problem.terminal.zones):
        excess = -priced.state.free[number]
        for first, end in _runs(excess > 0, problem.repeating):
            begins, ends = origin + first, origin + end
            most = float(np.take(excess, range(first, end), mode="wrap").max())
            ours, hours = _calls_in(priced, number), np.arange(begins, ends)[:, None]
            held = times_held(
                choices["held_from"][ours], choices["held_to"][ours], hours, problem.repeating
            )
            there = ours[held.any(axis=0)].tolist()
            yield Breach(
                rule="yard",
                message=(
                    f"Zone {zone.name} holds up to {figure(most)} TEU more than its "
                    f"{figure(zone.capacity_teu)}, from {when(problem, begins)} to "
                    f"{when(problem, ends)}, with the exports of "
                    f"{listing([problem.calls[index].label for index in there])}."
                ),
                cure=f"Add {np.ceil(most):,.0f} TEU to zone {zone.name}, or allow shorter windows.",
                calls=tuple(problem.keys[index] for index in there),
                zone=zone.name,
                begins=problem.moment(begins),
                ends=problem.moment(ends),
            )


def _calls_in(priced: PricedPlan, zone: int) -> Ints:
    choices, parts = priced.state.calls, priced.state.parts
    listed = np.arange(parts.shape[1]) < choices["parts"][:, None]
    return np.flatnonzero(
        (choices["zone"] == zone) | (listed & (parts["zone"] == zone)).any(axis=1)
    )


def _runs(flags: np.typing.NDArray[np.bool_], wraps: bool) -> list[tuple[int, int]]:
    """The stretches of true flags. One that wraps round the end is given as one."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    runs = list(zip(edges[::2], edges[1::2], strict=True))
    if wraps and len(runs) > 1 and flags[0] and flags[-1]:
        runs = [*runs[1:-1], (runs[-1][0], len(flags) + runs[0][1])]
    return runs
