"""A terminal: its rules, gate, berths and export zones."""

from collections import Counter
from datetime import datetime, timezone
from functools import cache
from typing import Annotated, Literal, Self, get_args
from zoneinfo import ZoneInfo, available_timezones

from pydantic import Field, field_validator, model_validator

from planner.model.fields import NO_FLAG, Frozen, Hours, Moment, Name, Positive, Share, WholeHours
from planner.model.limits import MAX_BERTHS, MAX_HOURS, MAX_ZONES

Day = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
DAYS: tuple[Day, ...] = get_args(Day)

Lanes = Annotated[int, Field(ge=0, le=500), NO_FLAG]
ClockHour = Annotated[int, Field(ge=0, le=24), NO_FLAG]
Length = Annotated[int, Field(ge=1, le=MAX_HOURS), NO_FLAG]
Shape = Annotated[float, Field(ge=0.01, le=1000), NO_FLAG]
Factor = Annotated[float, Field(ge=0.1, le=100), NO_FLAG]
Money = Annotated[float, Field(ge=0, le=1e12), NO_FLAG]


@cache
def time_zone_names() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime", "Factory"})


class Period(Frozen):
    """A closure of the gate or of a berth. Its end is exclusive."""

    start: Moment = Field(alias="from")
    end: Moment = Field(alias="to")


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

    @model_validator(mode="after")
    def _opens(self) -> Self:
        if not any(self.weekly_lanes()):
            raise ValueError("the gate never opens: give it lanes, or a shift with lanes")
        return self

    def weekly_lanes(self) -> list[int]:
        """Lanes in each clock hour from Monday 00:00, holidays aside."""
        lanes = [self.lanes] * 168
        for shift in self.shifts:
            for day in shift.days:
                for hour in shift.hours:
                    lanes[(24 * DAYS.index(day) + hour) % 168] = shift.lanes
        return lanes


class Berth(Frozen):
    name: Name
    teu_per_h: Annotated[float, Field(ge=0.01, le=100_000), NO_FLAG]
    max_loa_m: Positive | None = None
    max_draft_m: Positive | None = None
    unavailable: tuple[Period, ...] = Field(default=(), max_length=1000)


class Zone(Frozen):
    name: Name
    capacity_teu: Positive
    distance_m: dict[Name, Positive]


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

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        if name not in time_zone_names():
            raise ValueError(f"{name!r:.60} is not a time zone name such as Asia/Seoul")
        return name

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        faults = [*self._repeated_names(), *self._distance_faults(), *self._backward_closures()]
        if faults:
            raise ValueError("; ".join(faults))
        return self

    def _repeated_names(self) -> list[str]:
        return [
            f"two {kind} are named {name}"
            for kind, things in (("berths", self.berths), ("zones", self.zones))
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
