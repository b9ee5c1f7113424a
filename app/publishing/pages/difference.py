"""What one edit did to a plan."""

from typing import NamedTuple

from app.charts.timeline import hours_between
from planner import Plan
from planner.model import PlannedCall, window_of


class Effect(NamedTuple):
    call: PlannedCall
    later_h: float
    """Of its departure."""
    window_changed: bool


class Difference(NamedTuple):
    vessel_hours: float
    truck_wait_hours: float
    long_wait_cost: float
    effects: list[Effect]
    """The greatest first."""


def difference(before: Plan, after: Plan) -> Difference:
    was = {call.key: call for call in before.calls}
    effects = [
        Effect(
            call,
            later_h=hours_between(was[call.key].departure, call.departure),
            window_changed=window_of(call) != window_of(was[call.key]),
        )
        for call in after.calls
    ]
    felt = (effect for effect in effects if effect.later_h or effect.window_changed)
    return Difference(
        vessel_hours=after.vessel_hours - before.vessel_hours,
        truck_wait_hours=after.truck_wait_hours - before.truck_wait_hours,
        long_wait_cost=after.long_wait_cost - before.long_wait_cost,
        effects=sorted(felt, key=lambda effect: -abs(effect.later_h)),
    )
