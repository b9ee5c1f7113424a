"""Stand-ins as bookings, with the places and windows of the file, or else of the fixed plan."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta
from typing import Any

from planner.current.stated import Stated, in_her_section, place_pin, stated_of
from planner.model.berth import overlap
from planner.model.call import Call
from planner.model.gave_way import GaveWay
from planner.model.limits import MAX_CALLS
from planner.model.parts import Part
from planner.model.pins import NO_PIN, Booking, StandIn
from planner.model.problem import Problem
from planner.model.terminal import Terminal
from planner.pricing.quay.closures import booked_metres
from planner.pricing.quay.handling import handling_of
from planner.pricing.quay.limits import length_of
from planner.pricing.tabulate import tabulate
from planner.replan.constraints import Constraints
from planner.replan.surround import WEEK, Surround, Visitor, real_bookings, visitors
from planner.search.fixed import plan_fixed

SECOND = timedelta(seconds=1)
# Of a ship with no length, if the period's ships have none either.
USUAL_LOA_M = 250.0


def surrounded(problem: Problem, surround: Surround | None = None) -> Problem:
    """With stand-ins for the weeks either side. A repeating week is its own neighbour.

    Those that the problem says gave way do so again.
    """
    if problem.repeating:
        return problem
    bookings = (*real_bookings(problem.bookings), *_stand_ins(problem, surround or Surround()))
    whole = replace(problem, bookings=bookings, surround=True, gave_way=())
    return having_given_way(whole, problem.gave_way)


def having_given_way(problem: Problem, gave_way: Iterable[GaveWay]) -> Problem:
    """With these stand-ins taking less. One that the problem does not have is forgotten."""
    bookings = list(problem.bookings)
    records = {(one.vessel, one.eta): one for one in problem.gave_way}
    for one in gave_way:
        eta = problem.terminal.local(one.eta)
        namesakes = [
            (abs(booking.stand_in.eta - eta), booking.stand_in.eta, index)
            for index, booking in enumerate(bookings)
            if booking.stand_in and booking.vessel == one.vessel
        ]
        # Her ETA may have moved since. Her copies are a week apart.
        if namesakes and min(namesakes)[0] < WEEK / 2:
            eta = min(namesakes)[1]
            for index in (index for _, due, index in namesakes if due == eta):
                bookings[index] = _lessened(problem, bookings[index], one)
            before = records.get((one.vessel, eta), one)
            without = tuple(sorted({*before.without, *one.without}))
            window_h = None if "load" in without else one.window_h or before.window_h
            records[one.vessel, eta] = GaveWay(
                vessel=one.vessel, eta=eta, window_h=window_h, without=without
            )
    in_order = sorted(records.values(), key=lambda one: one.eta)
    return replace(problem, bookings=tuple(bookings), gave_way=tuple(in_order))


def shortest_windows_h(problem: Problem) -> dict[StandIn | None, int]:
    """The length of the shortest legal window of each stand-in that loads."""
    return {
        one.stand_in: round(problem.hour(one.window[1]) - problem.hour(one.window[0]))
        for one in _stand_ins(problem, Surround(), shortest=True)
        if one.window
    }


def with_stand_ins(
    constraints: Constraints, terminal: Terminal, calls: Sequence[Call]
) -> Constraints:
    """The same constraints, with the stand-ins that they ask for among their bookings."""
    if constraints.surround is None:
        return constraints
    problem = surrounded(constraints.problem(terminal, calls), constraints.surround)
    return constraints.with_stand_ins_of(problem)


def _stand_ins(problem: Problem, surround: Surround, shortest: bool = False) -> Iterator[Booking]:
    problem = replace(problem, bookings=real_bookings(problem.bookings))
    for side in (visitors(problem, "before", surround), visitors(problem, "after", surround)):
        for first in range(0, len(side), MAX_CALLS):
            yield from _booked(problem, side[first : first + MAX_CALLS], shortest)


def _lessened(problem: Problem, booking: Booking, gave_way: GaveWay) -> Booking:
    update: dict[str, object] = {}
    if gave_way.window_h and booking.window:
        opens, closes = problem.whole_hours(booking.window)
        opens = max(opens, closes - gave_way.window_h)
        update |= {"window": (problem.moment(opens), problem.moment(closes))}
    if "load" in gave_way.without:
        update |= {"window": None, "zone": None, "zones": (), "load_teu": 0, "trucks": 0}
    if "berth" in gave_way.without:
        update |= {"berth": None, "hull_m": None, "cranes": 0}
    return booking.model_copy(update=update)


def _booked(problem: Problem, side: Sequence[Visitor], shortest: bool) -> Iterator[Booking]:
    terminal = problem.terminal
    week = Problem(
        terminal=terminal,
        calls=tuple(_plannable(problem, one.call) for one in side),
        keys=tuple(map(str, range(len(side)))),
        horizon="dated",
        start=terminal.local(datetime.combine(side[0].call.eta.date(), time())),
        bookings=problem.bookings,
        stays=problem.stays,
    )
    stated = [stated_of(week, call) for call in week.calls]
    week = replace(
        week,
        calls=tuple(map(in_her_section, week.calls, stated)),
        pins={
            key: place_pin(week, call, said)
            for key, call, said in zip(week.keys, week.calls, stated, strict=True)
        },
    )
    choices = plan_fixed(tabulate(week), 0 if shortest else terminal.rules.fixed_window_h).choices
    if shortest:
        stated = [said._replace(opens=None) for said in stated]
    for index, ((call, stand_in), choice) in enumerate(zip(side, choices, strict=True)):
        kind = "stand-in" if stand_in.key is not None else f"copied to the week {stand_in.side}"
        departure = week.moment(choice["planned_departure"])
        booking = Booking(
            label=f"{call.label} ({kind})",
            vessel=call.vessel,
            berth=None,
            # Its start was rounded, perhaps down, and a ship that leaves before it must still fit.
            work_starts=min(week.moment(choice["planned"]) + SECOND, departure),
            departure=departure,
            stand_in=stand_in,
            **(
                _cargo(week, index, choice, stated[index])
                if call.load_teu and terminal.zones
                else {}
            ),
        )
        if stand_in.key is not None and stand_in.side == "before":
            at_quay = booking.model_copy(update=_place(week, index, choice))
            booking = booking if _is_overruled(problem, at_quay) else at_quay
        yield booking


def _plannable(problem: Problem, call: Call) -> Call:
    """A fault in a call outside the period must not stop the period from being planned."""
    terminal = problem.terminal
    berths, tide = {berth.name for berth in terminal.berths}, terminal.tide
    lengths = [one.loa_m for one in problem.calls if one.loa_m] or [USUAL_LOA_M]
    loa_m = length_of(call, terminal.rules) or sum(lengths) / len(lengths)
    tide_unknown = tide and call.eta < terminal.local(tide.heights[0].at)
    return call.model_copy(
        update={
            "allowed_berths": tuple(filter(terminal.place, call.allowed_berths)),
            "hours": {name: hours for name, hours in call.hours.items() if name in berths},
            "loa_m": call.loa_m or (loa_m if terminal.quays else None),
            "draft_m": None if tide_unknown else call.draft_m,
            "load_teu": call.load_teu if terminal.zones else 0,
        }
    )


def _cargo(week: Problem, index: int, choice: Any, stated: Stated) -> dict[str, Any]:
    """The load lies in every zone, by capacity. Half a window is completed by the fixed plan's."""
    zones, load_teu = week.terminal.zones, week.calls[index].load_teu
    capacity = sum(zone.capacity_teu for zone in zones)
    parts = [Part(zone=zone.name, teu=load_teu * (zone.capacity_teu / capacity)) for zone in zones]
    opens, closes = int(choice["opens"]), int(choice["closes"])
    if stated.closes is not None:
        opens, closes = stated.closes - (closes - opens), stated.closes
    if stated.opens is not None and stated.opens < closes:
        opens = stated.opens
    return {
        "zone": max(parts, key=lambda part: part.teu).zone,
        "zones": tuple(parts) if len(parts) > 1 else (),
        "load_teu": load_teu,
        "trucks": week.trucks[index],
        "window": (week.moment(opens), week.moment(closes)),
    }


