"""Whether a column's values bear out its name."""

import re

from planner.intake.dates import parse_date
from planner.intake.headings import ARRIVALS, DEPARTURES, WINDOW
from planner.intake.layout import Column
from planner.intake.numbers import METRES_PER_FOOT
from planner.intake.ships import DEEPEST_M, LONGEST_M, imo_number
from planner.intake.vocabulary import (
    INWARD,
    OUTWARD,
    atoms,
    fold,
    is_error,
    key,
    says_container_ship,
    says_other_ship,
)

# No ship is outside these, in metres.
POSSIBLE_M = {"loa_m": (5, LONGEST_M), "draft_m": (0.3, DEEPEST_M)}


def fits(meaning: str, column: Column) -> bool:
    """False friends show in their values: a side, a voyage or an hour under a time's name."""
    sample = column.sample
    if meaning in ARRIVALS or meaning in DEPARTURES:
        return _fits_a_time(meaning, column)
    if meaning in WINDOW:
        return not sample or column.holds_dates
    if meaning in ("discharge", "load", "total"):
        figures = any(text[-1].isdigit() or text[0].isdigit() or is_error(text) for text in sample)
        return not sample or (figures and not column.holds_times)
    if meaning == "position_m":  # A bare "Position" may be her place in a queue.
        return max(column.figures, default=0) > 100 or column.name == meaning
    if meaning in ("loa_m", "draft_m", "priority", "max_cranes"):
        return not sample or (bool(column.figures) and not column.holds_times)
    if meaning.startswith("voyage") or meaning in ("berth", "cranes"):
        return not column.holds_times
    if meaning == "imo":
        return not sample or any(map(imo_number, sample))
    if meaning == "direction":
        return holds_directions(column)
    if meaning == "ship_type":
        return any(says_container_ship(text) or says_other_ship(text) for text in set(sample))
    if meaning == "terminal":
        return not _holds_call_numbers(column)
    if meaning == "call_id" and column.heading.weak_meaning == meaning:
        return _holds_call_numbers(column)
    if meaning == "call_id" and key(column.name) != "callid":
        return 2 * len(set(sample)) >= len(sample) and any(re.search(r"\d", t) for t in sample)
    return True


def fits_a_guess(meaning: str, column: Column) -> bool:
    """A name with unknown words in it needs more proof."""
    sample = column.sample
    if not sample or not fits(meaning, column):
        return False
    if meaning in (*ARRIVALS, *DEPARTURES, *WINDOW):
        return column.holds_dates
    if meaning in POSSIBLE_M:
        unit = METRES_PER_FOOT if "feet" in column.heading.qualifiers else 1
        low, high = POSSIBLE_M[meaning]
        return column.is_mostly_between(low / unit, high / unit)
    if meaning in ("discharge", "load"):
        whole = all(re.fullmatch(r"\d{1,4}|\d\d?[., ]\d{3}", text) for text in sample)
        return whole and column.is_mostly_between(0, 25_000)
    if meaning == "vessel":
        return holds_names(column)
    if meaning.startswith("voyage"):
        return all(len(text) < 30 for text in sample) and any(re.search(r"\d", t) for t in sample)
    return True


def unit_of(name: str, column: Column) -> str:
    """Of a length or a draft whose cells name none: "ft", "cm", "dm", or else nothing."""
    if "feet" in column.heading.qualifiers:
        return "ft"
    if name not in POSSIBLE_M:
        return ""
    if named := {"cm", "dm"}.intersection(atoms(column.name)):
        return min(named)
    most, figures = POSSIBLE_M[name][1], [value for value in column.figures if value]
    too_large = 2 * sum(value > most for value in figures) >= len(figures) > 1
    return "ft" if too_large and max(figures) * METRES_PER_FOOT <= most else ""


def holds_names(column: Column) -> bool:
    worded = sum(bool(re.search(r"[^\W\d_]{2}", text)) for text in column.sample)
    return worded >= 0.8 * len(column.sample) > 0 and not column.holds_times


def holds_directions(column: Column) -> bool:
    """Both ways must show: E alone could be east."""
    if not column.sample or fold(column.sample[0]) not in INWARD | OUTWARD:
        return False
    values = set(map(fold, column.sample))
    if values <= INWARD | OUTWARD and {"in", "out"} <= column.heading.words:
        return True
    # Under another name, D and L or X could be anything.
    letters = {value for value in values if len(value) == 1 and value.isascii()}
    if "direction" not in column.heading.words and letters not in (set(), {"i", "e"}, {"i", "o"}):
        return False
    return values <= INWARD | OUTWARD and bool(values & INWARD) and bool(values & OUTWARD)


def names_berths(column: Column) -> bool:
    """In English, "Berth" is a place as well as a time."""
    heading = column.heading
    if not {*heading.meanings, heading.guess} & {"berthing", "etb", "atb"}:
        return False
    place = bool(re.search("berth(?!ing|ed)", key(column.name)))
    place &= not heading.qualifiers & {"date", "time"}
    if not heading.meanings:  # "Berth side" and "Berth hours" are no places.
        named = heading.qualifiers & {"name", "code", "planned"}
        place &= bool(named) or (atoms(column.name)[-1] == "berth" and not column.figures)
    return place and not (column.holds_dates or column.holds_times)


def _fits_a_time(meaning: str, column: Column) -> bool:
    if column.holds_dates:
        return True
    counts = meaning != "eta" and column.sample and all(map(str.isdigit, column.sample))
    if column.holds_clock_times or column.holds_small_numbers or counts:
        return False
    if names_berths(column) or "other" in column.heading.meanings:
        return any(map(parse_date, column.sample))
    # Under a name that leaves no doubt, values that are no dates are faults to report.
    return meaning in ("eta", "etb") or bool(column.heading.qualifiers & {"date", "time"})


def _holds_call_numbers(column: Column) -> bool:
    codes = [text for text in column.sample if re.fullmatch(r"[A-Z][A-Z\d]{3}-?\d{2,}", text)]
    return bool(codes) and len(set(codes)) >= 0.8 * len(column.sample)
