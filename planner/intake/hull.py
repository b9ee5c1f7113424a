"""The two ends of a hull along the quay: in two columns or in one, as metres or as bollards."""

import re
from functools import lru_cache
from statistics import median
from typing import NamedTuple

from planner.intake.headings import words_in
from planner.intake.layout import Column, Layout
from planner.intake.numbers import parse_number
from planner.intake.ships import LONGEST_M
from planner.intake.vocabulary import HULL_WORDS, atoms

# A hull spans more metres than this, and fewer bollards.
SHORTEST_HULL_M = 45
MARK = r"\d+(?:[.,]\d+)*(?: ?\(?[-+]\d+(?:\.\d+)? ?m\)?| ?m)?"
# "22 (36) 42" has the bridge between the ends, and may follow a call's number.
AROUND_BRIDGE = re.compile(rf"(?<![\w.])({MARK}) ?\([-+\d. m]*\) ?({MARK})$", re.I)
IN_A_ROW = re.compile(rf"({MARK}) ?[-/~–] ?(?:{MARK} ?[-/~–] ?)?({MARK})", re.I)
WITH_OFFSET = re.compile(r"(\d[\d.,]*)(?: ?\(?([-+]\d+(?:\.\d+)?) ?m?\)?| ?m)?", re.I)


class Mark(NamedTuple):
    number: float
    beyond_m: float = 0  # "48+5m" is five metres past bollard 48.


Ends = tuple[Mark, Mark]


def find_ends(layout: Layout) -> tuple[Column, Column] | None:
    """The columns of the bow and the stern. They are one column if its cells hold both."""
    bows, sterns = ([c for c in layout.columns if _is_named(c, end)] for end in ("bow", "stern"))
    for bow in bows:
        for stern in sterns:
            named = {"bollards", "marks"} & {*_words(bow), *_words(stern)}
            # A bare "From" and "To" could be hours, and "Fwd" and "Aft" drafts.
            if named or SHORTEST_HULL_M <= _usual_span(bow, stern) <= LONGEST_M:
                return bow, stern
    for column in layout.columns:
        if column.heading.words & {"position", "position_m"} and not column.holds_times:
            # Only the ships of the next days may have their place yet.
            placed = [text for text in column.sample if re.search("[1-9]", text)]
            if 4 * sum(map(bool, map(both_ends, placed))) > len(placed):
                return column, column
    return None


def counts_bollards(bow: Column, stern: Column) -> bool:
    return "bollards" in _words(bow) or _usual_span(bow, stern) < SHORTEST_HULL_M


@lru_cache(maxsize=4096)
def both_ends(text: str) -> Ends | None:
    match = len(text) < 100 and (IN_A_ROW.fullmatch(text) or AROUND_BRIDGE.search(text))
    return two_ends(match[1], match[2]) if match else None


def two_ends(bow: str, stern: str) -> Ends | None:
    first, second = _mark(bow), _mark(stern)
    return (first, second) if first and second else None


def _mark(text: str) -> Mark | None:
    match = WITH_OFFSET.fullmatch(text)
    number = parse_number(match[1] if match else text, frozenset())
    return None if number is None else Mark(number, float(match[2] or 0) if match else 0)


def _words(column: Column) -> list[str]:
    return words_in(atoms(column.name[:80]), HULL_WORDS)


def _is_named(column: Column, end: str) -> bool:
    words = set(_words(column))
    if end not in words or not words <= {end, "bollards", "marks"}:
        return False
    return 2 * sum(_mark(text) is not None for text in column.sample) > len(column.sample)


def _usual_span(bow: Column, stern: Column) -> float:
    pairs = map(both_ends, bow.sample) if bow is stern else map(two_ends, bow.sample, stern.sample)
    spans = [abs(ends[0].number - ends[1].number) for ends in pairs if ends]
    return median([span for span in spans if span] or [0])
