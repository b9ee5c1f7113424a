"""Annealing whole plans: a few walks side by side, all at one falling temperature."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planner.pricing.price import Score
from planner.pricing.tables import Records, Tables
from planner.search.anneal import Recipe, Stint, anneal
from planner.search.budget import Budget
from planner.search.chance import Dice, new_dice
from planner.search.ranking import Candidate, best_of
from planner.search.threads import Scratch, Threads

# The temperature falls in steps: as many as can each have this many trials, within these limits.
STEP_PER_CALL, FEWEST_STEPS, MOST_STEPS = 100, 8, 60
# Until this far through the cooling, no walk is culled.
CULLING_FROM = 0.12
# Trials of one thread between two looks at the clock and the Stop button.
LONGEST_STINT = 50_000
# A timed stint is cut into this many pieces, if each is then worth its overhead.
PIECES, LEAST_PIECE_PER_CALL = 20, 5
# How the price of a breach changes at each step, while over this share of walks is infeasible,
# and otherwise.
LOST, URGING, EASING = 0.7, 1.5, 1 / 1.2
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
    mean_cost: float = 0.0


def evenly(tables: Tables, trials: int) -> Stint:
    """Over all calls, at one temperature."""
    return Stint(trials, np.arange(len(tables.calls)), len(tables.calls))


def walk(
    tables: Tables, scratch: Scratch, recipe: Recipe, stint: Stint, dice: Dice, start: Records
) -> Walked:
    last, best = start.copy(), start.copy()
    scores = anneal(tables, scratch.state, recipe, stint, dice, scratch.spare, last, best)
    return Walked(Candidate(last, scores[0]), Candidate(best, scores[1]), scores[2])


def cull(walks: Sequence[Walked], share: float, random: np.random.Generator) -> list[Walked]:
    """This share of the walks, those that lag, is replaced by copies: mostly of the leaders.

    They are ranked by their mean cost, because the cost of one hot plan is mostly chance.
    """
    staying = max(1, len(walks) - int(share * len(walks) + random.random()))
    kept = sorted(walks, key=lambda one: one.mean_cost)[:staying]
    return kept + [kept[int(random.random() ** 2 * staying)] for _ in walks[staying:]]


@dataclass
class _Walker:
    walked: Walked
    dice: Dice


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
        culling: float = 0.0,
    ) -> list[Candidate]:
        """Walk from each start. Gives the best plan seen, and then where each walk ended.

        A feasible objective of `good_enough` ends them all. After each step the share `culling` of
        the walks, those that lag, go on from copies of the leaders' plans.
        """
        trucks_first = cooling(0, starts[0].score).trucks_first
        walkers = [_Walker(Walked(start, start), new_dice(self.random)) for start in starts]
        best, urgency, urged = best_of(*starts, trucks_first=trucks_first), 1.0, 0.5
        while (progress := budget.progress) < 1 and not best.meets(good_enough):
            each = budget.affordable(self.per_second) / (1 - progress) / len(walkers)
            steps = each / (STEP_PER_CALL * len(self.tables.calls))
            step = 1 / min(max(steps, FEWEST_STEPS), MOST_STEPS)
            if progress >= urged:
                lost = np.mean([one.walked.last.score.breach > 0 for one in walkers]) > LOST
                urgency, urged = max(1.0, urgency * (URGING if lost else EASING)), urged + step
            recipe = cooling(min(1.0, progress + step / 2), walkers[0].walked.last.score)
            recipe = recipe._replace(penalty=recipe.penalty * urgency)
            wanted = each * min(step, 1 - progress)
            self._step(walkers, recipe, budget, max(1.0, wanted))
            best = best_of(best, *(one.walked.best for one in walkers), trucks_first=trucks_first)
            tell(best)
            if culling and CULLING_FROM < budget.progress < 1:
                # Stints are shorter than steps where Stop would have to wait too long.
                share = culling * min(1.0, (budget.progress - progress) / step)
                kept = cull([one.walked for one in walkers], share, self.random)
                for walker, walked in zip(walkers, kept, strict=True):
                    walker.walked = walked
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
            done, costs, ends = 0, 0.0, time.monotonic() + seconds
            while not done or (stint.trials < trials and time.monotonic() < ends):
                last, best, _ = walker.walked
                again = stint._replace(resumes=done > 0)
                walked = walk(self.tables, scratch, recipe, again, walker.dice, last.choices)
                done, costs = done + stint.trials, costs + stint.trials * walked.mean_cost
                best = best_of(best, walked.best, trucks_first=recipe.trucks_first)
                walker.walked = Walked(walked.last, best, costs / done)
            return done

        began = time.monotonic()
        done = sum(self.threads.run(go_on, walkers))
        self.per_second = done / max(time.monotonic() - began, 1e-4)
        budget.meter.evaluations += done
