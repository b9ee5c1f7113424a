"""Finding plans of nearly the best objective that stand up better to random weeks.

The search's own moves take a few random steps, never above a ceiling on the objective. The plan
that they reach is kept if its ships do better in a fixed set of weeks. Trucks are as planned here:
following them would take a hundred times as long.
"""

import math
from typing import NamedTuple

import numpy as np

from planner.pricing.tables import Tables
from planner.search import cooling
from planner.search.budget import Budget
from planner.search.chance import Dice, new_dice
from planner.search.ranking import EQUAL, Candidate, scale_of
from planner.search.threads import Scratch, Threads
from planner.search.walking import evenly, walk
from planner.studies.stress.draws import Ships
from planner.studies.stress.outcome import LateShips
from planner.studies.stress.quay import Sailing

# A walk has between this many trials, and this many for each call.
SHORTEST_WALK, LONGEST_WALK_PER_CALL = 8, 30
# Each line takes this many walks between two looks at the budget. One counts as so many trials.
WALKS, EVALUATIONS_A_WALK = 8, 1000
# The climb ends after this many walks for each call have found nothing better.
PATIENCE_PER_CALL = 10
# In vessel hours. No ship is moved, no load split and no crane added for next to nothing.
MOVE_PRICE, EXCESS_PRICE = 0.02, 0.002
# Truck waiting may grow by this share, or this many hours, even where the objective ignores it.
MORE_WAITING, MORE_WAITING_H = 0.05, 1.0


class Line(NamedTuple):
    """Ever better plans, each with its cost."""

    steps: list[tuple[float, Candidate]]
    dice: Dice
    random: np.random.Generator


class Climb:
    def __init__(
        self, tables: Tables, best: Candidate, ceiling: float, ships: Ships, late_ships: LateShips
    ) -> None:
        self._tables, self._best, self._ships, self._late_ships = tables, best, ships, late_ships
        self._most_waiting = (1 + MORE_WAITING) * best.score.truck_wait_hours + MORE_WAITING_H
        calls, scale = tables.calls, scale_of(best)
        self._not_before = np.where(calls["release"] > calls["eta"], calls["release"], -np.inf)
        self._recipe = cooling.founding(tables, scale)(1, best.score)._replace(
            temperature=0.005 * scale,
            truck_weight=0.002 * best.score.objective / self._most_waiting,
            excess_weight=0.02,
            penalty=1e6 * scale,
            ceiling=ceiling,
        )
        self.tried = 1

    def run(self, threads: Threads, seed: int, budget: Budget) -> list[Candidate]:
        """Where the lines ended, the best first, and then where they were half way."""
        first = (self._cost(self._best), self._best)
        randoms = np.random.default_rng([seed, 3]).spawn(threads.count)
        lines = [Line([first], new_dice(random), random) for random in randoms]
        idle = 0
        while budget.progress < 1 and idle < PATIENCE_PER_CALL * len(self._best.choices):
            before = sum(len(line.steps) for line in lines)
            self.tried += sum(threads.run(self._walk, lines))
            budget.meter.evaluations += len(lines) * WALKS * EVALUATIONS_A_WALK
            idle = idle + WALKS if sum(len(line.steps) for line in lines) == before else 0
        ends = [line.steps[-1] for line in lines if len(line.steps) > 1]
        halves = [line.steps[len(line.steps) // 2] for line in lines if len(line.steps) > 2]
        return [plan for _, plan in (*sorted(ends, key=lambda step: step[0]), *halves)]

    def _walk(self, scratch: Scratch, line: Line) -> int:
        """Gives the number of plans that were tried in the weeks."""
        tried, longest = 0, LONGEST_WALK_PER_CALL * min(len(self._best.choices), 60)
        for _ in range(WALKS):
            least, start = line.steps[-1]
            trials = int(SHORTEST_WALK * (longest / SHORTEST_WALK) ** line.random.random())
            recipe = self._recipe._replace(
                temperature=self._recipe.temperature * math.exp(line.random.uniform(-2, 2))
            )
            stint = evenly(self._tables, trials)
            found = walk(self._tables, scratch, recipe, stint, line.dice, start.choices).last
            if self._is_allowed(found) and found.choices.tobytes() != start.choices.tobytes():
                tried += 1
                if (cost := self._cost(found)) < least - EQUAL:
                    line.steps.append((cost, found))
        return tried

    def _is_allowed(self, plan: Candidate) -> bool:
        score = plan.score
        within = score.objective <= self._recipe.ceiling
        return within and not score.breach and score.truck_wait_hours <= self._most_waiting

    def _cost(self, plan: Candidate) -> float:
        """The objective, with the weeks' mean in place of the planned vessel hours."""
        sailing = Sailing(self._tables, plan.choices, self._not_before)
        departures = sailing.sail(self._ships, sailing.cargo_ready, self._late_ships).departures
        hours = (departures - self._ships.arrivals).mean(axis=0) @ self._tables.calls["priority"]
        place = ["berth", "position"]
        moved = np.count_nonzero(plan.choices[place] != self._best.choices[place])
        fuss = MOVE_PRICE * moved + EXCESS_PRICE * plan.score.excess
        return float(plan.score.objective - plan.score.vessel_hours + hours + fuss)
