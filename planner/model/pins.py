"""What a plan must take as given: decisions already made, and room already booked."""

from collections.abc import Collection
from datetime import timedelta
from typing import Literal, Self

from planner.model.fields import Frozen, Name, PlanMoment, rare
from planner.model.parts import Part, Parts
from planner.model.plan import PINNABLE, Decision, Phase, Pinned, PlannedCall, window_of


class Promise(Frozen):
    """An announced window. It stays, as if pinned, unless moving it gains more than `price`."""

    window: tuple[PlanMoment, PlanMoment]
    zone: Name
    price: float
    zones: Parts = rare(())


class Record(Frozen):
    """The times of a call that has sailed. No later change to the terminal or load moves them."""

    planned_berthing: PlanMoment
    work_starts: PlanMoment
    departure: PlanMoment


class Pin(Frozen):
    """Decisions about one call that the planners may not change."""

    berth: Name | None = None
    place: int | None = None
    """How many calls come before it at its pinned berth."""
    zone: Name | None = None
    window: tuple[PlanMoment, PlanMoment] | None = None
    not_before: PlanMoment | None = None
    opens_from: PlanMoment | None = None
    """No new window opens sooner. The call waits until there has been time for a legal one."""
    promise: Promise | None = None
    position_m: float | None = rare(None)
    cranes: int | None = rare(None)
    zones: Parts = rare(())
    on_time: bool = rare(False)
    """It berths at `not_before`, and no later."""
    phase: Phase | None = rare(None)
    record: Record | None = rare(None)
    lead_h: float | None = rare(None)
    """The terminal's own lead for the pinned window, where that is under `cutoff_lead_h`."""
    from_file: bool = rare(False)
    """`not_before` is only the file's `etb`, so a time that is set by hand may be sooner."""


class StandIn(Frozen):
    """What makes a booking a guess at a week either side, which nobody has published."""

    side: Literal["before", "after"]
    eta: PlanMoment
    key: str | None = None
    """Of the file's call that it stands for. None: it is a copy of one of the period's own."""


class Booking(Frozen):
    """A call of another plan: fixed load on the quay, yard and gate of a dated one."""

    label: str
    vessel: str = ""
    berth: Name | None
    """None: it takes only yard and gate."""
    work_starts: PlanMoment
    departure: PlanMoment
    zone: Name | None = None
    load_teu: float = 0
    trucks: float = 0
    window: tuple[PlanMoment, PlanMoment] | None = None
    hull_m: tuple[float, float] | None = rare(None)
    cranes: int = rare(0)
    zones: tuple[Part, ...] = rare(())
    work_ends: PlanMoment | None = rare(None)
    stand_in: StandIn | None = rare(None)

    @classmethod
    def of(cls, call: PlannedCall, label: str) -> Self:
        # Its start was rounded, perhaps down, and the ship that it follows must still fit.
        starts = min(call.work_starts + timedelta(seconds=1), call.departure)
        same = {"vessel", "berth", "departure", "zone", "zones", "load_teu", "trucks", "work_ends"}
        return cls(
            **{name: getattr(call, name) for name in same},
            label=label,
            work_starts=starts,
            window=window_of(call),
            hull_m=call.hull_m,
            cranes=call.cranes or 0,
        )


NO_PIN = Pin()


def pin_of(decision: Decision, names: Collection[Pinned], place: int) -> Pin:
    """A pinned berth includes the position."""
    stays, on_time = "berth" in names or "order" in names, "time" in names
    return Pin(
        berth=decision.berth if stays else None,
        position_m=decision.position_m if stays else None,
        place=place if "order" in names else None,
        zone=decision.zone if "zone" in names else None,
        zones=decision.zones if "zone" in names else (),
        window=window_of(decision) if "window" in names else None,
        lead_h=decision.lead_h if "window" in names else None,
        cranes=decision.cranes if "cranes" in names else None,
        not_before=(decision.not_before or decision.planned_berthing) if on_time else None,
        on_time=on_time,
    )


def kept_lead_h(own_h: float | None, cutoff_lead_h: float) -> float:
    """How long after its pinned window has closed a call may berth."""
    return cutoff_lead_h if own_h is None else min(own_h, cutoff_lead_h)


def names_of(pin: Pin) -> tuple[Pinned, ...]:
    values = (pin.berth, pin.place, pin.zone, pin.window, pin.cranes, pin.on_time or None)
    return tuple(name for name, value in zip(PINNABLE, values, strict=True) if value is not None)
