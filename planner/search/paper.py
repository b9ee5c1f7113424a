"""The genetic algorithm of Yang, Chen and Song, as their section on the algorithm gives it.

A chromosome is a berth and a window opening for each call. Heuristic A turns the berths into an
order and Heuristic B into zones, and the plan is then priced like any other.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planner.model.errors import InputError
from planner.model.problem import Problem
from planner.pricing.tables import Floats, Ints, Tables
from planner.search.budget import Budget
from planner.search.paper_decoding import KEEP_OPENING, decode
from planner.search.ranking import Candidate, best_of, breach_price
from planner.search.threads import Scratch, Threads

POPULATION = 100
GENERATIONS = 5000
CROSSOVER_RATE = 0.7
MUTATION_RATE = 0.02
ELITE_SHARE = 0.2
EVALUATIONS = POPULATION * GENERATIONS
# For the sequential start: the paper gives each of its three stages 1,000 generations.
SEQUENTIAL_EVALUATIONS = 3 * POPULATION * 1000


class Population(NamedTuple):
    berths: Ints
    openings: Ints
    scores: Floats

    def pick(self, members: Ints) -> "Population":
        return Population(self.berths[members], self.openings[members], self.scores[members])


def refuse_beyond_the_paper(problem: Problem) -> None:
    if quays := problem.terminal.quays:
        raise InputError(
            f"The paper's algorithm gives each ship a named berth, and cannot choose metres or "
            f"cranes at the quay {quays[0].name}. Use the hybrid engine."
        )
    if problem.terminal.rules.max_zones_per_call > 1:
        raise InputError(
            "The paper's algorithm puts each load in one zone, and cannot split it as "
            "max_zones_per_call allows. Use the hybrid engine."
        )


class PaperSearch:
    def __init__(
        self, tables: Tables, threads: Threads, random: np.random.Generator, scale: float
    ) -> None:
        self.tables, self.threads, self.random, self.scale = tables, threads, random, scale

    def run(self, start: Candidate, budget: Budget, tell: Callable[[Candidate], None]) -> Candidate:
        self.best, self.budget = start, budget
        population = self._first_population(start)
        while (progress := budget.progress) < 1:
            penalty = breach_price(self.scale, progress)
            parents = population.pick(self._roulette(population, penalty, POPULATION, again=True))
            offspring = self._mutate(*self._cross(parents))
            population = self._reinsert(population, offspring, penalty)
            tell(self.best)
        return self.best

    def _first_population(self, start: Candidate) -> Population:
        """The sequential plan, and others that give each call the less busy of two berths."""
        shape, members = (POPULATION, len(start.choices)), np.arange(POPULATION)
        first, second = self._any_berths(), self._any_berths()
        berths, workload = (
            np.zeros(shape, np.int64),
            np.zeros((POPULATION, len(self.tables.berths))),
        )
        for index in range(shape[1]):
            one, other = first[:, index], second[:, index]
            taken = np.where(workload[members, one] <= workload[members, other], one, other)
            berths[:, index] = taken
            workload[members, taken] += self.tables.mooring_h + self.tables.work[index, taken]
        openings, draws = np.zeros(shape, np.int64), self.random.random(shape)
        berths[0], openings[0], draws[0] = (
            start.choices["berth"],
            start.choices["opens"],
            KEEP_OPENING,
        )
        return self._evaluate(berths, openings, draws)

    def _any_berths(self) -> Ints:
        counts = self.tables.calls["usable_berths"]
        ranks = self.random.integers(counts, size=(POPULATION, len(counts)))
        berths: Ints = self.tables.berths_by_speed[np.arange(len(counts)), ranks]
        return berths

    def _roulette(self, population: Population, penalty: float, count: int, again: bool) -> Ints:
        costs = np.maximum(_costs(population, penalty), 1e-9)
        fitness = costs.max() / costs  # Equation 23.
        return self.random.choice(len(costs), count, replace=again, p=fitness / fitness.sum())

    def _cross(self, parents: Population) -> tuple[Ints, Ints]:
        """Two-point crossover of neighbouring parents."""
        pairs, calls = POPULATION // 2, parents.berths.shape[1]
        cuts = np.sort(self.random.integers(calls + 1, size=(pairs, 2)), axis=1)
        between = (np.arange(calls) >= cuts[:, :1]) & (np.arange(calls) < cuts[:, 1:])
        swapped = np.repeat(between & (self.random.random((pairs, 1)) < CROSSOVER_RATE), 2, axis=0)
        partners = parents.pick(np.arange(POPULATION) ^ 1)
        return (
            np.where(swapped, partners.berths, parents.berths),
            np.where(swapped, partners.openings, parents.openings),
        )

    def _mutate(self, berths: Ints, openings: Ints) -> Population:
        moved, reopened = self.random.random((2, *berths.shape)) < MUTATION_RATE
        draws = np.where(reopened, self.random.random(berths.shape), KEEP_OPENING)
        return self._evaluate(np.where(moved, self._any_berths(), berths), openings, draws)

    def _evaluate(self, berths: Ints, openings: Ints, draws: Floats) -> Population:
        scores = np.zeros((len(berths), 2))

        def decode_some(scratch: Scratch, some: slice) -> Candidate:
            choices, best = self.best.choices.copy(), self.best.choices.copy()
            genes = (berths[some], openings[some], draws[some])
            return Candidate(
                best, decode(self.tables, scratch.state, *genes, choices, best, scores[some])
            )

        size = -(-len(berths) // self.threads.count)
        shares = [slice(first, first + size) for first in range(0, len(berths), size)]
        self.best = best_of(self.best, *self.threads.run(decode_some, shares))
        self.budget.meter.evaluations += len(berths)
        return Population(berths, openings, scores)

    def _reinsert(self, parents: Population, offspring: Population, penalty: float) -> Population:
        """Both generations without duplicates: the elite, and others by the roulette wheel."""
        both = Population(*(np.concatenate(pair) for pair in zip(parents, offspring, strict=True)))
        genes = np.hstack([both.berths, both.openings])
        both = both.pick(np.array(list({row.tobytes(): n for n, row in enumerate(genes)}.values())))
        if len(both.scores) <= POPULATION:
            return both
        ranked = np.argsort(_costs(both, penalty), kind="stable")
        elite, rest = np.split(ranked, [round(ELITE_SHARE * POPULATION)])
        lucky = self._roulette(both.pick(rest), penalty, POPULATION - len(elite), again=False)
        return both.pick(np.concatenate([elite, rest[lucky]]))


def _costs(population: Population, penalty: float) -> Floats:
    breach, objective = population.scores[:, 0], population.scores[:, 1]
    return objective + penalty * breach
