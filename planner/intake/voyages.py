"""Voyages and call numbers, apart from how a file spells them."""

import re
from functools import lru_cache

from planner.intake.vocabulary import fold, is_missing
from planner.model.names import tidy_name

_VOYAGE_PREFIX = re.compile(r"(?:voyage|voy|v)[\W_]*(?:no\b\W*)?(?=\d)")
_NOT_YET_KNOWN = re.compile(r"0*|tb[acdn]|na|nil|none|unknown|9999r")


def plain(text: str) -> str:
    return tidy_name(fold(text))


@lru_cache(maxsize=4096)
def legs_of(voyage: str) -> tuple[str, ...]:
    """The inward and the outward voyage, as far as they are known. `V.032E / TBA` gives 32e."""
    if is_missing(voyage):
        return ()
    legs = (_bare(_without_prefix(leg.strip())) for leg in plain(voyage).split("/"))
    known = (leg.lstrip("0") for leg in legs if not _NOT_YET_KNOWN.fullmatch(leg))
    return tuple(dict.fromkeys(known))


def may_be_one_voyage(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """One of them is not known yet, or only adds a leg or a direction to the other."""
    if not (one and other):
        return True
    return any(a == b or _adds_direction(a, b) or _adds_direction(b, a) for a in one for b in other)


def _adds_direction(short: str, long: str) -> bool:
    return short[-1].isdigit() and long[:-1] == short and long[-1] in "nesw"


def _without_prefix(leg: str) -> str:
    prefix = _VOYAGE_PREFIX.match(leg)
    return leg[prefix.end() :] if prefix else leg


def _bare(text: str) -> str:
    return re.sub(r"[\s\u2010-\u2015\u2019.,'_-]", "", text)
