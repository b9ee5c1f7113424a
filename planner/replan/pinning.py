"""The planner's own pins: their values in a plan, and those that stand in a rule's way."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import timedelta
from typing import NamedTuple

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
from planner.replan.constraints import Constraints, Held

# The decisions of a call in breach that bear on each rule.
BEARING: dict[Rule, tuple[Pinned, ...]] = {
    "berth": ("berth", "order"),
    "pin": ("order",),
    "latest_departure": PINNABLE,
    "yard": ("zone", "window"),
    "window": ("window",),
    "cutoff": ("window",),
}


class PinConflict(NamedTuple):
    breach: Breach
    pins: list[tuple[PlannedCall, tuple[Pinned, ...]]]


def all_of(plan: Plan) -> Held:
    return {call.key: PINNABLE if call.loads else ("berth", "order") for call in plan.calls}


def with_own_pins(
    constraints: Constraints, problem: Problem, decisions: Mapping[str, Decision], held: Held
) -> Constraints:
    """`constraints` with the `held` of `decisions`, which are in order of berthing, to start from.

    A pin lapses with its berth or zone, and a ship that has berthed lies where it lies.
    """
    berths = {berth.name for berth in problem.terminal.berths}
    zones = {zone.name for zone in problem.terminal.zones}
    loads = {key: call.load_teu for key, call in zip(problem.keys, problem.calls, strict=True)}
    decisions = {key: one for key, one in decisions.items() if key in loads}
    ahead: dict[str | None, int] = defaultdict(int)
    for key in constraints.berthed:
        ahead[constraints.pins[key].berth] += 1
    by_hand = {}
    for key, decision in decisions.items():
        movable = key not in constraints.berthed and decision.berth in berths
        applies = {
            "berth": movable,
            "order": movable,
            "zone": loads[key] and decision.zone in zones,
            "window": loads[key],
        }
        names = [name for name in held.get(key, ()) if applies[name]]
        if (pin := pin_of(decision, names, ahead[decision.berth])) != NO_PIN:
            by_hand[key] = pin
        ahead[decision.berth] += movable
    others = {key: one for key, one in constraints.earlier.items() if key not in decisions}
    return constraints.model_copy(update={"by_hand": by_hand, "earlier": decisions | others})


def pins_everything(problem: Problem) -> bool:
    def settled(pin: Pin, load_teu: float) -> bool:
        return pin.place is not None and (not load_teu or bool(pin.zone and pin.window))

    return all(
        settled(problem.pins.get(key, NO_PIN), call.load_teu)
        for key, call in zip(problem.keys, problem.calls, strict=True)
    )


def pin_conflicts(plan: Plan, constraints: Constraints, held: Held) -> list[PinConflict]:
    """Each broken rule, with the pins that bear on it: the planner's, and frozen windows."""
    calls, orders = {call.key: call for call in plan.calls}, berth_orders(plan.calls)

    def pinned(call: PlannedCall, bearing: Collection[Pinned]) -> tuple[Pinned, ...]:
        names = {*held.get(call.key, ()), *names_of(constraints.pins.get(call.key, NO_PIN))}
        return tuple(name for name in PINNABLE if name in names and name in bearing)

    conflicts = []
    for breach in plan.problems:
        concerned = [calls[key] for key in breach.calls]
        pins = [(call, pinned(call, BEARING.get(breach.rule, ()))) for call in concerned]
        if breach.rule == "latest_departure":
            for call in concerned:
                pins += [(one, pinned(one, PINNABLE)) for one in _queue(orders[call.berth], call)]
        conflicts.append(PinConflict(breach, [(call, names) for call, names in pins if names]))
    return conflicts


def _queue(order: list[PlannedCall], call: PlannedCall) -> list[PlannedCall]:
    """The calls that `call` waits behind, back to the berth's last idle moment."""
    first = end = order.index(call)
    while first and order[first].work_starts - order[first - 1].departure <= timedelta(seconds=1):
        first -= 1
    return order[first:end]
