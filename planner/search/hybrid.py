"""The hybrid genetic algorithm: a small population, improved by annealing as it cools.

Each generation every member does a stint of local search, on whichever thread is free. Then the
worst make way for children of the better ones. Survivors soon share their ancestors, so their
berths mean the same, and a child can take a stretch of time from each parent.
"""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from planner.pricing.price import Score
from planner.pricing.tables import Records, Tables
from planner.search.anneal import Recipe, anneal, search_cost
from planner.search.budget import Budget
from planner.search.chance import Dice, new_dice
from planner.search.crossover import cross
from planner.search.ranking import Candidate, best_of
from planner.search.threads import Scratch, Threads

GENERATIONS = 40
# Members go their own ways for this many generations, before any is replaced.
UNSELECTED = 8
CULLED, CROSSED = 0.25, 0.5
# There are as many members as can each have this many trials, within these limits.
TRIALS_PER_CALL, MOST_MEMBERS = 80_000, 32
# Trials of one member between two looks at the clock and the Stop button.
LONGEST_STINT = 50_000
# A timed stint is cut into this many pieces, if each is then worth loading the plan for.
PIECES, LEAST_PIECE_PER_CALL = 20, 20
# When waiting is cut in rounds: the first one's trials, and the gain that is not worth another.
FIRST_ROUND_PER_CALL, NO_GAIN = 500, 2e-4
# A breach is given up only after a round this long has not lessened it.
HOPELESS_PER_CALL = 4000

# Given the progress from 0 to 1, and the score of a typical member.
Cooling = Callable[[float, Score], Recipe]
Tell = Callable[[Candidate], None]


@dataclass
class Member:
    choices: Records
    score: Score
    dice: Dice


class HybridSearch:
    def __init__(self, tables: Tables, threads: Threads, random: np.random.Generator) -> None:
        self.tables, self.threads, self.random = tables, threads, random
        self.per_second = 100_000.0
        self.urging = 1.5
        """How fast the price of a breach rises while no member is feasible."""

    def run(
        self,
        starts: Sequence[Candidate],
        cooling: Cooling,
        budget: Budget,
        tell: Tell,
        good_enough: float = -math.inf,
    ) -> Candidate:
        """The best plan seen, `starts` included. A feasible objective of `good_enough` ends it."""
        trucks_first = cooling(0, starts[0].score).trucks_first
        best = best_of(*starts, trucks_first=trucks_first)
        members = self._population([best, *(one for one in starts if one is not best)], 1)
        generation, urgency = 0, 1.0
        self.cheapest = best
        """Where the search ended, with breaches at their price. It need not be the best seen."""
        while (progress := budget.progress) < 1:
            if not best.score.breach and best.score.objective <= good_enough:
                break
            recipe = cooling(progress, members[0].score)
            recipe = recipe._replace(penalty=recipe.penalty * urgency)
            if progress * GENERATIONS >= generation:
                if generation == 1:  # By now the speed is known.
                    members = self._population(members, self._rounds(budget))
                elif generation > UNSELECTED:
                    self._breed(members, recipe)
                if progress > 0.5:
                    lost = all(member.score.breach for member in members)
                    urgency = urgency * self.urging if lost else max(1.0, urgency / 1.2)
                generation += 1
            until_next = max(generation - progress * GENERATIONS, 0.2) / GENERATIONS
            found = self._improve(members, recipe, budget, min(1.0, until_next / (1 - progress)))
            best = best_of(best, *found, trucks_first=trucks_first)
            tell(best)
            last = min(members, key=lambda member: search_cost(recipe, member.score))
            self.cheapest = Candidate(last.choices, last.score)
        return best

    def run_while_waiting_falls(
        self, start: Candidate, cooling: Callable[[Score], Cooling], budget: Budget, tell: Tell
    ) -> Candidate:
        """Ever longer runs, each from the last one's best, until one gains next to nothing."""
        best, evaluations = start, FIRST_ROUND_PER_CALL * len(start.choices)
        hopeless = HOPELESS_PER_CALL * len(start.choices)
        while budget.progress < 1:
            # If the next round would be cut short, this one may as well have all that is left.
            last = budget.affordable(self.per_second) < 2 * evaluations
            part = budget.part(1, math.inf if last else evaluations)
            before, best = best.score, self.run([best], cooling(best.score), part, tell)
            gain = before.truck_wait_hours - best.score.truck_wait_hours
            settled = not before.breach and gain <= NO_GAIN * before.truck_wait_hours
            if settled or (best.score.breach >= before.breach > 0 and evaluations > hopeless):
                break
            evaluations *= 3
        return best

    def _population(self, founders: Sequence[Candidate | Member], rounds: int) -> list[Member]:
        """Copies of the founders, as many as keep every thread busy for `rounds` stints."""
        chosen = (founders[number % len(founders)] for number in range(rounds * self.threads.count))
        return [Member(one.choices.copy(), one.score, new_dice(self.random)) for one in chosen]

    def _rounds(self, budget: Budget) -> int:
        members = budget.affordable(self.per_second) / (TRIALS_PER_CALL * len(self.tables.calls))
        return max(1, min(int(members), MOST_MEMBERS) // self.threads.count)

    def _improve(
        self, members: list[Member], recipe: Recipe, budget: Budget, share: float
    ) -> list[Candidate]:
        """Spend up to this share of the budget on local search. Gives the best of each piece."""
        wanted = max(1.0, share * budget.affordable(self.per_second) / len(members))
        trials = math.ceil(wanted / math.ceil(wanted / LONGEST_STINT))

        # Against the clock, members get equal time and not equal trials, or threads would wait for
        # the slowest. They work in pieces until it is up.
        timed = budget.seconds < math.inf
        piece = min(trials, max(trials // PIECES, LEAST_PIECE_PER_CALL * len(self.tables.calls)))
        piece = piece if timed else trials
        seconds = timed * (trials - piece / 2) * self.threads.count / self.per_second

        def stint(scratch: Scratch, member: Member) -> list[Candidate]:
            found: list[Candidate] = []
            ends = time.monotonic() + seconds
            while not found or (piece < trials and time.monotonic() < ends):
                choices, best = member.choices, np.empty_like(member.choices)
                member.score, score = anneal(
                    self.tables,
                    scratch.state,
                    recipe,
                    member.dice,
                    scratch.spare,
                    piece,
                    choices,
                    best,
                )
                found.append(Candidate(best, score))
            return found

        began = time.monotonic()
        found = [best for bests in self.threads.run(stint, members) for best in bests]
        self.per_second = piece * len(found) / max(time.monotonic() - began, 1e-4)
        budget.meter.evaluations += piece * len(found)
        return found

    def _breed(self, members: list[Member], recipe: Recipe) -> None:
        members.sort(key=lambda member: search_cost(recipe, member.score))
        culled = int(CULLED * len(members) + self.random.random())
        fit = members[: max(1, len(members) - culled)]
        for loser in members[len(fit) :]:
            mother, father = (fit[int(len(fit) * draw**2)] for draw in self.random.random(2))
            if self.random.random() < CROSSED:
                loser.choices = cross(mother.choices, father.choices, self.random)
            else:
                loser.choices = mother.choices.copy()
