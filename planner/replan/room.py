"""A problem whose stand-ins have given way as far as they must."""

from collections.abc import Mapping
from dataclasses import dataclass

from planner.model.plan import Mode, Plan
from planner.model.problem import Problem
from planner.model.settings import Search


@dataclass(frozen=True)
class Room:
    """The problem to plan, and the search that is left for it."""

    problem: Problem
    search: Search
    found: Plan | None = None
    """A feasible plan for it, if a trial found one."""
    evaluations: int = 0

    def settled(self, plans: Mapping[Mode, Plan]) -> dict[Mode, Plan]:
        """The real search's plans, with the trials counted. It cannot lose the feasible plan."""
        plans, ours = dict(plans), plans.get("integrated")
        if ours and self.found and not ours.feasible:
            plans["integrated"] = self.found.model_copy(update={"evaluations": ours.evaluations})
        return {
            mode: plan.model_copy(update={"evaluations": self.evaluations + plan.evaluations})
            for mode, plan in plans.items()
        }
