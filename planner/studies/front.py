"""The plans that no other beats on both vessel hours and truck waiting."""

from collections.abc import Iterable, Sequence

from planner.model.plan import Plan
from planner.model.terminal import Costs
from planner.studies.figures import EQUAL, bill

# A plan that saves the trucks less than this share, or these hours, is no real alternative.
LEAST_SAVING, LEAST_SAVING_H = 0.002, 0.01
# Nor is one this near to the last on both counts: a share of truck hours, and vessel hours.
TWIN_SAVING, TWIN_VESSEL_H = 0.02, 0.1


def non_dominated(plans: Iterable[Plan]) -> list[Plan]:
    """The feasible ones, from the best for ships to the best for trucks."""
    front: list[Plan] = []
    feasible = [plan for plan in plans if plan.feasible]
    for plan in sorted(feasible, key=lambda plan: (plan.vessel_hours, plan.truck_wait_hours)):
        if front:
            before = front[-1]
            saving = before.truck_wait_hours - plan.truck_wait_hours
            cost_h = plan.vessel_hours - before.vessel_hours
            least = TWIN_SAVING if cost_h < TWIN_VESSEL_H else LEAST_SAVING
            if saving > 0 and cost_h <= EQUAL:
                front.pop()
            elif saving < max(least * before.truck_wait_hours, LEAST_SAVING_H):
                continue
        front.append(plan)
    return front


def nearest_plan(plans: Iterable[Plan]) -> Plan | None:
    """The one to show when none is feasible."""
    return min(plans, key=lambda plan: (len(plan.problems), plan.objective), default=None)


def cheapest_point(front: Sequence[Plan], costs: Costs) -> int | None:
    """Its place in `front`, if the terminal states costs."""
    totals = [cost.total for plan in front if (cost := bill(plan, costs))]
    return totals.index(min(totals)) if totals else None


def tradeoff_conclusion(front: Sequence[Plan], costs: Costs) -> str:
    if not front:
        return "No feasible plan was found, so there is nothing to trade."
    if len(front) == 1:
        return (
            "There is nothing to trade. The best plan found for ships "
            f"({front[0].vessel_hours:,.1f} vessel hours) is also the best for trucks "
            f"({front[0].truck_wait_hours:,.0f} hours of waiting)."
        )
    first, place = front[0], cheapest_point(front, costs)
    for_trucks = f"Plan {len(front)}, the best for trucks, saves {_trade(first, front[-1])}."
    if place == 0:
        return f"The best plan for ships is also the cheapest. {for_trucks}"
    if place is None:
        return for_trucks
    dearer, cheaper = bill(first, costs), bill(front[place], costs)
    assert dearer and cheaper
    saved = f"{dearer.total - cheaper.total:,.0f} {costs.currency or ''}".strip()
    return (
        f"Plan {place + 1} costs {saved} less than the best plan for ships. It saves "
        f"{_trade(first, front[place])}."
    )


def _trade(first: Plan, other: Plan) -> str:
    saved = first.truck_wait_hours - other.truck_wait_hours
    return (
        f"{saved:,.{0 if saved >= 10 else 1}f} truck hours ({saved / first.truck_wait_hours:.0%}) "
        f"for {other.vessel_hours - first.vessel_hours:,.1f} more vessel hours"
    )
