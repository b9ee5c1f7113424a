"""What a planner asks of a plan beyond its totals: the worst that it does to anyone."""

from datetime import datetime
from typing import NamedTuple

from app.charts.timeline import hours_between
from planner import Plan
from planner.explain import TruckWaits, shared_zones, ship_delays
from planner.model import Problem


class Extreme(NamedTuple):
    hours: float
    vessel: str


class YardPeak(NamedTuple):
    teu: float
    share: float
    """Of all export zones together."""
    at: datetime


class Landside(NamedTuple):
    waits: TruckWaits
    worst_hour: datetime | None
    longest_delay: Extreme
    shortest_window: Extreme | None
    """As it is announced."""
    yard_peak: YardPeak | None
    pairs_sharing: int
    """Pairs of ships that would load from one zone at once."""


def landside(problem: Problem, plan: Plan, waits: TruckWaits) -> Landside:
    delays = ship_delays(problem, plan)
    windows = (
        Extreme(hours_between(call.receiving_opens, call.cut_off), call.vessel)
        for call in plan.calls
        if call.receiving_opens and call.cut_off
    )
    return Landside(
        waits=waits,
        worst_hour=None if waits.worst_hour is None else problem.moment(waits.worst_hour),
        longest_delay=max(Extreme(delays[call.key], call.vessel) for call in plan.calls),
        shortest_window=min(windows, default=None),
        yard_peak=_yard_peak(problem, plan),
        pairs_sharing=len({frozenset(one.ships) for one in shared_zones(plan, problem)}),
    )


def _yard_peak(problem: Problem, plan: Plan) -> YardPeak | None:
    stock = [sum(hour) for hour in zip(*plan.profile.yard_teu.values(), strict=True)]
    if not (teu := max(stock, default=0)):
        return None
    capacity = sum(zone.capacity_teu for zone in problem.terminal.zones)
    return YardPeak(teu, teu / capacity, problem.moment(plan.profile.first_hour + stock.index(teu)))
