"""What a plan must take as given: decisions already made, and room already booked."""

from collections.abc import Collection

from planner.model.fields import Frozen, Moment, Name
from planner.model.plan import PINNABLE, Decision, Pinned, window_of


class Promise(Frozen):
    """An announced window. It stays, as if pinned, unless moving it gains more than `price`."""

    window: tuple[Moment, Moment]
    zone: Name
    price: float


class Pin(Frozen):
    """Decisions about one call that the planners may not change."""

    berth: Name | None = None
    place: int | None = None
    """How many calls come before it at its pinned berth."""
    zone: Name | None = None
    window: tuple[Moment, Moment] | None = None
    not_before: Moment | None = None
    opens_from: Moment | None = None
    """No new window opens sooner. The call waits until there has been time for a legal one."""
    promise: Promise | None = None


class Booking(Frozen):
    """A call of another plan: fixed load on the quay, yard and gate of a dated one."""

    label: str
    vessel: str = ""
    berth: Name
    work_starts: Moment
    departure: Moment
    zone: Name | None = None
    load_teu: float = 0
    trucks: float = 0
    window: tuple[Moment, Moment] | None = None


NO_PIN = Pin()


def pin_of(decision: Decision, names: Collection[Pinned], place: int) -> Pin:
    return Pin(
        berth=decision.berth if "berth" in names or "order" in names else None,
        place=place if "order" in names else None,
        zone=decision.zone if "zone" in names else None,
        window=window_of(decision) if "window" in names else None,
    )


def names_of(pin: Pin) -> tuple[Pinned, ...]:
    values = (pin.berth, pin.place, pin.zone, pin.window)
    return tuple(name for name, value in zip(PINNABLE, values, strict=True) if value is not None)
