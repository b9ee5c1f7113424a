"""synonyms.toml, and text cut into its words."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from importlib.resources import files

_SYNONYMS = tomllib.loads(files(__package__).joinpath("synonyms.toml").read_text("utf-8"))
_VALUES: dict[str, list[str]] = _SYNONYMS["values"]


def fold(text: str) -> str:
    """Without case, Latin accents or full-width forms."""
    if text.isascii():
        return text.lower()
    bare = re.sub("[\u0300-\u036f\u200b-\u200f]", "", unicodedata.normalize("NFKD", text))
    return unicodedata.normalize("NFC", bare).casefold().replace("đ", "d").replace("ı", "i")


def loosely(text: str) -> str:
    """Folded, and with single spaces."""
    return " ".join(fold(text).split())


def atoms(text: str) -> list[str]:
    """Latin words, camel case undone, and single characters of scripts that use no spaces."""
    return re.findall(
        r"[a-z]+|[^\W_]",
        fold(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text)),
    )


def key(text: str) -> str:
    return "".join(atoms(text))


def _meanings(*sections: str) -> dict[str, str]:
    return {
        key(word): meaning
        for section in sections
        for meaning, words in _SYNONYMS[section].items()
        for word in words
    }


def _folded(name: str) -> frozenset[str]:
    return frozenset(map(fold, _VALUES[name]))


WORDS = _meanings("qualifiers", "columns")
WEAK_WORDS = _meanings("weak")
WARNING_WORDS = _meanings("warning_words")
HULL_WORDS = _meanings("hull")
QUALIFIERS = frozenset(_SYNONYMS["qualifiers"])
YES, NO, WEEKDAYS = _folded("yes"), _folded("no"), _folded("weekdays")
INWARD, OUTWARD = _folded("inward"), _folded("outward")
MONTHS = {name: n for n, names in enumerate(_VALUES["months"], 1) for name in fold(names).split()}

_MISSING = _folded("missing") | {""}
_CANCELLED = "|".join(sorted(_folded("cancelled")))
_SAYS_CANCELLED = re.compile(rf"(?<![a-z])(?<!not )(?<!no )(?<!nao )(?<!nicht )(?:{_CANCELLED})")
_ONLY_CANCELLED = re.compile(rf"\W*(?:call |port )?(?:{_CANCELLED})\w*(?: call| sailing)?\W*")
_TOTAL = re.compile(rf"\W*(?:{'|'.join(sorted(_folded('totals')))})(?![^\W\d])")
_NOTE_WORD = re.compile(rf"(?:{'|'.join(sorted(_folded('notes')))})\b")
_NOTE_SHAPE = re.compile(r"[#*※©(\[=-]|.*: |.*https?:|\d+ \w+$")
_NO_CARGO, _CONTAINER_SHIP, _OTHER_SHIP = (
    re.compile("|".join(map(re.escape, sorted(_folded(name)))))
    for name in ("no_cargo", "container_ships", "other_ships")
)
_SPREADSHEET_ERROR = re.compile(r"#(?:[^\W\d_][\w/ ]{1,14}[!?]|#{2,})|Err:\d{3}")


def is_error(text: str) -> bool:
    """What a spreadsheet shows in place of a value, in any language: #REF!, #WERT! or ####."""
    return _SPREADSHEET_ERROR.fullmatch(text) is not None


@lru_cache(maxsize=256)
def says_no_cargo(text: str) -> bool:
    return _NO_CARGO.search(fold(text)) is not None


def says_container_ship(text: str) -> bool:
    folded = fold(text)
    named = _CONTAINER_SHIP.search(folded) or folded in ("cont", "cnt", "ctr", "fc")
    return bool(named) and not re.match(r"non\b|非", folded)


def says_other_ship(text: str) -> bool:
    return _OTHER_SHIP.search(fold(text)) is not None


@lru_cache(maxsize=65_536)
def is_missing(text: str) -> bool:
    return (text.lower() if text.isascii() else fold(text)).strip() in _MISSING


@lru_cache(maxsize=256)
def says_cancelled(text: str) -> bool:
    return _SAYS_CANCELLED.search(fold(text)) is not None


def says_only_cancelled(text: str) -> bool:
    """For free text, where "omits Shanghai" is about some other call."""
    return len(text) < 40 and _ONLY_CANCELLED.fullmatch(fold(text.strip())) is not None


def says_total(text: str) -> bool:
    folded = fold(text.strip()[:100])
    return any(_TOTAL.match(each) for each in (folded, folded.replace(" ", "")))


def begins_a_note(text: str) -> bool:
    return _NOTE_WORD.match(fold(text)) is not None


def reads_as_note(text: str) -> bool:
    return len(text.split()) > 5 or begins_a_note(text) or _NOTE_SHAPE.match(text) is not None
