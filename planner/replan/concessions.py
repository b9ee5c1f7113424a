"""What stand-ins can give up for a week's own calls, from the least to the most."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from planner.explain.report import report
from planner.model.gave_way import GaveWay
from planner.model.pins import NO_PIN, Booking
from planner.model.problem import Problem
from planner.pricing.tables import Floats
from planner.pricing.tabulate import tabulate
from planner.pricing.yard.stock import booked_stocks, holds_of, stock_of
from planner.replan.stand_ins import shortest_windows_h
from planner.replan.surround import real_bookings
from planner.search.fixed import plan_fixed

# Shares of the yard to keep spare, since loads never pack perfectly. Each is tried in turn.
MARGINS = (0.02, 0.15, 0.35)

Concession = tuple[GaveWay, ...]


def concessions(problem: Problem) -> Iterator[Concession]:
    """The loads that are in the way; all loads; then a ship at the quay; then all those ships."""
    loading, lying = _loading(problem), _lying(problem)

    def each() -> Iterator[Concession]:
        if loading and any(call.load_teu for call in problem.calls):
            yield from map(_Yard(problem, loading).cleared, MARGINS)
        yield tuple(_without(one, "load") for one in loading)
        yield from ((_without(one, "berth"),) for one in lying)
        yield tuple(_without(one, "berth") for one in lying)

    tried: list[Concession] = [(), everything(problem)]
    for concession in each():
        if concession not in tried:
            tried.append(concession)
            yield concession


def everything(problem: Problem) -> Concession:
    """All that the stand-ins take within the plan's time."""
    return (
        *(_without(one, "load") for one in _loading(problem)),
        *(_without(one, "berth") for one in _lying(problem)),
    )


def _loading(problem: Problem) -> list[Booking]:
    return [one for one in problem.bookings if one.stand_in and one.window]


def _lying(problem: Problem) -> list[Booking]:
    """Those that hold a place at the quay after the week's first ship is due."""
    first = min(problem.hour(call.eta) for call in problem.calls)
    clear_by = first - problem.terminal.rules.changeover_h
    return [
        one
        for one in problem.bookings
        if one.stand_in and one.berth and problem.hour(one.departure) > clear_by
    ]


def _without(booking: Booking, what: Literal["load", "berth"]) -> GaveWay:
    assert booking.stand_in
    return GaveWay(vessel=booking.vessel, eta=booking.stand_in.eta, without=(what,))


class _Option(NamedTuple):
    """What a stand-in gives up, and the share of the yard that it then holds in each hour."""

    gave_way: GaveWay | None
    shares: Floats


WHOLE, SHORTENED, LEFT_OUT = range(3)


class _Yard:
    """A stand-in takes the same share of every zone. So the yard is one figure for each hour."""

    def __init__(self, problem: Problem, loading: Sequence[Booking]) -> None:
        self._problem, self._loading = problem, loading
        self._hours, self._needed = _needed_shares(problem)
        shortest = shortest_windows_h(problem)
        self._options = [self._options_of(one, shortest.get(one.stand_in)) for one in loading]

    def cleared(self, margin: float) -> Concession:
        """The stand-ins give way in the fullest hour, until no hour is too full."""
        room = np.where(self._needed > 0, np.maximum(1 - margin - self._needed, 0), np.inf)
        steps = [WHOLE] * len(self._options)
        while (excess := self._held(steps) - room).max() > 0:
            hour = int(excess.argmax())
            index, step = self._next_to_give(steps, hour, excess[hour])
            steps[index] = step
        # A later step can have made an earlier one needless.
        for index, step in enumerate(steps):
            for milder in range(step):
                if (self._held([*steps[:index], milder, *steps[index + 1 :]]) <= room).all():
                    steps[index] = milder
                    break
        chosen = (options[step] for options, step in zip(self._options, steps, strict=True))
        return tuple(option.gave_way for option in chosen if option.gave_way)

    def _held(self, steps: Sequence[int]) -> Floats:
        held: Floats = np.sum(
            [options[step].shares for options, step in zip(self._options, steps, strict=True)], 0
        )
        return held

    def _next_to_give(self, steps: Sequence[int], hour: int, excess: float) -> tuple[int, int]:
        """A window before a load, and a copy before a call of the file.

        Then the least that is enough, or else the most.
        """
        ranked = []
        for index, (options, now) in enumerate(zip(self._options, steps, strict=True)):
            stand_in = self._loading[index].stand_in
            is_real = bool(stand_in and stand_in.key is not None)
            for step in range(now + 1, LEFT_OUT + 1):
                if (gain := options[now].shares[hour] - options[step].shares[hour]) > 0:
                    ranked.append((step, is_real, gain < excess, abs(gain - excess), index))
        step, *_, index = min(ranked)
        return index, step

    def _options_of(self, booking: Booking, shortest_h: int | None) -> list[_Option]:
        problem, left_out = self._problem, _without(booking, "load")
        capacity = sum(zone.capacity_teu for zone in problem.terminal.zones)
        hold = holds_of(booking, problem.start)[0]._replace(teu=booking.load_teu)
        whole = shortened = _Option(None, stock_of(problem, [hold], self._hours) / capacity)
        if shortest_h and shortest_h < hold.closes - hold.opens:
            hold = hold._replace(opens=hold.closes - shortest_h)
            shortened = _Option(
                left_out.model_copy(update={"without": (), "window_h": shortest_h}),
                stock_of(problem, [hold], self._hours) / capacity,
            )
        return [whole, shortened, _Option(left_out, np.zeros(len(self._hours)))]


def _needed_shares(problem: Problem) -> tuple[range, Floats]:
    """By hour, the share of every zone that the week needs. 0: it has nothing in the yard.

    That is with the ships served as they come, so that none has to wait for a guess, and with
    their shortest windows.
    """
    alone = replace(problem, bookings=real_bookings(problem.bookings))
    tables, zones = tabulate(alone), problem.terminal.zones
    plan = report(alone, tables, plan_fixed(tables, window_h=0).choices)
    holds = {call.key: holds_of(call, plan.start) for call in plan.calls if call.loads}
    every = [hold for parts in holds.values() for hold in parts]
    hours = range(min(hold.opens for hold in every), max(hold.leaves for hold in every) + 1)
    capacities = np.array([zone.capacity_teu for zone in zones])
    loads = np.array([stock_of(problem, parts, hours) for parts in holds.values()])
    booked = booked_stocks(alone, hours)

    together = (loads.sum(axis=0) + booked.sum(axis=0)) / capacities.sum()
    in_reach = np.sort(capacities)[-problem.terminal.rules.max_zones_per_call :].sum()
    pins = {key: problem.pins.get(key, NO_PIN) for key in holds}
    placed = [hold for key, pin in pins.items() if pin.zone or pin.promise for hold in holds[key]]
    shares = [together, loads.max(axis=0) / in_reach]
    for zone, others in zip(zones, booked, strict=True):
        ours = stock_of(problem, (hold for hold in placed if hold.zone == zone.name), hours)
        shares.append(np.where(ours > 0, ours + others, 0) / zone.capacity_teu)
    return hours, np.where(loads.any(axis=0), np.max(shares, axis=0), 0)
