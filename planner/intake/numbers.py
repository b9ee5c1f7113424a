"""Numbers as people write them."""

import math
import re
from collections.abc import Iterable

from planner.intake.table import Exact
from planner.intake.vocabulary import fold

GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}
SPACED = re.compile(r"[-+]?\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?")
PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?", re.A)
UNIT_AFTER = re.compile(r"(?<=\d)\s?(m|mt|mts|mtrs?|ft|feet|'|h|%)\.?$", re.I)
FEET_AND_INCHES = re.compile(r"(\d{1,4}) ?(?:'|ft) ?-?(\d\d?) ?(?:\"|''|in)?", re.I)
OTHER_MARK = {".": ",", ",": "."}
METRES_PER_FOOT = 0.3048


def decimal_marks(texts: Iterable[str]) -> frozenset[str]:
    """The marks that some value uses in a way that cannot be a thousands separator."""
    marks = set()
    for text in texts:
        if text.isdigit() or isinstance(text, Exact):
            continue
        text = _tidy(text)
        mark = _last_mark(text)
        if mark and not GROUPED[mark].fullmatch(text) and parse_number(text) is not None:
            marks.add(mark)
    return frozenset(marks)


def parse_number(text: str, decimals: frozenset[str] = frozenset(".,")) -> float | None:
    """A lone mark before three digits groups thousands, unless it is one of `decimals`."""
    if not isinstance(text, Exact) and not (text.isascii() and text.isdigit()):
        text = _tidy(text)
        mark = _last_mark(text)
        if (
            mark
            and GROUPED[mark].fullmatch(text)
            and (mark not in decimals or text.count(mark) > 1)
        ):
            text = text.replace(mark, "")
        elif mark:
            whole, _, fraction = text.rpartition(mark)
            if GROUPED[OTHER_MARK[mark]].fullmatch(whole):
                whole = whole.replace(OTHER_MARK[mark], "")
            text = f"{whole}.{fraction}"
    if not PLAIN.fullmatch(text.lower()):
        return None
    return value + 0.0 if math.isfinite(value := float(text)) else None


def parse_measure(text: str) -> tuple[float | None, str]:
    """A number, and the unit behind it in small letters."""
    if match := FEET_AND_INCHES.fullmatch(text):
        return int(match[1]) + int(match[2]) / 12, "ft"
    if suffix := UNIT_AFTER.search(text):
        return parse_number(text[: suffix.start()]), re.sub("'|feet", "ft", suffix[1].lower())
    return parse_number(text), ""


def write_number(value: float) -> str:
    text = repr(float(value)).removesuffix(".0")
    # 987.125 would be read back as thousands.
    return f"{text}0" if text[-4:-3] == "." and GROUPED["."].fullmatch(text) else text


def _tidy(text: str) -> str:
    text = fold(text).strip().replace("−", "-")
    return re.sub("[ '’]", "", text) if SPACED.fullmatch(text) else text


def _last_mark(text: str) -> str:
    place = max(text.rfind("."), text.rfind(","))
    return text[place] if place >= 0 else ""
