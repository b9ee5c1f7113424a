"""Cells that hold several things at once."""

import re
from functools import lru_cache

from planner.intake.vocabulary import is_missing

IN_BRACKETS = re.compile(r"(.*?)\s*[(（]([^()（）]*)[)）][^()]*")
LAST_PART = re.compile(r"(.*?)\s*/\s*(.*)|(.*\S)\s+(?:V\.?\s?)?(\S*\d\S*)")
# The bollard that a ship lies at: "(25)", "(5/1m)" or "05(+20m)".
POSITION = re.compile(r"\s*(?:\b\d+(?=\())?\([\d\s/.+m-]*\)$", re.I)
CALL_NUMBER = re.compile(r"([^\s(]+?-\s+\d+|[^\s(]+)\s*(?:\(([^()]*)\)|(\S*))")
SLASH = re.compile(r"[/|／]")
LONGEST_CELL = 400


@lru_cache(maxsize=65_536)
def unpack(text: str, meanings: tuple[str, ...]) -> tuple[str, ...]:
    """One part for each of `meanings`. A cell that does not split is all its first part."""
    parts = [text]
    if len(text) > LONGEST_CELL:
        return (text,) * len(meanings)
    if meanings == ("vessel", "position"):
        parts = [POSITION.sub("", text)]
    elif meanings[0] == "vessel":
        if match := IN_BRACKETS.fullmatch(text) or LAST_PART.fullmatch(text):
            parts = [part for part in match.groups() if part is not None]
    elif meanings[0] == "call_id":
        if match := CALL_NUMBER.match(text):
            parts = [match[1].replace(" ", ""), match[2] or match[3] or ""]
    else:
        parts = [part.strip() for part in SLASH.split(text)]
        # Too few figures could be any of the volumes: leave them whole, to be reported.
        if len(parts) < 2:
            parts = [text if is_missing(text) or text == "0" else f"{text}/?"] * len(meanings)
    return (*parts, *[""] * len(meanings))[: len(meanings)]


@lru_cache(maxsize=4096)
def tidy_voyage(text: str) -> str:
    """An inward and an outward voyage in one cell: one of them, if they are the same."""
    half = len(text) // 2
    if half > 2 and text[half] in " -" and text[:half] == text[half + 1 :]:
        return text[:half]
    parts = [part.strip() for part in text.split("/")]
    return "/".join(dict.fromkeys(part for part in parts if not is_missing(part)))
