"""Where a ship could lie if she berthed at another time."""

from collections.abc import Collection
from typing import NamedTuple

from planner.model.berth import Berth, overlap
from planner.model.plan import Plan, PlannedCall, berth_orders
from planner.model.problem import Problem
from planner.pricing.quay.limits import length_of, refusal


class Place(NamedTuple):
    """As an `Edit` takes them."""

    berth: str
    turn: int | None
    position_m: float | None


def freest_places(
    problem: Problem, plan: Plan, call: PlannedCall, berthing: float, berthed: Collection[str]
) -> list[Place]:
    """By the hours that other ships lie there during her stay. Among equals her own is first."""
    hour, rules, orders = problem.hour, problem.terminal.rules, berth_orders(plan.calls)
    ship = problem.calls[problem.keys.index(call.key)]
    ends, length_m = (
        berthing + hour(call.departure) - hour(call.work_starts),
        length_of(ship, rules),
    )

    def shared_h(one: PlannedCall) -> float:
        return max(0, min(ends, hour(one.departure)) - max(berthing, hour(one.work_starts)))

    def is_in_the_way(one: PlannedCall, position_m: float | None) -> bool:
        if position_m is None or one.hull_m is None:
            return True
        return overlap(position_m, position_m + length_m, *one.hull_m)

    def positions(berth: Berth, near: list[PlannedCall]) -> list[float | None]:
        if not berth.length_m:
            return [None]
        own = [call.position_m] if berth.name == call.berth else []
        gap_m, hulls = rules.clearance_m, [one.hull_m for one in near if one.hull_m]
        beside = [at for low, high in hulls for at in (low - gap_m - length_m, high + gap_m)]
        return list(dict.fromkeys([*own, 0.0, berth.length_m - length_m, *beside]))

    found = []
    for berth in problem.terminal.berths:
        others = [one for one in orders[berth.name] if one != call]
        near = [one for one in others if shared_h(one)]
        ahead = [hour(one.planned_berthing) <= berthing or one.key in berthed for one in others]
        turn = max((number for number, is_so in enumerate(ahead, 1) if is_so), default=0)
        for position_m in positions(berth, near):
            if not refusal(ship, berth, rules, position_m):
                taken_h = sum(shared_h(one) for one in near if is_in_the_way(one, position_m))
                moves = (berth.name, position_m) != (call.berth, call.position_m)
                found.append(((taken_h, moves), Place(berth.name, turn, position_m)))
    return [place for _, place in sorted(found, key=lambda pair: pair[0])]
