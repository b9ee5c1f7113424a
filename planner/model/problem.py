"""What there is to plan: a terminal, its calls and a horizon."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property

from planner.model.berth import Berth
from planner.model.call import Call, call_keys
from planner.model.errors import InputError
from planner.model.fields import FIRST_YEAR, LAST_YEAR
from planner.model.gave_way import GaveWay
from planner.model.limits import MAX_CALLS, MAX_DAYS
from planner.model.pins import Booking, Pin
from planner.model.plan import Horizon
from planner.model.stays import Stays, with_file_stay
from planner.model.terminal import Terminal

WEEK_H = 168


@dataclass(frozen=True)
class Problem:
    """Made by `make_problem`. Calls are in ETA order, and time is elapsed hours from `start`."""

    terminal: Terminal
    calls: tuple[Call, ...]
    keys: tuple[str, ...]
    horizon: Horizon
    start: datetime
    days: int | None = None
    left_out: tuple[Call, ...] = ()
    pins: Mapping[str, Pin] = field(default_factory=dict)
    bookings: tuple[Booking, ...] = ()
    stays: Stays = "model"
    surround: bool = False
    """Its bookings have the stand-ins for the weeks either side."""
    gave_way: tuple[GaveWay, ...] = ()

    def __post_init__(self) -> None:
        if self.stays == "file":
            calls = tuple(with_file_stay(self.terminal, call) for call in self.calls)
            object.__setattr__(self, "calls", calls)
        if faults := [*self._size_faults(), *self._call_faults()]:
            raise InputError(*faults)

    @property
    def repeating(self) -> bool:
        return self.horizon == "repeating"

    @cached_property
    def trucks(self) -> tuple[float, ...]:
        rules = self.terminal.rules
        return tuple(
            call.load_teu
            * (rules.truck_share if call.truck_share is None else call.truck_share)
            / rules.teu_per_truck
            for call in self.calls
        )

    def hour(self, moment: datetime) -> float:
        return (self.terminal.local(moment) - self.start).total_seconds() / 3600

    def moment(self, hour: float) -> datetime:
        return self.terminal.local(self.start + timedelta(seconds=round(hour * 3600)))

    def whole_hours(self, window: tuple[datetime, datetime]) -> tuple[int, int]:
        return round(self.hour(window[0])), round(self.hour(window[1]))

    def _size_faults(self) -> Iterator[str]:
        if not self.calls:
            yield "There are no calls to plan."
            return
        if len(self.calls) > MAX_CALLS:
            yield (
                f"One plan takes at most {MAX_CALLS:,} calls, and this one has "
                f"{len(self.calls):,}. Pick a shorter period (start and days)."
            )
        etas = [self.hour(call.eta) for call in self.calls]
        last = self.calls[etas.index(max(etas))]
        when = f"{last.label} is due on {self.terminal.local(last.eta):%Y-%m-%d %H:%M}"
        if self.repeating and (outside := sum(not 0 <= eta < WEEK_H for eta in etas)):
            yield (
                f"A repeating week takes the {WEEK_H} hours from {self.start:%Y-%m-%d}, and "
                f"{outside} of the calls fall outside them ({when}). Plan these dates instead, "
                "or pick one week (start, and 7 days)."
            )
        elif max(etas) - min(0, *etas) >= 24 * MAX_DAYS + 1:
            yield (
                f"One plan covers at most {MAX_DAYS} days, but this one starts on "
                f"{self.start:%Y-%m-%d} and {when}. Pick a shorter period (start and days)."
            )

    def _call_faults(self) -> Iterator[str]:
        for key, count in Counter(self.keys).items():
            if count > 1:
                yield f"{count} calls have the call_id {key}."
        berths = {berth.name for berth in self.terminal.berths}
        places = berths | {one.name for quay in self.terminal.quays for one in quay.sections}
        for call in self.calls:
            for column, names, known in (
                ("allowed_berths", call.allowed_berths, places),
                ("hours@", call.hours, berths),
            ):
                if unknown := sorted(set(names) - known):
                    yield (
                        f"{call.label}: {column} names {', '.join(unknown)}, but the terminal's "
                        f"berths are {', '.join(berth.name for berth in self.terminal.berths)}."
                    )
        loading = next((call for call in self.calls if call.load_teu), None)
        if loading and not self.terminal.zones:
            yield f"{loading.label} loads cargo, but the terminal has no zone to hold it."
        if unmeasured := without_length(self.terminal, self.calls):
            more = f" and {len(unmeasured) - 5:,} more" if len(unmeasured) > 5 else ""
            yield (
                f"A quay needs each ship's length, and there is no loa_m for "
                f"{', '.join(call.label for call in unmeasured[:5])}{more}. Give the lengths, or "
                "set the terminal's default_loa_m."
            )


def is_allowed_at(call: Call, berth: Berth) -> bool:
    """By its `allowed_berths`, which may name sections."""
    names = (berth.name, *(section.name for section in berth.sections))
    return not call.allowed_berths or any(name in call.allowed_berths for name in names)


def without_length(terminal: Terminal, calls: Sequence[Call]) -> list[Call]:
    """The calls that cannot be planned until they have a length."""
    quays = [] if terminal.rules.default_loa_m else terminal.quays
    return [c for c in calls if not c.loa_m and any(is_allowed_at(c, quay) for quay in quays)]


def in_eta_order(terminal: Terminal, calls: Sequence[Call]) -> list[Call]:
    """The calls with their ETAs on the terminal's clock, earliest first."""
    local = (call.model_copy(update={"eta": terminal.local(call.eta)}) for call in calls)
    return sorted(local, key=lambda call: call.eta)


