"""What a tide table's headings say of its unit, its clock, its year and its datum."""

import re
from collections.abc import Sequence

UNITS = {
    "ft": r"feet|foot|ft|pieds|english",
    "cm": r"cm|centimet\w+|zentimeter",
    "m": r"(?<![ap]\.)m|metres?|meters?|metros|metric",
}
_UNIT = re.compile(
    "(?<![a-z])(?:"
    + "|".join(f"(?P<{unit}>{words})" for unit, words in UNITS.items())
    + ")(?![a-z])"
)
_UTC = re.compile(r"\b(?:utc|gmt|ut|tu)\b(?: ?([+-]) ?(\d\d?)(?::?(\d\d))?)?")
_LOCAL = re.compile(r"ldt\b|\b(?:bst|mesz|cest|ortszeit|local time|heure l\w+ale|hora local)\b")
_STANDARD = re.compile(r"\b(?:lst|mez|cet|standard time)\b")
_OTHER_DATUM = re.compile(r"\b(?:msl|mean sea level|nhn|pnp|nap|navd ?(?:88)?|odn|mtl|ahd)\b")


def stated_unit(headings: Sequence[str]) -> str | None:
    """Where one heading names two, as in `Pred(Ft) Pred(cm)`, the first column is the one read."""
    named = [found for text in headings if len(text) > 4 and (found := _UNIT.search(text))]
    units = {found.lastgroup for found in named}
    return units.pop() if len(units) == 1 else None


def stated_clock(headings: Sequence[str]) -> str | None:
    """`local`, `standard` or an offset such as `+01:00`. None unless the headings agree."""
    text = "\n".join(headings)
    clocks = {
        f"{sign or '+'}{int(hours or 0):02}:{minutes or '00'}"
        for sign, hours, minutes in _UTC.findall(text)
        if int(hours or 0) <= 14 and int(minutes or 0) < 60
    }
    if _LOCAL.search(text):
        clocks.add("local")
    elif _STANDARD.search(text) and not clocks:
        clocks.add("standard")
    return clocks.pop() if len(clocks) == 1 else None


def stated_year(headings: Sequence[str]) -> int | None:
    own = (text for text in headings if not re.search(r"©|\(c\)|copyright", text))
    years = {int(year) for text in own for year in re.findall(r"\b20\d\d\b", text)}
    return years.pop() if len(years) == 1 else None


def other_datum(headings: Sequence[str]) -> str | None:
    """A level that heights are given above, if it is not the chart's."""
    found = _OTHER_DATUM.search("\n".join(headings))
    return found[0].upper() if found else None
