"""The planner's own pins: their values in a plan, and those that stand in a rule's way."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import timedelta
from typing import NamedTuple

from planner.model.call import Call
from planner.model.parts import shares_of
from planner.model.pins import NO_PIN, Pin, names_of, pin_of
from planner.model.plan import (
    PINNABLE,
    Breach,
    Decision,
    Pinned,
    Plan,
    PlannedCall,
    Rule,
    berth_orders,
)
from planner.model.problem import Problem
from planner.pricing.quay.handling import most_cranes
from planner.replan.constraints import Constraints, Held
from planner.replan.places import all_placed_today

SECOND = timedelta(seconds=1)
# The decisions of a call in breach that bear on each rule.
BEARING: dict[Rule, tuple[Pinned, ...]] = {
    "berth": ("berth", "order"),
    "pin": ("order", "time"),
    "tide": PINNABLE,
    "latest_departure": PINNABLE,
    "yard": ("zone", "window"),
    "window": ("window",),
    "cutoff": ("window",),
}


class PinConflict(NamedTuple):
    breach: Breach
    pins: list[tuple[PlannedCall, tuple[Pinned, ...]]]


def all_of(plan: Plan) -> Held:
    """With all else pinned the times follow, so only one that was set by hand stays pinned."""
    return {
        call.key: tuple(name for name in pinnable(call) if name != "time" or name in call.pinned)
        for call in plan.calls
    }


def pinnable(call: PlannedCall) -> tuple[Pinned, ...]:
    has = {"zone": call.loads, "window": call.loads, "cranes": bool(call.cranes)}
    return tuple(name for name in PINNABLE if has.get(name, True))


def with_own_pins(
    constraints: Constraints, problem: Problem, decisions: Mapping[str, Decision], held: Held
) -> Constraints:
    """`constraints` with the `held` of `decisions`, which are in order of berthing, to start from.

    A pin lapses with its berth or zone, and a ship that has berthed lies where it lies.
    """
    berths = {berth.name for berth in problem.terminal.berths}
    zones = {zone.name for zone in problem.terminal.zones}
    loads = {key: call.load_teu for key, call in zip(problem.keys, problem.calls, strict=True)}
    decisions = all_placed_today(problem, decisions)
    ahead: dict[str | None, int] = defaultdict(int)
    for key in constraints.berthed:
        ahead[constraints.pins[key].berth] += 1
    by_hand = {}
    for key, decision in in_turn(decisions).items():
        movable = key not in constraints.berthed and decision.berth in berths
        applies = {
            "berth": movable,
            "order": movable,
            "zone": loads[key] and decision.zone and shares_of(decision).keys() <= zones,
            "window": loads[key],
            "cranes": movable and decision.cranes,
            "time": key not in constraints.berthed,
        }
        names = [name for name in held.get(key, ()) if applies[name]]
        if (pin := pin_of(decision, names, ahead[decision.berth])) != NO_PIN:
            by_hand[key] = pin
        ahead[decision.berth] += movable
    others = {key: one for key, one in constraints.earlier.items() if key not in decisions}
    return constraints.model_copy(update={"by_hand": by_hand, "earlier": decisions | others})


def in_turn(decisions: Mapping[str, Decision]) -> dict[str, Decision]:
    """At a quay a later call in the order may berth sooner. Without orders, they stay as given."""
    ordered = all(one.order for one in decisions.values())
    return dict(sorted(decisions.items(), key=lambda pair: pair[1].order or 0 if ordered else 0))


def pins_everything(problem: Problem) -> bool:
    terminal = problem.terminal

    def settled(pin: Pin, call: Call) -> bool:
        berth = next((one for one in terminal.berths if one.name == pin.berth), None)
        if berth is None or pin.place is None or (berth.is_quay and pin.position_m is None):
            return False
        cranes = pin.cranes or most_cranes(call, berth, terminal.rules) <= 1
        return bool(cranes and (not call.load_teu or (pin.zone and pin.window)))

    return all(
        settled(problem.pins.get(key, NO_PIN), call)
        for key, call in zip(problem.keys, problem.calls, strict=True)
    )


def pin_conflicts(
    plan: Plan, constraints: Constraints, held: Held, changeover_h: float = 0
) -> list[PinConflict]:
    """Each broken rule, with the pins that bear on it: the planner's, and frozen windows."""
    calls, orders = {call.key: call for call in plan.calls}, berth_orders(plan.calls)

    def pinned(call: PlannedCall, bearing: Collection[Pinned]) -> tuple[Pinned, ...]:
        names = {*held.get(call.key, ()), *names_of(constraints.pins.get(call.key, NO_PIN))}
        return tuple(name for name in PINNABLE if name in names and name in bearing)

    conflicts, slack = [], timedelta(hours=changeover_h) + SECOND
    for breach in plan.problems:
        concerned = [calls[key] for key in breach.calls]
        pins = [(call, pinned(call, BEARING.get(breach.rule, ()))) for call in concerned]
        if breach.rule == "latest_departure":
            for call in concerned:
                pins += [
                    (one, pinned(one, PINNABLE)) for one in _queue(orders[call.berth], call, slack)
                ]
        conflicts.append(PinConflict(breach, [(call, names) for call, names in pins if names]))
    return conflicts


def _queue(order: list[PlannedCall], call: PlannedCall, slack: timedelta) -> list[PlannedCall]:
    """The calls that `call` waits behind, and those that they wait behind."""
    queue = [call]
    for one in reversed(order[: order.index(call)]):
        ends = (one.departure, one.work_ends or one.departure)
        if any(-SECOND <= waits.work_starts - end <= slack for waits in queue for end in ends):
            queue.append(one)
    return queue[:0:-1]
