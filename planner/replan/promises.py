"""From an announced plan to the pins that keep its promises."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Annotated

from pydantic import Field

from planner.model.fields import NO_FLAG, Frozen, Moment
from planner.model.parts import shares_of, zones_of
from planner.model.pins import Pin, Promise
from planner.model.plan import Decision, window_of
from planner.model.problem import Problem
from planner.replan.berthed import berthed_calls
from planner.replan.constraints import Constraints
from planner.replan.places import all_placed_today

FREEZE_H = 48.0
MOVE_PRICE = 2.0

# In hours of either kind: up to "for ever".
Amount = Annotated[float, Field(ge=0, le=1e6), NO_FLAG]


class Keeping(Frozen):
    """How firmly announced windows are kept."""

    now: Moment
    freeze_hours: Amount = FREEZE_H
    move_price: Amount = MOVE_PRICE


def keep_promises(
    constraints: Constraints,
    problem: Problem,
    announced: Mapping[str, Decision],
    keeping: Keeping,
    *,
    others_too: bool = True,
) -> Constraints:
    """Add pins for the `announced` calls, and if `others_too` keep the rest out of the past."""
    terminal = problem.terminal
    now = terminal.local(keeping.now)
    zones = {zone.name for zone in terminal.zones}
    announced = all_placed_today(problem, announced)
    berthed = berthed_calls(problem, announced, now)
    pins = {}
    for key, call in zip(problem.keys, problem.calls, strict=True):
        decision = announced.get(key)
        if not (decision or others_too):
            continue
        pin = berthed.get(key) or Pin(
            not_before=now if call.eta < now else None, opens_from=now if call.load_teu else None
        )
        if not others_too:
            # Calls that are free to lie in the past may come before it.
            pin = pin.model_copy(update={"place": None})
        if decision and decision.zone and call.load_teu and (given := window_of(decision)):
            window = (terminal.local(given[0]), terminal.local(given[1]))
            promise = Promise(window=window, **zones_of(decision), price=keeping.move_price)
            pin = pin.model_copy(update={"promise": promise})
            if key in berthed or is_frozen(window[0], now, keeping.freeze_hours):
                kept = zones_of(decision) if shares_of(decision).keys() <= zones else {}
                phase = pin.phase or ("received" if window[1] <= now else None)
                frozen = {"window": window, "phase": phase, "lead_h": decision.lead_h}
                pin = pin.model_copy(update=frozen | kept)
            elif (
                decision.lead_h is not None and terminal.local(decision.eta or call.eta) == call.eta
            ):
                # With no news of her, our longer lead is no reason to move the terminal's window.
                pin = pin.model_copy(update={"window": window, "lead_h": decision.lead_h})
        pins[key] = pin
    earlier = {key: announced[key] for key in problem.keys if key in announced}
    return constraints.model_copy(
        update={"pins": pins, "berthed": tuple(berthed), "earlier": earlier}
    )


def is_frozen(opens: datetime, now: datetime, freeze_hours: float) -> bool:
    return opens - now < timedelta(hours=freeze_hours)
