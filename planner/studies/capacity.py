"""Planning the cells of a capacity map.

A plan that keeps the rules still keeps them with more yard or a faster gate, and no ship leaves
later for it. So a cell that starts from the best plan of all the smaller ones cannot look worse.
Where cells are planned at the same time, `passed_on` makes up for what they missed.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from planner.explain.proofs import find_proofs
from planner.model.errors import about
from planner.model.plan import Mode, Plan
from planner.model.problem import Problem
from planner.model.settings import Progress, Search
from planner.pricing.tabulate import tabulate
from planner.search.solve import run
from planner.studies.figures import Figures
from planner.studies.grid import Capacity, scaled
from planner.studies.repricing import repriced

# Enough for a nearest plan to look at, where no plan can be feasible.
HOPELESS_EVALUATIONS_PER_CALL = 300
# Of a cell's budget. The sliver that an integrated run gives its sequential start would, in a short
# cell, make a straw man of it and overstate the gain.
FOR_SEQUENTIAL = 0.25

Done = Mapping[Capacity, Figures]
"""The integrated figures of the cells planned so far."""


def neighbours(capacity: Capacity, done: Done) -> list[Capacity]:
    """The cells to start from: the next smaller yard and gate, and the best of all within."""
    within = [other for other in done if other.within(capacity) and other != capacity]
    same_gate = [other for other in within if other.gate_per_h == capacity.gate_per_h]
    same_yard = [other for other in within if other.yard_teu == capacity.yard_teu]
    picks = [max(same_gate, default=None), max(same_yard, default=None), _best(within, done)]
    return [pick for pick in dict.fromkeys(picks) if pick]


def plan_cell(
    problem: Problem,
    capacity: Capacity,
    search: Search,
    starts: Sequence[Plan] = (),
    on_progress: Callable[[Progress], None] = lambda _: None,
    should_stop: Callable[[], bool] | None = None,
    rival: Plan | None = None,
) -> dict[Mode, Plan]:
    """Only the integrated search sees `starts`. `rival` is a sequential plan made beforehand."""
    there = scaled(problem, capacity)

    def plan(mode: Mode, first: float, last: float, starts: Sequence[Plan]) -> dict[Mode, Plan]:
        def tell(progress: Progress) -> None:
            on_progress(replace(progress, fraction=first + (last - first) * progress.fraction))

        return run(there, search.part(last - first), mode, tell, should_stop, starts)

    with about(f"With {capacity}"):
        if is_hopeless(there):
            brief = HOPELESS_EVALUATIONS_PER_CALL * len(there.calls)
            search = search.model_copy(
                update={"evaluations": min(brief, search.evaluations or brief)}
            )
        spent = 0 if rival else FOR_SEQUENTIAL
        rival = rival or plan("sequential", 0, spent, ())["sequential"]
        found = plan("integrated", spent, 1, [*starts, rival])
    better = min(rival, found["sequential"], key=lambda one: Figures.of(one).rank)
    return {"integrated": found["integrated"], "sequential": better}


def is_hopeless(problem: Problem) -> bool:
    return bool(find_proofs(problem, tabulate(problem)))


def plan_map(
    problem: Problem,
    grid: Sequence[Capacity],
    search: Search,
    on_progress: Callable[[Progress], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
    rivals: Mapping[Capacity, Plan] | None = None,
) -> Iterator[tuple[Capacity, dict[Mode, Plan]]]:
    """One cell after the other. A cell that is stopped is dropped: it had no fair search."""
    plans: dict[Capacity, Plan] = {}
    done: dict[Capacity, Figures] = {}
    for capacity in grid:
        starts = [plans[other] for other in neighbours(capacity, done)]
        rival = rivals[capacity] if rivals else None
        found = plan_cell(problem, capacity, search, starts, on_progress, should_stop, rival)
        if should_stop():
            return
        plans[capacity], done[capacity] = found["integrated"], Figures.of(found["integrated"])
        yield capacity, found


def passed_on(
    problem: Problem, newest: Capacity, done: Done, plan_at: Callable[[Capacity], Plan]
) -> dict[Capacity, Plan]:
    """Better integrated plans, for `newest` and the larger cells, from those within `newest`."""
    source = _best([other for other in done if other.within(newest)], done)
    if source is None:
        return {}
    adopted = {}
    for capacity, own in done.items():
        if newest.within(capacity) and done[source].rank < own.rank:
            plan = repriced(scaled(problem, capacity), plan_at(source), plan_at(capacity))
            if Figures.of(plan).rank < own.rank:
                adopted[capacity] = plan
    return adopted


def _best(cells: Iterable[Capacity], done: Done) -> Capacity | None:
    feasible = [cell for cell in cells if done[cell].feasible]
    return min(feasible, key=lambda cell: done[cell].rank, default=None)
