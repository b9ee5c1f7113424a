"""What a stress test is asked, and what it finds."""

import math
from typing import Annotated, Literal

from pydantic import Field

from planner.model.fields import NO_FLAG, Frozen, rare
from planner.model.limits import MOST_ETA_SPREAD_H, MOST_HANDLING_SPREAD
from planner.model.settings import MAX_SEED

MAX_WEEKS = 20_000
# A ship that sails this much after its planned time counts as late.
LATE_H = 4

LateShips = Literal["hold", "reorder"]


class Upsets(Frozen):
    weeks: Annotated[int, Field(ge=1, le=MAX_WEEKS), NO_FLAG] = 200
    eta_spread_h: Annotated[float, Field(ge=0, le=MOST_ETA_SPREAD_H), NO_FLAG] = 2
    """The standard deviation of a ship's arrival about its ETA."""
    handling_spread: Annotated[float, Field(ge=0, le=MOST_HANDLING_SPREAD), NO_FLAG] = 0.1
    """The standard deviation of a call's cargo work, as a share of it."""
    seed: Annotated[int, Field(ge=0, le=MAX_SEED), NO_FLAG] = 0
    late_ships: LateShips = rare("hold")
    """With `reorder`, a late ship lets others at her berth go first, if that saves hours."""


class Spread(Frozen):
    mean: float
    p50: float
    p90: float


class Total(Spread):
    planned: float


class ZoneRisk(Frozen):
    zone: str
    capacity_teu: float
    overflow_chance: float
    peak_teu: Spread


class CallRisk(Frozen):
    key: str
    vessel: str
    voyage: str
    berth: str
    late_chance: float
    """Of sailing over LATE_H hours after its planned departure."""
    delay_h: Spread
    """After its planned departure. Sailing early counts as 0."""
    gate_delay_chance: float
    """That ship and berth are ready, and its last truck is not yet through the gate."""
    deadline_chance: float | None
    """Of sailing after its `latest_departure`, if it has one."""
    missed_boxes: Spread
    """Not through the gate by its planned berthing: left behind, if it sailed on time."""


class Band(Frozen):
    p10: tuple[float, ...]
    p50: tuple[float, ...]
    p90: tuple[float, ...]


class GateBands(Frozen):
    """By the hour, as in the plan's profile."""

    first_hour: int
    arrivals: Band
    queue: Band


class Outcome(Upsets):
    """`weeks` are those simulated: fewer than asked for, if the test was stopped."""

    vessel_hours: Total
    truck_wait_hours: Total
    """What the plan adds: beside other trucks, all waiting with its trucks less all without."""
    minutes_a_truck: Spread | None = None
    """A week's mean wait of the plan's own trucks. None in a study that was stored without it."""
    missed_boxes: Spread
    zones: tuple[ZoneRisk, ...]
    calls: tuple[CallRisk, ...]
    """The most at risk first: by mean delay."""
    gate: GateBands


def as_percent(chance: float) -> str:
    """Never rounds to certainty."""
    if 0 < chance < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < chance < 1 else f"{chance:.0%}"


def outcome_conclusion(outcome: Outcome, subject: str = "The plan") -> str:
    hours = outcome.vessel_hours
    riskiest = max(outcome.zones, key=lambda zone: zone.overflow_chance, default=None)
    yard = "No zone overflows"
    if riskiest and riskiest.overflow_chance:
        yard = f"Zone {riskiest.zone} overflows in {as_percent(riskiest.overflow_chance)} of weeks"
        # A zone that fills gradually and is planned full nearly always overflows, by a few boxes.
        over = riskiest.peak_teu.p90 - riskiest.capacity_teu
        if 0 < over < 0.05 * riskiest.capacity_teu:
            yard += f", but seldom by more than {math.ceil(over):,} TEU"
    return (
        f"{subject} takes {hours.mean:,.0f} vessel hours in an average week, against "
        f"{hours.planned:,.0f} planned. One week in ten takes {hours.p90:,.0f} or more."
    ) + (f" {yard}." if riskiest else "")
