"""A rule that the terminal's real practice breaks, and the setting that would fit it."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

from pydantic import ValidationError

from planner.explain.wording import listing
from planner.model.call import Call
from planner.model.errors import InputError, describe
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

    @property
    def name(self) -> str:
        """Tells it from the others of one plan."""
        return ".".join(filter(None, (self.table, self.place, self.key)))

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
    site = terminal.model_dump(mode="json")
    sections = [one for berth in site["berths"] for one in berth.get("sections", ())]
    for offer in offers:
        found: Any = sections if offer.table == "sections" else site[offer.table]
        for holder in (
            [one for one in found if one["name"] == offer.place] if offer.place else [found]
        ):
            holder[offer.key] = offer.fits
    try:
        return Terminal.model_validate(site)
    except ValidationError as error:
        raise InputError(*describe(error)) from None
