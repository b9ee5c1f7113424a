"""Putting several plans through the same random weeks, as many as there is time for.

A week of trucks takes far longer than a week of ships, and varies less. So each week of trucks
serves a batch of ships' weeks. The batches are independent, and their means give the margins.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from planner.model.plan import Plan, PlannedCall
from planner.model.problem import Problem
from planner.pricing.gate.pattern import window_shares
from planner.pricing.tables import Floats
from planner.pricing.tabulate import tabulate
from planner.studies.expected.figures import Estimate
from planner.studies.stress.draws import Ships, draw_ships
from planner.studies.stress.gate import GateWeek
from planner.studies.stress.outcome import Upsets
from planner.studies.stress.quay import sailing_of
from planner.studies.stress.simulate import gate_of, trucks_followed

LEAST_BATCHES, MOST_BATCHES, LARGEST_BATCH = 4, 200, 64
# For one plan. Beyond this the batches shrink.
CALL_WEEKS = 60_000
# So many trucks take a few hundredths of a second, and are followed even when the time is up.
ALWAYS_AFFORDED_TRUCKS = 500_000
# A cautious speed, by which weeks that cannot be finished in time are not begun.
TRUCKS_A_SECOND = 2_000_000


class Tried(NamedTuple):
    """One plan's means, by batch. Hours of ships are weighted by priority."""

    plan: Plan
    weeks: int
    by_call: Floats
    truck_hours: Floats
    without_trucks: float
    """Its mean vessel hours if no ship ever waited for a truck."""

    @property
    def vessel_hours(self) -> Floats:
        hours: Floats = self.by_call.sum(axis=1)
        return hours


def affordable(problem: Problem, plans: Sequence[Plan], seconds: float) -> bool:
    trucks = (
        LEAST_BATCHES * (1 + problem.repeating) * sum(trucks_followed(problem, p) for p in plans)
    )
    return trucks <= ALWAYS_AFFORDED_TRUCKS + TRUCKS_A_SECOND * min(seconds, 10)


class Bench:
    """What all the plans of one problem share. With other weeks' bookings it is slow to make."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.tables = problem, tabulate(problem)
        self._shares_of = cache(partial(window_shares, problem))

    def try_plans(
        self, plans: Sequence[Plan], upsets: Upsets, goes_on: Callable[[int], bool]
    ) -> list[Tried]:
        """After the least number of batches, `goes_on` is asked with the number done."""
        gates = [gate_of(self.problem, plan, upsets.seed, self._shares_of)[0] for plan in plans]
        batches: list[list[GateWeek]] = []
        while (done := len(batches)) < LEAST_BATCHES or (done < MOST_BATCHES and goes_on(done)):
            batches.append([gate.run(done + 1) for gate in gates])
        size = min(max(CALL_WEEKS // (done * len(self.problem.calls)), 1), LARGEST_BATCH)
        ships = draw_ships(self.problem, upsets, done * size)
        return [
            self._tried(plan, upsets, ships, weeks)
            for plan, weeks in zip(plans, zip(*batches, strict=True), strict=True)
        ]

    def _tried(
        self, plan: Plan, upsets: Upsets, ships: Ships, gate_weeks: Sequence[GateWeek]
    ) -> Tried:
        weeks, batches = len(ships.arrivals), len(gate_weeks)
        freed = plan.model_copy(update={"calls": tuple(map(_free, plan.calls))})
        sailing = sailing_of(self.problem, freed, self.tables)
        priorities = self.tables.calls["priority"]

        def hours(through: Floats) -> Floats:
            departures = sailing.sail(ships, through, upsets.late_ships).departures
            weighted: Floats = (departures - ships.arrivals) * priorities
            return weighted

        through = np.repeat([week.through for week in gate_weeks], weeks // batches, axis=0)
        return Tried(
            plan,
            weeks,
            by_call=hours(through).reshape(batches, -1, len(priorities)).mean(axis=1),
            truck_hours=np.array([week.waiting_h for week in gate_weeks]),
            without_trucks=float(hours(np.array(-np.inf)).sum()) / weeks,
        )


def estimate(by_batch: Floats) -> Estimate:
    count = len(by_batch)
    margin = stdtrit(count - 1, 0.975) * by_batch.std(ddof=1) / np.sqrt(count)
    return Estimate(mean=round(float(by_batch.mean()), 3), margin=round(float(margin), 3))


def _free(call: PlannedCall) -> PlannedCall:
    """A file that berths a ship at her ETA would also berth her early, as the other plans do."""
    on_arrival = call.not_before and call.not_before <= call.eta and not call.phase
    return call.model_copy(update={"not_before": None}) if on_arrival else call