def _place(week: Problem, index: int, choice: Any) -> dict[str, Any]:
    berth, low_m = week.terminal.berths[choice["berth"]], float(choice["position"])
    hull_m = (low_m, low_m + length_of(week.calls[index], week.terminal.rules))
    return {
        "berth": berth.name,
        "hull_m": hull_m if berth.is_quay else None,
        "cranes": int(choice["cranes"]),
    }


def _is_overruled(problem: Problem, stand_in: Booking) -> bool:
    """One of the plan's ships has berthed in its place, and a guess cannot move her."""
    terminal = problem.terminal
    for key, call in zip(problem.keys, problem.calls, strict=True):
        pin = problem.pins.get(key, NO_PIN)
        place = terminal.place(pin.berth) if pin.berth else None
        # With no time of her own, a ship that is not the first follows the one before her.
        if (
            not place
            or pin.phase not in ("berthed", "sailed")
            or (pin.place and not pin.not_before)
        ):
            continue
        berth, low_m = place[0], pin.position_m or 0
        metres = booked_metres(terminal, stand_in, berth)
        begins = max(call.eta, terminal.local(pin.not_before or call.eta))
        ends = begins + timedelta(hours=handling_of(terminal, call, berth))
        if (
            metres
            and overlap(*metres, low_m, low_m + length_of(call, terminal.rules))
            and begins + SECOND < stand_in.departure
            and stand_in.work_starts < ends
        ):
            return True
    return False
