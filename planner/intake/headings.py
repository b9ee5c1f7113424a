"""What a column's name says that it holds."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from planner.intake.vocabulary import QUALIFIERS, WEAK_WORDS, WORDS, atoms, key

LONGEST_NAME = 80
ARRIVALS = ("eta", "etb", "arrival", "berthing", "ata")
DEPARTURES = ("etd", "departure", "atd")
VOLUMES = ("discharge", "load", "restow")
QUALIFIED = {
    ("arrival", "planned"): "eta",
    ("berthing", "planned"): "etb",
    ("departure", "planned"): "etd",
    ("arrival", "actual"): "ata",
    ("berthing", "actual"): "ata",
    ("departure", "actual"): "atd",
}
BRACKETS = re.compile(r"[(\[（][^)\]）]*[)\]）]\s*$")


@dataclass(frozen=True)
class Heading:
    meanings: tuple[str, ...] = ()  # More than one: the cells are packed, in this order.
    qualifiers: frozenset[str] = frozenset()
    weak_meaning: str = ""
    doubt: int = 0  # Of two columns with one meaning, the one with less doubt is taken.


@lru_cache(maxsize=4096)
def read_heading(name: str) -> Heading:
    if len(name) > LONGEST_NAME:
        return Heading()
    weak = WEAK_WORDS.get(key(name), "")
    words = _words(atoms(name))
    if words is None:
        if (shorter := BRACKETS.sub("", name)) != name:
            heading = read_heading(shorter)
            return replace(heading, doubt=heading.doubt + 2)
        # "ETA pilot" is some kind of ETA, which will do if there is no other.
        return Heading(weak_meaning="eta" if atoms(name)[:1] in (["eta"], ["etb"]) else weak)
    qualifiers = frozenset(words) & QUALIFIERS
    meanings = _combine(words, qualifiers)
    if weak == "load":  # Its words alone would make it a total.
        meanings = ()
    if meanings == ("vessel",) and "code" in qualifiers:  # Even a bare "name" is better.
        return Heading((), qualifiers, "vessel", doubt=1)
    doubt = (
        int(len(meanings) > 1)
        + int("code" in qualifiers and meanings == ("terminal",))
        + int("actual" in qualifiers or ("in" in qualifiers and meanings == ("service",)))
    )
    return Heading(meanings, qualifiers, weak, doubt)


def _words(parts: list[str]) -> list[str] | None:
    """The fewest known words that make up the whole name, as their meanings."""
    best: dict[int, list[str]] = {0: []}
    for end in range(1, len(parts) + 1):
        ways = [
            [*before, WORDS[word]]
            for start, before in best.items()
            if (word := "".join(parts[start:end])) in WORDS
        ]
        if ways:
            best[end] = min(ways, key=len)
    return best.get(len(parts))


def _combine(words: list[str], qualifiers: frozenset[str]) -> tuple[str, ...]:
    # A name in two languages says the same thing twice.
    things = list(dict.fromkeys(word for word in words if word not in QUALIFIERS))
    ways = list(dict.fromkeys(word for word in words if word in ("in", "out")))
    if "other" in things:
        return ("other",)
    if set(things) <= {"total", *VOLUMES}:
        return () if qualifiers & {"date", "time", "code"} else _volumes(things, ways, qualifiers)
    if "voyage_in" in things and "voyage_out" in things:
        things = [*(each for each in things if not each.startswith("voyage")), "voyage"]
    if things[:2] in (["vessel", "service"], ["vessel", "voyage"], ["call_id", "voyage"]):
        return tuple(things[:2])
    if things == ["vessel", "position"]:
        return ("vessel", "position")
    # In "Vessel length" or "Carrier voyage" the first word only says whose it is.
    if len(things) > 1 and things[0] in ("vessel", "carrier", "terminal", "call_id"):
        things = things[1:]
    if things == ["voyage"] and len(ways) == 1:
        return (f"voyage_{ways[0]}",)
    for times in (ARRIVALS, DEPARTURES):
        if set(things) <= set(times):
            time = min(things, key=times.index)
            tense = "planned" if "planned" in qualifiers else "actual"
            return (QUALIFIED.get((time, tense), time) if tense in qualifiers else time,)
    return (things[0],) if len(things) == 1 else ()


def _volumes(things: list[str], ways: list[str], qualifiers: frozenset[str]) -> tuple[str, ...]:
    if named := [each for each in things if each in VOLUMES]:
        return tuple(named)
    if ways:
        return tuple("discharge" if way == "in" else "load" for way in ways)
    # A bare "TEU" is as often the ship's size as its cargo.
    return ("total",) if things or "boxes" in qualifiers else ()
