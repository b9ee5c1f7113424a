"""Why a call has this berth, these cranes and this zone, where others would seem better."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from planner.explain.plan_facts import NOTABLE_H, Facts, worked
from planner.explain.wording import duration, figure, hours_from, listing
from planner.model.berth import Berth
from planner.model.limits import MAX_HOURS
from planner.model.parts import same_zones, shares_of
from planner.model.pins import NO_PIN, Pin
from planner.model.plan import PlannedCall
from planner.model.problem import WEEK_H
from planner.model.terminal import Zone
from planner.pricing.quay.handling import handling_of, most_cranes, working_hours, zone_metres
from planner.pricing.quay.limits import refusal
from planner.pricing.yard.stock import holds_of, still_to_come


def berth_lines(facts: Facts, call: PlannedCall) -> Iterator[str]:
    ship, here, rules = facts.calls[call.key], facts.berths[call.berth], facts.rules
    others = [one for one in facts.berths.values() if one is not here]
    usable = [berth for berth in others if not refusal(ship, berth, rules)]
    if "berth" in call.pinned:
        yield (
            f"Its place at {call.berth} is pinned." if here.is_quay else f"{call.berth} is pinned."
        )
    elif others and not usable:
        yield f"Only {call.berth} takes it: {refusal(ship, others[0], rules)}."
    elif usable:
        waits = hours_from(call.eta, call.planned_berthing) >= NOTABLE_H
        hours = {one.name: working_hours(ship, one, rules) for one in (here, *usable)}
        quicker = [one for one in usable if hours[one.name] < hours[here.name] - NOTABLE_H]
        rivals = sorted(usable if waits else quicker, key=lambda one: hours[one.name])
        yield from _rival_lines(
            facts, call, [one for one in rivals if not one.is_quay], waits, len(rivals)
        )


def _rival_lines(
    facts: Facts, call: PlannedCall, named: list[Berth], waits: bool, rivals: int
) -> Iterator[str]:
    users = {berth.name: _user(facts, berth, call) for berth in named}
    in_use = [f"{name} {user[1]}" for name, user in users.items() if user and user[0] <= call.eta]
    if len(in_use) == rivals > 2:
        yield (
            f"Every {'other' if waits else 'quicker'} berth that takes it is in use when it"
            " arrives."
        )
        return
    if in_use:
        yield f"{'' if waits else 'The quicker '}{listing(in_use[:2])}."
    soon = [(name, *user) for name, user in users.items() if user and user[0] > call.eta]
    for name, begins, state in soon[:1]:
        yield f"{name} is free when it arrives, but {state} from {facts.when(begins)}."
    for name in [name for name, user in users.items() if not user and waits][:1]:
        ship, terminal = facts.calls[call.key], facts.terminal
        there_h = handling_of(terminal, ship, facts.berths[name], call)
        longer_h = there_h - worked(call).total_seconds() / 3600
        slower = (
            f", but it would be worked {duration(longer_h)} longer there"
            if longer_h >= NOTABLE_H
            else ""
        )
        yield f"{name} is free{slower}."


def _user(facts: Facts, berth: Berth, call: PlannedCall) -> tuple[datetime, str] | None:
    """What first has `berth` in the stay that `call` would have there on arrival, and from when."""
    stay_h = handling_of(facts.terminal, facts.calls[call.key], berth, call)
    begins, ends = call.eta, call.eta + timedelta(hours=min(stay_h, MAX_HOURS))
    spans = [(block.begins, block.ends, block.state) for block in facts.blocks[berth.name]]
    spans += [
        (other.work_starts, other.departure + facts.changeover, f"has {other.label}")
        for other in facts.orders.get(berth.name, ())
    ]
    shifts = [
        timedelta(hours=WEEK_H * week) for week in ((-1, 0, 1) if facts.problem.repeating else (0,))
    ]
    return min(
        (
            (first + shift, state)
            for first, last, state in spans
            for shift in shifts
            if first + shift < ends and last + shift > begins
        ),
        default=None,
    )


def crane_lines(facts: Facts, call: PlannedCall) -> Iterator[str]:
    berth = facts.berths[call.berth]
    most = most_cranes(facts.calls[call.key], berth, facts.rules)
    if not (call.cranes and call.cranes < most):
        return
    ends = call.work_starts + worked(call)
    rivals = [
        one.label
        for one in facts.orders[call.berth]
        if one is not call
        and one.cranes
        and one.work_starts < ends
        and one.work_starts + worked(one) > call.work_starts
    ]
    cause = f": it shares the pool of {berth.cranes} with {listing(rivals, 3)}" if rivals else ""
    cause = ": that is pinned" if "cranes" in call.pinned else cause
    yield f"Has {call.cranes} of the {most} cranes that could work it{cause}."


def zone_lines(facts: Facts, call: PlannedCall) -> Iterator[str]:
    if not call.zone:
        return
    berth, ship, shares = facts.berths[call.berth], facts.calls[call.key], shares_of(call)
    nearest = min(
        facts.terminal.zones,
        key=lambda zone: (zone_metres(zone, berth, call.hull_m), zone.name not in shares),
    )
    pin = facts.problem.pins.get(call.key, NO_PIN)
    ours, least = (
        handling_of(facts.terminal, ship, berth, load, call.position_m, call.cranes)
        for load in (call, Pin(zone=nearest.name))
    )
    if ours < least + 1 / 120:
        return
    if "zone" not in call.pinned and (full := _lack_of_room(facts, nearest, call)):
        cause = full
    elif pin.promise and same_zones(pin.promise, call):
        cause = "those are its published zones" if call.zones else "that is its published zone"
    elif "zone" in call.pinned:
        cause = "those zones are pinned" if call.zones else "that zone is pinned"
    else:
        cause = f"{nearest.name} is nearer, and has room"
    where = f"zones {listing(list(shares))}" if call.zones else f"zone {call.zone}"
    yield f"Loads {duration(ours - least)} longer from {where}: {cause}."


def _lack_of_room(facts: Facts, zone: Zone, call: PlannedCall) -> str | None:
    """For the rest of the load, if some of it is already there."""
    assert call.window_opens and call.window_closes
    held = facts.series(facts.plan.profile.yard_teu[zone.name], call.window_opens, call.departure)
    own = shares_of(call).get(zone.name, 0) * call.load_teu
    hold = holds_of(call, facts.problem.start)[0]
    missing = still_to_come(facts.problem, hold).tolist()
    there = [max(1 - share, 1e-9) for share in missing] + [1.0] * len(held)
    free = max(
        0.0,
        min(
            ((zone.capacity_teu - teu) / share for teu, share in zip(held, there, strict=False)),
            default=zone.capacity_teu,
        ),
    )
    if own + free >= call.load_teu:
        return None
    if zone.capacity_teu < call.load_teu:
        return f"{zone.name} holds only {figure(zone.capacity_teu)} TEU"
    return f"{zone.name} is full, with {own + free:,.0f} TEU free for its {call.load_teu:,.0f}"
