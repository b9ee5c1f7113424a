"""A terminal: its rules, gate, berths and export zones."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timezone
from functools import cache
from itertools import pairwise
from typing import Annotated, Literal, Self, get_args
from zoneinfo import ZoneInfo, available_timezones

from pydantic import Field, ValidationInfo, field_validator, model_validator

from planner.model.berth import Berth, Period, Section
from planner.model.fields import (
    NO_FLAG,
    Frozen,
    Hours,
    Metres,
    Name,
    Position,
    Positive,
    Share,
    WholeHours,
    rare,
)
from planner.model.limits import MAX_BERTHS, MAX_HOURS, MAX_PARTS, MAX_ZONES
from planner.model.names import as_spelt_in
from planner.model.tide import Tide

Day = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
DAYS: tuple[Day, ...] = get_args(Day)

Lanes = Annotated[int, Field(ge=0, le=500), NO_FLAG]
ClockHour = Annotated[int, Field(ge=0, le=24), NO_FLAG]
ClockHours = Annotated[
    tuple[Annotated[int, Field(ge=0, le=23), NO_FLAG], ...], Field(min_length=1, max_length=24)
]
Length = Annotated[int, Field(ge=1, le=MAX_HOURS), NO_FLAG]
Shape = Annotated[float, Field(ge=0.01, le=1000), NO_FLAG]
Factor = Annotated[float, Field(ge=0.1, le=100), NO_FLAG]
Money = Annotated[float, Field(ge=0, le=1e12), NO_FLAG]


@cache
def time_zone_names() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime", "Factory"})


class Shift(Frozen):
    """Lanes by the local clock. `from` > `to` runs past midnight, into the next day."""

    days: tuple[Day, ...] = Field(min_length=1)
    start: ClockHour = Field(alias="from")
    end: ClockHour = Field(alias="to")
    lanes: Lanes

    @model_validator(mode="after")
    def _lasts(self) -> Self:
        if not self.hours:
            raise ValueError(
                f"from {self.start} to {self.end} is no time at all; a whole day is from 0 to 24"
            )
        return self

    @property
    def hours(self) -> range:
        """Hours since the midnight that begins each of `days`."""
        return range(self.start, self.end + (24 if self.start > self.end else 0))


class Rules(Frozen):
    mooring_h: Hours = 1
    min_window_h: WholeHours = 6
    max_window_h: Length | None = None
    max_stay_h: Length = 168
    cutoff_lead_h: Hours = 0
    cutoff_slack_h: WholeHours = 0
    fixed_window_h: Length = 72
    truck_share: Share = 1
    teu_per_truck: Factor = 1.8
    teu_per_box: Factor = 1.6
    arrival_shape: tuple[Shape, Shape] = (1.29, 3.25)
    truck_hour_weight: Annotated[float, Field(ge=0, le=1000), NO_FLAG] = 0
    clearance_m: Metres = rare(30)
    changeover_h: Hours = rare(0)
    default_loa_m: Positive | None = rare(None)
    crane_spacing_m: Positive = rare(60)
    crane_exponent: Annotated[float, Field(gt=0, le=1), NO_FLAG] = rare(0.9)
    distance_effect: Annotated[float, Field(ge=0, le=1000), NO_FLAG] = rare(1)
    patience_h: Annotated[float, Field(gt=0, le=MAX_HOURS), NO_FLAG] | None = rare(None)
    max_zones_per_call: Annotated[int, Field(ge=1, le=MAX_PARTS), NO_FLAG] = rare(1)
    yard_fill: Literal["reserved", "gradual"] = rare("reserved")
    opening_hours: ClockHours | None = rare(None, description="A window opens only at these.")
    cutoff_hours: ClockHours | None = rare(None, description="A window closes only at these.")

    @model_validator(mode="after")
    def _leaves_room_for_a_window(self) -> Self:
        for key in ("max_window_h", "max_stay_h"):
            limit = getattr(self, key)
            if limit is not None and limit < self.min_window_h:
                raise ValueError(f"{key} ({limit}) is less than min_window_h ({self.min_window_h})")
        return self


class Gate(Frozen):
    lanes: Lanes
    trucks_per_lane_h: Annotated[float, Field(ge=0.01, le=100_000), NO_FLAG]
    queue: Literal["stochastic", "fluid"] = "stochastic"
    erlang_k: Annotated[int, Field(ge=1, le=1000), NO_FLAG] = 4
    overtime_h: Annotated[float, Field(ge=0, le=24), NO_FLAG] = 0.5
    shifts: tuple[Shift, ...] = Field(default=(), max_length=200)
    closed: tuple[Period, ...] = Field(default=(), max_length=1000)
    popularity: tuple[Annotated[float, Field(ge=1e-6, le=1e9), NO_FLAG], ...] | None = rare(
        None, description="24 weights by the clock, or 168 from Monday 00:00."
    )
    other_trucks_per_week: Annotated[float, Field(ge=0, le=1e8), NO_FLAG] = rare(0)

    @field_validator("popularity")
    @classmethod
    def _a_day_or_a_week(cls, weights: tuple[float, ...] | None) -> tuple[float, ...] | None:
        if weights is not None and len(weights) not in (24, 168):
            raise ValueError(f"must have 24 or 168 weights, one for each hour, not {len(weights)}")
        return weights

    @model_validator(mode="after")
    def _opens(self) -> Self:
        if not any(self.weekly_lanes()):
            raise ValueError("the gate never opens: give it lanes, or a shift with lanes")
        if any(one.from_m is not None or one.to_m is not None for one in self.closed):
            raise ValueError("closed takes only from and to: from_m and to_m are for a quay")
        if self.other_trucks_per_week >= (capacity := self.weekly_capacity()):
            raise ValueError(
                f"other_trucks_per_week is {self.other_trucks_per_week:,.0f}, and the gate serves "
                f"only {capacity:,.0f} trucks in a week: lower it, or add lanes or hours"
            )
        return self

    def peak_trucks_per_h(self) -> float:
        return max(self.weekly_lanes()) * self.trucks_per_lane_h

    def weekly_capacity(self) -> float:
        """Trucks in a week without holidays, overtime included."""
        lanes = self.weekly_lanes()
        lane_hours = (now or self.overtime_h * lanes[hour - 1] for hour, now in enumerate(lanes))
        return sum(lane_hours) * self.trucks_per_lane_h

    def weekly_popularity(self) -> list[float]:
        weights = list(self.popularity or [1.0])
        return weights * (168 // len(weights))

    def weekly_lanes(self) -> list[int]:
        """Lanes in each clock hour from Monday 00:00, holidays aside."""
        lanes = [self.lanes] * 168
        for shift in self.shifts:
            for day in shift.days:
                for hour in shift.hours:
                    lanes[(24 * DAYS.index(day) + hour) % 168] = shift.lanes
        return lanes


class Zone(Frozen):
    name: Name
    capacity_teu: Positive
    distance_m: dict[Name, Positive]
    opposite_m: dict[Name, Position] = rare(
        {}, description="By quay: the mark that it lies behind."
    )


class Costs(Frozen):
    """For showing plans in money. They play no part in the objective."""

    currency: Name | None = None
    vessel_hour: Money | None = None
    truck_hour: Money | None = None
    teu_day: Money | None = None

    @property
    def stated(self) -> bool:
        return any((self.vessel_hour, self.truck_hour, self.teu_day))


class Terminal(Frozen):
    name: Name
    timezone: str
    rules: Rules = Rules()
    gate: Gate
    berths: tuple[Berth, ...] = Field(min_length=1, max_length=MAX_BERTHS)
    zones: tuple[Zone, ...] = Field(default=(), max_length=MAX_ZONES)
    costs: Costs = Costs()
    tide: Tide | None = rare(None)

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        if name not in time_zone_names():
            raise ValueError(f"{name!r:.60} is not a time zone name such as Asia/Seoul")
        return name

    @field_validator("zones")
    @classmethod
    def _spelt_as_the_berths(
        cls, zones: tuple[Zone, ...], info: ValidationInfo
    ) -> tuple[Zone, ...]:
        berths = [berth.name for berth in info.data.get("berths", ())]

        def respelt(table: dict[str, float]) -> dict[str, float]:
            alike = {as_spelt_in(berths, name): value for name, value in table.items()}
            # Two figures for one berth are left to be reported.
            return alike if len(alike) == len(table) else table

        tables = ("distance_m", "opposite_m")
        return tuple(
            zone.model_copy(update={name: respelt(getattr(zone, name)) for name in tables})
            for zone in zones
        )

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        faults = [*self._repeated_names(), *self._distance_faults(), *self._backward_closures()]
        faults += [*self._opposite_faults(), *self._tide_faults()]
        if faults:
            raise ValueError("; ".join(faults))
        return self

    def _repeated_names(self) -> list[str]:
        kinds: list[tuple[str, Sequence[Berth | Section | Zone]]] = [
            ("berths", self.berths),
            ("zones", self.zones),
            *((f"sections of {berth.name}", berth.sections) for berth in self.berths),
        ]
        return [
            f"two {kind} are named {name}"
            for kind, things in kinds
            for name, count in Counter(thing.name for thing in things).items()
            if count > 1
        ]

    def _distance_faults(self) -> list[str]:
        berths = {berth.name for berth in self.berths}
        faults = []
        for zone in self.zones:
            if missing := sorted(berths - zone.distance_m.keys()):
                faults.append(f"zone {zone.name} has no distance_m to {', '.join(missing)}")
            if unknown := sorted(zone.distance_m.keys() - berths):
                faults.append(
                    f"zone {zone.name} has a distance_m to {', '.join(unknown)}, which is no berth"
                )
        return faults

    def _opposite_faults(self) -> Iterator[str]:
        quays = {berth.name for berth in self.quays}
        for zone in self.zones:
            if missing := sorted(quays - zone.opposite_m.keys()):
                yield f"zone {zone.name} has no opposite_m for the quay {', '.join(missing)}"
            if unknown := sorted(zone.opposite_m.keys() - quays):
                yield (
                    f"zone {zone.name} has an opposite_m for {', '.join(unknown)}, which is no quay"
                )

    def _tide_faults(self) -> Iterator[str]:
        times = [self.local(water.at) for water in self.tide.heights] if self.tide else []
        for number, (before, after) in enumerate(pairwise(times), start=2):
            if after <= before:
                yield (
                    f"tide.heights[{number}] is at {after:%Y-%m-%d %H:%M}, and must come after "
                    f"the one before it, at {before:%Y-%m-%d %H:%M}"
                )
                return

    def _backward_closures(self) -> list[str]:
        closures = [("gate.closed", period) for period in self.gate.closed]
        for berth in self.berths:
            closures += [(f"berth {berth.name}: unavailable", one) for one in berth.unavailable]
        return [
            f"{where} from {period.start:%Y-%m-%d %H:%M} must end after it begins, "
            f"not at {period.end:%Y-%m-%d %H:%M} (the end is exclusive)"
            for where, period in closures
            if self.local(period.end) <= self.local(period.start)
        ]

    @property
    def quays(self) -> list[Berth]:
        return [berth for berth in self.berths if berth.is_quay]

    @property
    def place_names(self) -> list[str]:
        """Each berth's, followed by those of its sections."""
        return [
            name
            for berth in self.berths
            for name in (berth.name, *(section.name for section in berth.sections))
        ]

    def place(self, name: str) -> tuple[Berth, Section | None] | None:
        """The berth of this name, or else the first section, with its quay."""
        berths = ((berth, None) for berth in self.berths if berth.name == name)
        sections = (
            (quay, one) for quay in self.berths for one in quay.sections if one.name == name
        )
        return next(berths, None) or next(sections, None)

    @property
    def tz(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    def local(self, moment: datetime) -> datetime:
        """`moment` on the terminal's clock, with a fixed offset.

        Python subtracts and compares two times of one ZoneInfo by the wall clock. With a fixed
        offset it counts elapsed time, as the model does.
        """
        aware = moment if moment.tzinfo else moment.replace(tzinfo=self.tz)
        shown = datetime.fromtimestamp(aware.timestamp(), self.tz)
        offset = shown.utcoffset()
        assert offset is not None
        return shown.replace(tzinfo=timezone(offset), fold=0)
