"""Why a call berths, starts or sails later than it could have."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from planner.explain.plan_facts import NOTABLE_H, SAME_H, Facts, worked
from planner.explain.wording import duration, hours_from
from planner.model.berth import overlap
from planner.model.pins import NO_PIN, kept_lead_h
from planner.model.plan import PlannedCall

FOR_THE_TIDE = "for the tide"


def waiting_lines(facts: Facts, call: PlannedCall, place: int) -> Iterator[str]:
    if (waits := hours_from(call.eta, call.planned_berthing)) >= NOTABLE_H:
        yield f"Waits {duration(waits)} {wait_cause(facts, call, place)}."
    elif hours_from(call.eta, call.work_starts) < NOTABLE_H:
        yield "Berths on arrival."
    if (delay := hours_from(call.planned_berthing, call.work_starts)) >= NOTABLE_H:
        yield f"Starts {duration(delay)} late: {_delay(facts, call, place)}."
    if call.work_ends and (idle := hours_from(call.work_ends, call.departure)) >= NOTABLE_H:
        yield f"When done, waits {duration(idle)} for the tide."


def _before(facts: Facts, call: PlannedCall, place: int) -> Iterator[tuple[PlannedCall, str]]:
    """The calls before this one, last first, each with its name."""
    order = facts.orders[call.berth]
    yield from ((one, one.label) for one in reversed(order[:place]))
    if facts.problem.repeating:
        yield from ((one, f"{one.label} of the week before") for one in reversed(order))


def wait_cause(facts: Facts, call: PlannedCall, place: int) -> str:
    berthing, pin = call.planned_berthing, facts.problem.pins.get(call.key, NO_PIN)
    if "time" in call.pinned and call.not_before and facts.same(call.not_before, berthing):
        return "for its pinned time"
    for one, name in _before(facts, call, place):
        if facts.clash(call, one) and facts.same(
            facts.planned_departure(one) + facts.changeover, berthing
        ):
            return f"behind {name} at {call.berth}"
    if obstacle := _obstacle(facts, call, berthing):
        first = _before_the_tide(facts, call, place) if obstacle == FOR_THE_TIDE else None
        return f"{first}, and then {obstacle}" if first else obstacle
    closes = call.window_closes if "window" in call.pinned else None
    lead = timedelta(hours=kept_lead_h(call.lead_h, facts.rules.cutoff_lead_h))
    if closes and facts.same(closes + lead, berthing):
        kind = "published" if pin.promise and pin.promise.window[1] == closes else "pinned"
        return f"for its {kind} window, which closes {facts.when(closes)}"
    if call.not_before and facts.same(call.not_before, berthing):
        if pin.opens_from and pin.not_before != call.not_before:
            return f"to leave time for a window that opens after {facts.when(pin.opens_from)}"
        return f"because it could not berth before {facts.when(berthing)}"
    for one, name in _before(facts, call, place) if call.cranes else ():
        if one.cranes and facts.same(one.planned_berthing + worked(one), berthing):
            return f"for cranes, until {name} is done"
    if facts.problem.repeating and not call.hull_m:
        return f"behind {next(_before(facts, call, place))[1]} at {call.berth}"
    return f"for {call.berth}"


def _before_the_tide(facts: Facts, call: PlannedCall, place: int) -> str | None:
    """The last ship or closure to be in her place while she waited."""
    causes = [
        (facts.planned_departure(one) + facts.changeover, f"behind {name} at {call.berth}")
        for one, name in _before(facts, call, place)
        if facts.clash(call, one)
    ]
    causes += [
        (block.ends, block.waits)
        for block in facts.blocks[call.berth]
        if not call.hull_m or overlap(*call.hull_m, *block.metres)
    ]
    return max(
        (one for one in causes if call.eta < one[0] <= call.planned_berthing), default=(0, None)
    )[1]


def _obstacle(facts: Facts, call: PlannedCall, moment: datetime) -> str | None:
    """What is not a call of this plan, and stops being in the way at this moment."""
    hour = facts.problem.hour(moment)
    if any(abs(begins - hour) < SAME_H for begins, _ in facts.tides[call.key] or ()):
        return FOR_THE_TIDE
    for block in facts.blocks[call.berth]:
        if facts.same(block.ends, moment) and (
            not call.hull_m or overlap(*call.hull_m, *block.metres)
        ):
            return block.waits
    for one in facts.problem.bookings if call.cranes else ():
        if (
            one.cranes
            and one.berth == call.berth
            and facts.same(one.work_ends or one.departure, moment)
        ):
            return f"for cranes, until {one.label} is done"
    return None


def _delay(facts: Facts, call: PlannedCall, place: int) -> str:
    for one in reversed(facts.orders[call.berth][:place]):
        left = facts.clash(call, one) and facts.same(
            one.departure + facts.changeover, call.work_starts
        )
        if left or (call.cranes and facts.same(one.work_starts + worked(one), call.work_starts)):
            return f"the gate has delayed {one.label}, ahead of it"
    ready, closes = call.cargo_ready, call.window_closes
    if ready and closes and hours_from(call.planned_berthing, ready) > SAME_H:
        queue = facts.series(facts.plan.profile.queue, closes - timedelta(hours=1), closes)
        cause = (
            f"{max(queue):,.0f} trucks are in line at its cut-off"
            if max(queue, default=0) >= 1
            else f"its window closes only on {facts.when(closes)}"
        )
    elif not place:
        cause = "the gate has delayed the last ship of the week before"
    elif call.hull_m:
        cause = "the gate has delayed a ship ahead of it"
    else:
        cause = f"the gate has delayed {facts.orders[call.berth][place - 1].label}, ahead of it"
    obstacle = _obstacle(facts, call, call.work_starts)
    return f"{cause}, and it then waits {obstacle}" if obstacle else cause
