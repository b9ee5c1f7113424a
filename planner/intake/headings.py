"""What a column's name says that it holds."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from planner.intake.vocabulary import QUALIFIERS, WARNING_WORDS, WEAK_WORDS, WORDS, atoms, key

LONGEST_NAME = 80
# In atoms: a Korean or Chinese word has one for each character.
LONGEST_WORD = 8
ARRIVALS = ("eta", "etb", "arrival", "berthing", "ata", "atb")
WINDOW = ("receiving_opens", "cut_off")
DEPARTURES = ("etd", "departure", "atd")
VOLUMES = ("discharge", "load", "restow")
QUALIFIED = {
    ("arrival", "planned"): "eta",
    ("berthing", "planned"): "etb",
    ("departure", "planned"): "etd",
    ("arrival", "actual"): "ata",
    ("berthing", "actual"): "atb",
    ("departure", "actual"): "atd",
}
# What a name may mean although some of its words are unknown.
GUESSABLE = frozenset(
    {*ARRIVALS, *DEPARTURES, *WINDOW, "discharge", "load", "loa_m", "draft_m", "imo", "vessel"}
    | {"voyage", "voyage_in", "voyage_out", "berth", "ship_type", "direction"}
)
# The keys that lead to a nested record: "portAreaDetails." in "portAreaDetails.eta".
PATH = re.compile(r"[\w@-]+\.(?=[\w@])")
BRACKETS = re.compile(r"[(\[（][^)\]）]*[)\]）]\s*$")


@dataclass(frozen=True)
class Heading:
    meanings: tuple[str, ...] = ()  # More than one: the cells are packed, in this order.
    qualifiers: frozenset[str] = frozenset()
    weak_meaning: str = ""
    doubt: int = 0  # Of two columns with one meaning, the one with less doubt is taken.
    guess: str = ""  # What its known words mean, among unknown ones.
    words: frozenset[str] = frozenset()  # The meanings of all its known words.


@lru_cache(maxsize=4096)
def read_heading(name: str) -> Heading:
    if len(name) > LONGEST_NAME:
        return Heading()
    parts, weak = atoms(name), WEAK_WORDS.get(key(name), "")
    words = words_in(parts, WORDS)
    if "" in words and not weak:
        words = words_in([word for part in parts for word in _run_together(part) or [part]], WORDS)
    if "" in words:
        return _with_unknown_words(name, words, weak)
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
    guess = "draft_m" if not meanings and _is_a_draft(words) else ""
    return Heading(meanings, qualifiers, weak, doubt, guess, frozenset(words))


def words_in(parts: list[str], vocabulary: Mapping[str, str]) -> list[str]:
    """The meanings of the fewest words that cover most of a name. An unknown part gives ""."""
    best: list[list[str]] = [[]]
    for end in range(1, len(parts) + 1):
        ways = [
            [*best[start], vocabulary[word]]
            for start in range(max(end - LONGEST_WORD, 0), end)
            if (word := "".join(parts[start:end])) in vocabulary
        ]
        best.append(min([*ways, [*best[-1], ""]], key=lambda way: (way.count(""), len(way))))
    return best[-1]


@lru_cache(maxsize=4096)
def _run_together(text: str) -> tuple[str, ...]:
    """ "shipname" as its known words, if it is nothing else. Short words would fit anywhere."""
    if text in WORDS and (len(text) > 2 or text in ("no", "id", "in")):
        return (text,)
    for end in range(len(text) - 2, 2, -1):
        if text[:end] in WORDS and (rest := _run_together(text[end:])):
            return text[:end], *rest
    return ()


def _with_unknown_words(name: str, words: list[str], weak: str) -> Heading:
    parts, known = atoms(name), [word for word in words if word]
    warnings = frozenset(words_in(parts, WARNING_WORDS)) - {""}
    qualifiers, every = frozenset(known) & QUALIFIERS, frozenset(known) | warnings
    if "elsewhere" in warnings:
        return Heading(words=every)
    if (shorter := BRACKETS.sub("", name)) != name:
        heading = read_heading(shorter)
        if not (warnings and (heading.guess or every & set(WINDOW))):
            return replace(heading, doubt=heading.doubt + 2, words=every)
    path = PATH.match(name)
    if path and not warnings and set(words_in(atoms(path[0]), WORDS)) <= {"", *QUALIFIERS}:
        heading = read_heading(name[path.end() :])
        if heading.meanings or heading.weak_meaning == "terminal":
            return replace(heading, doubt=heading.doubt + 2)
    # "ETA pilot" is some kind of ETA, which will do if there is no other.
    weak = "eta" if parts[:1] in (["eta"], ["etb"]) else weak
    # A figure makes it one of several: "Load 20", or "lines[2].cutoff".
    if warnings or any(part.isdigit() for part in parts):
        return Heading(weak_meaning=weak, words=every)
    meanings = ("draft_m",) if _is_a_draft(known) else _combine(known, qualifiers)
    guess = meanings[0] if len(meanings) == 1 and meanings[0] in GUESSABLE else ""
    if guess == "vessel" and ("code" in known or not ("name" in known or words[-1] == "vessel")):
        guess = ""
    return Heading((), qualifiers if guess else frozenset(), weak, guess=guess, words=every)


def _is_a_draft(words: list[str]) -> bool:
    """Such as "Departure draft". A berth's draft is its depth."""
    beside = {"draft_m", "vessel", "position", "arrival", "departure", *QUALIFIERS}
    return "draft_m" in words and set(words) <= beside


def _combine(words: list[str], qualifiers: frozenset[str]) -> tuple[str, ...]:
    # A name in two languages says the same thing twice.
    things = list(dict.fromkeys(word for word in words if word not in QUALIFIERS))
    ways = list(dict.fromkeys(word for word in words if word in ("in", "out")))
    if "other" in things:
        return ("other",)
    if window := [each for each in things if each in WINDOW]:
        whose = set(things) <= {window[0], "terminal", "vessel", "load"}
        return (window[0],) if whose else ("other",)
    if set(things) == {"ship_type", "vessel"}:
        return ("ship_type",)
    if set(things) == {"loa_m", "draft_m"}:
        return tuple(things)
    if set(things) == {"berth", "berthing"}:
        return ("berth",)
    if set(things) <= {"total", *VOLUMES}:
        return () if qualifiers & {"date", "time", "code"} else _volumes(things, ways, qualifiers)
    if "voyage_in" in things and "voyage_out" in things:
        things = [*(each for each in things if not each.startswith("voyage")), "voyage"]
    if things[:2] in (["vessel", "service"], ["vessel", "voyage"], ["call_id", "voyage"]):
        return tuple(things[:2])
    if things == ["vessel", "position"]:
        return ("vessel", "position")
    # French and others put the ship last: "Longueur du navire".
    if len(things) == 2 and things[1] == "vessel" and things[0] in ("loa_m", "imo", *ARRIVALS):
        things = things[:1]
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
