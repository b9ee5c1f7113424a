"""Other weeks' trucks and stock, worked out once for all the plans of a board."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from planner import Plan
from planner.explain import TruckWaits, booked_arrivals, booked_teu, truck_waits
from planner.model import Problem, Profile


@dataclass(frozen=True)
class OtherWeeks:
    problem: Problem
    plans: Sequence[Plan]

    def trucks_beside(self, plan: Plan) -> list[float]:
        """For each hour of the plan's profile: other weeks' exports, and those that bring none."""
        both = zip_longest(self._trucks[self._hours_of(plan)], plan.profile.other_trucks)
        return [booked + (others or 0) for booked, others in both]

    def waits(self, plan: Plan) -> TruckWaits:
        """Of the plan's own drivers, to whom all the rest are other trucks."""
        profile = plan.profile.model_copy(update={"other_trucks": tuple(self.trucks_beside(plan))})
        return truck_waits(plan.model_copy(update={"profile": profile}))

    def teu(self, plan: Plan) -> dict[str, list[float]]:
        """By zone, for each hour of the plan's profile."""
        return {zone: held[self._hours_of(plan)] for zone, held in self._teu.items()}

    @cached_property
    def _trucks(self) -> list[float]:
        return booked_arrivals(self.problem, self._all_hours)

    @cached_property
    def _teu(self) -> dict[str, list[float]]:
        return booked_teu(self.problem, self._all_hours)

    @cached_property
    def _all_hours(self) -> Profile:
        """An empty profile that spans those of all the plans."""
        profiles = [plan.profile for plan in self.plans]
        first = min(one.first_hour for one in profiles)
        zeros = (0,) * (max(one.first_hour + len(one.lanes) for one in profiles) - first)
        return Profile(
            first_hour=first, lanes=zeros, capacity=zeros, arrivals=zeros, queue=zeros, yard_teu={}
        )

    def _hours_of(self, plan: Plan) -> slice:
        skipped = plan.profile.first_hour - self._all_hours.first_hour
        return slice(skipped, skipped + len(plan.profile.lanes))