def check_days(days: int | None, horizon: Horizon) -> None:
    most = 7 if horizon == "repeating" else MAX_DAYS
    if days is not None and not 1 <= days <= most:
        raise InputError(f"days must be from 1 to {most} for a {horizon} plan, not {days}.")


def make_problem(
    terminal: Terminal,
    calls: Sequence[Call],
    *,
    horizon: Horizon = "dated",
    start: date | None = None,
    days: int | None = None,
    stays: Stays = "model",
) -> Problem:
    """Pick the calls due in the `days` from `start`. The others are listed in `left_out`.

    `start` is by default the day of the first ETA. A repeating week that is given a start or a
    length leaves out what falls beyond its 168 hours. With `stays="file"`, a call with an `etb` and
    an `etd` lies that long.
    """
    if not calls:
        raise InputError("There are no calls to plan.")
    check_days(days, horizon)
    if start is not None and not FIRST_YEAR <= start.year <= LAST_YEAR:
        raise InputError(f"start must lie in the years {FIRST_YEAR} to {LAST_YEAR}, not {start}.")
    calls = in_eta_order(terminal, calls)
    first, last = calls[0].eta, calls[-1].eta
    if horizon == "repeating" and start is not None:
        days = days or 7
    midnight = datetime.combine(start or first.date(), time())
    begins = terminal.local(midnight)
    ends = None
    if days is not None:
        ends = terminal.local(midnight + timedelta(days=days))
        if horizon == "repeating":
            ends = min(ends, begins + timedelta(hours=WEEK_H))

    inside = [begins <= call.eta and (ends is None or call.eta < ends) for call in calls]
    if not any(inside):
        raise InputError(
            f"No call is due in the period from {begins:%Y-%m-%d}: the schedule runs from "
            f"{first:%Y-%m-%d} to {last:%Y-%m-%d}."
        )
    return Problem(
        terminal=terminal,
        calls=tuple(call for call, taken in zip(calls, inside, strict=True) if taken),
        keys=tuple(key for key, taken in zip(call_keys(calls), inside, strict=True) if taken),
        horizon=horizon,
        start=begins,
        days=days,
        left_out=tuple(call for call, taken in zip(calls, inside, strict=True) if not taken),
        stays=stays,
    )


def in_period(terminal: Terminal, eta: datetime, start: datetime, days: int | None) -> bool:
    eta, start = terminal.local(eta), terminal.local(start)
    return start <= eta and (days is None or eta.date() < start.date() + timedelta(days=days))
