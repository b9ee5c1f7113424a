"""Annealing whole plans: a few walks side by side, all at one falling temperature."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planner.pricing.price import Score
from planner.pricing.tables import Records, Tables
from planner.search.anneal import Recipe, Stint, anneal, search_cost
from planner.search.budget import Budget
from planner.search.chance import Dice, new_dice
from planner.search.ranking import Candidate, best_of, between
from planner.search.threads import Scratch, Threads

# The temperature falls in steps: as many as can each have this many trials, within these limits.
STEP_PER_CALL, FEWEST_STEPS, MOST_STEPS = 100, 8, 40
# The part of the cooling in which walks are dropped, by a constant factor at each step.
NARROWING = (0.1, 0.85)
# Trials of one thread between two looks at the clock and the Stop button.
LONGEST_STINT = 50_000
# A timed stint is cut into this many pieces, if each is then worth its overhead.
PIECES, LEAST_PIECE_PER_CALL = 20, 5
# How the price of a breach changes at each step, while no walk is feasible and once one is.
URGING, EASING = 1.5, 1 / 1.2
# When waiting is cut in rounds: the first one's trials, and the gain that is not worth another.
FIRST_ROUND_PER_CALL, NO_GAIN = 500, 2e-4
# A breach is given up only after a round this long has not lessened it.
HOPELESS_PER_CALL = 4000

# Given the progress from 0 to 1, and the score of a typical plan.
Cooling = Callable[[float, Score], Recipe]
Tell = Callable[[Candidate], None]


class Walked(NamedTuple):
    last: Candidate
    best: Candidate


def evenly(tables: Tables, trials: int) -> Stint:
    """Over all calls, at one temperature."""
    return Stint(trials, np.arange(len(tables.calls)), len(tables.calls))


def walk(
    tables: Tables, scratch: Scratch, recipe: Recipe, stint: Stint, dice: Dice, start: Records
) -> Walked:
    last, best = start.copy(), start.copy()
    scores = anneal(tables, scratch.state, recipe, stint, dice, scratch.spare, last, best)
    return Walked(Candidate(last, scores[0]), Candidate(best, scores[1]))


@dataclass
class _Walker:
    walked: Walked
    dice: Dice

    def cost(self, recipe: Recipe) -> float:
        return search_cost(recipe, self.walked.last.score, recipe.penalty)


class Walkers:
    def __init__(self, tables: Tables, threads: Threads, random: np.random.Generator) -> None:
        self.tables, self.threads, self.random = tables, threads, random
        self.per_second = 100_000.0

    def run(
        self,
        start: Candidate,
        cooling: Cooling,
        budget: Budget,
        tell: Tell,
        good_enough: float = -math.inf,
    ) -> Candidate:
        """The best plan that a walk on each thread sees, `start` included."""
        return self.run_each([start] * self.threads.count, cooling, budget, tell, good_enough)[0]

    def run_each(
        self,
        starts: Sequence[Candidate],
        cooling: Cooling,
        budget: Budget,
        tell: Tell,
        good_enough: float = -math.inf,
        survivors: int | None = None,
    ) -> list[Candidate]:
        """Walk from each start. Gives the best plan seen, and then where each walk ended.

        A feasible objective of `good_enough` ends them all. With `survivors`, the walks that lag
        are dropped on the way until so many are left.
        """
        trucks_first = cooling(0, starts[0].score).trucks_first
        walkers = [_Walker(Walked(start, start), new_dice(self.random)) for start in starts]
        best, urgency, urged = best_of(*starts, trucks_first=trucks_first), 1.0, 0.5
        while (progress := budget.progress) < 1 and not best.meets(good_enough):
            recipe = cooling(progress, walkers[0].walked.last.score)
            if survivors:
                narrowed = np.interp(progress, NARROWING, (0, 1))
                count = self.threads.filled(between(len(starts), survivors, narrowed))
                walkers.sort(key=lambda one: one.cost(recipe))
                del walkers[count:]
            each = budget.affordable(self.per_second) / (1 - progress) / len(walkers)
            steps = each / (STEP_PER_CALL * len(self.tables.calls))
            step = 1 / min(max(steps, FEWEST_STEPS), MOST_STEPS)
            if progress >= urged:
                lost = all(one.walked.last.score.breach for one in walkers)
                urgency, urged = max(1.0, urgency * (URGING if lost else EASING)), urged + step
            recipe = cooling(min(1.0, progress + step / 2), walkers[0].walked.last.score)
            recipe = recipe._replace(penalty=recipe.penalty * urgency)
            wanted = each * min(step, 1 - progress)
            self._step(walkers, recipe, budget, max(1.0, wanted))
            best = best_of(best, *(one.walked.best for one in walkers), trucks_first=trucks_first)
            tell(best)
        return [best, *(one.walked.last for one in walkers)]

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
            before, best = best.score, self.run(best, cooling(best.score), part, tell)
            gain = before.truck_wait_hours - best.score.truck_wait_hours
            settled = not before.breach and gain <= NO_GAIN * before.truck_wait_hours
            if settled or (best.score.breach >= before.breach > 0 and evaluations > hopeless):
                break
            evaluations *= 3
        return best

    def _step(self, walkers: list[_Walker], recipe: Recipe, budget: Budget, wanted: float) -> None:
        """Each walker makes about `wanted` trials, or fewer if Stop would have to wait too long."""
        turns = math.ceil(len(walkers) / self.threads.count)
        trials = math.ceil(wanted / math.ceil(wanted * turns / LONGEST_STINT))

        # Against the clock, walkers get equal time and not equal trials, or threads would wait for
        # the slowest. They work in pieces until it is up.
        timed = budget.seconds < math.inf and turns < 4
        piece = min(trials, max(trials // PIECES, LEAST_PIECE_PER_CALL * len(self.tables.calls)))
        stint = evenly(self.tables, piece if timed else trials)
        seconds = (trials - piece / 2) * self.threads.count / self.per_second

        def go_on(scratch: Scratch, walker: _Walker) -> int:
            done, ends = 0, time.monotonic() + seconds
            while not done or (stint.trials < trials and time.monotonic() < ends):
                last, best = walker.walked
                again = stint._replace(resumes=done > 0)
                last, found = walk(self.tables, scratch, recipe, again, walker.dice, last.choices)
                walker.walked = Walked(last, best_of(best, found, trucks_first=recipe.trucks_first))
                done += stint.trials
            return done

        began = time.monotonic()
        done = sum(self.threads.run(go_on, walkers))
        self.per_second = done / max(time.monotonic() - began, 1e-4)
        budget.meter.evaluations += done
