"""What a plan must take as given: decisions already made, and room already booked."""

from planner.model.fields import Frozen, Moment, Name


class Pin(Frozen):
    """Decisions about one call that the planners may not change."""

    berth: Name | None = None
    place: int | None = None
    """How many calls come before it at its pinned berth."""
    zone: Name | None = None
    window: tuple[Moment, Moment] | None = None
    not_before: Moment | None = None


class Booking(Frozen):
    """A call of another plan: fixed load on the quay, the yard and the gate."""

    label: str
    berth: Name
    work_starts: Moment
    departure: Moment
    zone: Name | None = None
    load_teu: float = 0
    trucks: float = 0
    window: tuple[Moment, Moment] | None = None
