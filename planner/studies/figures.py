"""A plan's headline figures, and what it costs."""

from typing import Self

from planner.model.fields import Frozen
from planner.model.plan import Breakdown, Plan, Verdict
from planner.model.terminal import Costs
from planner.pricing.yard.stock import planned_holds

# The model's own tolerance between equal objectives.
EQUAL = 1e-6


class Figures(Frozen):
    feasible: bool
    verdict: Verdict
    vessel_hours: float
    truck_wait_hours: float
    objective: float
    breakdown: Breakdown
    long_wait_cost: float = 0

    @classmethod
    def of(cls, plan: Plan) -> Self:
        return cls.model_validate(plan, from_attributes=True)

    @property
    def rank(self) -> tuple[bool, float, float]:
        """Lower is better, as in the model."""
        return not self.feasible, round(self.objective / EQUAL), self.truck_wait_hours


class Bill(Frozen):
    """In the terminal's currency. A rate that the terminal does not state counts as 0."""

    vessels: float
    trucks: float
    yard: float
    total: float


def teu_days(plan: Plan) -> float:
    """The yard that a plan books."""
    if plan.teu_days is not None:
        return plan.teu_days
    return round(
        sum(one.teu * max(0, one.leaves - one.opens) for _, one in planned_holds(plan)) / 24, 3
    )


def bill(plan: Plan, costs: Costs) -> Bill | None:
    if not costs.stated:
        return None
    vessels = round(plan.vessel_hours * (costs.vessel_hour or 0), 2)
    trucks = round(plan.truck_wait_hours * (costs.truck_hour or 0), 2)
    yard = round(teu_days(plan) * (costs.teu_day or 0), 2)
    return Bill(vessels=vessels, trucks=trucks, yard=yard, total=round(vessels + trucks + yard, 2))
