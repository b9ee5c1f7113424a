"""A ship, as she is known from one call to the next."""

import re
from functools import lru_cache
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from planner.intake.vocabulary import fold
from planner.model.fields import NO_FLAG, Frozen, Text
from planner.model.names import tidy_name

# Beyond any ship, so that a figure in feet is seldom taken for metres.
LONGEST_M, DEEPEST_M = 500, 25
TITLE = re.compile(r"^m[./ ]?[vs]\.? +(?=\w)")
# Names that stand for any ship.
UNNAMED = frozenset(
    {"tbn", "tba", "tbc", "tbd", "tobenamed", "tobenominated", "dummy", "barge", "feeder"}
)


NUMBERED = re.compile(r"(?:tb[nacd]|tobenamed|tobenominated)\d+")


class Ship(Frozen):
    name: Text = ""
    imo: Text = Field(default="", description="Seven digits.")
    loa_m: Annotated[float, Field(ge=10, le=LONGEST_M), NO_FLAG] | None = None
    draft_m: Annotated[float, Field(gt=0, le=DEEPEST_M), NO_FLAG] | None = Field(
        default=None, description="The deepest to expect."
    )

    @field_validator("imo")
    @classmethod
    def _has_seven_digits(cls, text: str) -> str:
        if text and not imo_number(text):
            raise ValueError("an IMO number has seven digits")
        return imo_number(text)

    @model_validator(mode="after")
    def _can_be_told_apart(self) -> Self:
        if not (self.imo or name_key(self.name)):
            raise ValueError("a ship needs a name or an IMO number")
        return self


def imo_number(text: str) -> str:
    """Empty for anything else, such as a call sign or a row of zeros."""
    found = re.fullmatch(r"(?:imo\W*)?([1-9]\d{6})(?:\.0)?", text.strip(), re.I | re.A)
    return found[1] if found else ""


@lru_cache(maxsize=65_536)
def name_key(name: str) -> str:
    """The same for `M/V Alder Bay` and `ALDER-BAY`."""
    return re.sub(r"[\W_]", "", TITLE.sub("", tidy_name(fold(name)))) or name.strip()


def ship_key(name: str) -> str:
    """Her `name_key`, or nothing for a ship that is yet to be named."""
    return "" if (key := name_key(name)) in UNNAMED else key


def lasting_key(name: str) -> str:
    """Her `ship_key`, if it holds beyond one file. Next week's `TBN 2` is another ship."""
    return "" if NUMBERED.fullmatch(key := ship_key(name)) else key
