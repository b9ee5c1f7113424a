"""A rule that the terminal's real practice breaks, and the setting that would fit it."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from planner.explain.wording import listing
from planner.intake.terminal_values import KeyPath, with_values
from planner.model.call import Call
from planner.model.terminal import Terminal

Value = float | tuple[int, ...]
Table = Literal["rules", "gate", "berths", "sections", "zones"]


class Offer(NamedTuple):
    """A value for one key of the terminal."""

    table: Table
    key: str
    now: Value
    fits: Value
    unit: str = ""
    place: str = ""
    """The berth, section or zone that has the key."""
    quay: str = ""
    """Of a section. Another quay may have one of the same name."""

    @property
    def path(self) -> KeyPath:
        within = ("berths", self.quay) if self.quay else ()
        return (*within, *filter(None, (self.table, self.place, self.key)))

    @property
    def name(self) -> str:
        """Tells it from the others of one plan."""
        return ".".join(self.path)

    @property
    def setting(self) -> str:
        return f"{self.key} of {self.place}" if self.place else self.key

    def shown(self, value: Value) -> str:
        if isinstance(value, tuple):
            return listing([f"{hour:02}:00" for hour in value], 24)
        return f"{value:,.10g} {self.unit}".strip()


class Misfit(NamedTuple):
    message: str
    offer: Offer | None = None
    advice: str = ""
    """Where no value would fit."""

    @property
    def cure(self) -> str:
        if not (offer := self.offer):
            return self.advice
        return (
            f"{offer.setting} is {offer.shown(offer.now)}, and {offer.shown(offer.fits)} would fit."
        )


def ships(calls: Sequence[Call]) -> str:
    return listing(list(dict.fromkeys(call.label for call in calls)), 4)


def fitted(terminal: Terminal, offers: Iterable[Offer]) -> Terminal:
    """The terminal with these values."""
    return with_values(terminal, {offer.path: offer.fits for offer in offers})
