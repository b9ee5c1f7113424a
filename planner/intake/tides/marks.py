"""The dates, times and numbers on one line of a tide table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from planner.model.errors import InputError

# English, German, French, Dutch, Spanish, Portuguese and Italian.
_MONTHS = (
    "jan january januar janv janvier januari ene enero janeiro gen gennaio",
    "feb february februar fev fevr fevrier februari febrero fevereiro febbraio",
    "mar march marz mrz mars maart mrt marzo marco",
    "apr april avr avril abr abril aprile",
    "may mai mei mayo maio mag maggio",
    "jun june juni juin junio junho giu giugno",
    "jul july juli juil juillet julio julho lug luglio",
    "aug august aout augustus ago agosto",
    "sep sept september septembre septiembre set setembro settembre",
    "oct october okt oktober octobre octubre out outubro ott ottobre",
    "nov november novembre noviembre novembro",
    "dec december dez dezember decembre dic diciembre dezembro dicembre",
)
MONTHS = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}
_MONTH = rf"(?<![a-z])(?P<name>{'|'.join(MONTHS)})(?![a-z])\.?"
_YEAR = r"(?P<year>20\d\d)(?![\d:])"
_DAY = r"(?<![\d.:])(?P<day>\d\d?)(?:st|nd|rd|th|er)?"
# After a date without a year, 2015 5.4 is a quarter past eight and its height.
_THEN_YEAR = rf"(?:[\s,/-]+(?:de )?{_YEAR}(?!\s+-?\d+[.,]\d(?!.*\d:\d)))?"
_WEEKDAY = r"^\W*(?:[a-z]{1,10}\W+)?"
DATES = tuple(
    re.compile(pattern)
    for pattern in (
        rf"(?<!\d){_YEAR} ?[-/.년年] ?(?P<month>\d\d?) ?[-/.월月] ?(?P<day>\d\d?)(?!\d)t?",
        r"(?<![\d.:])(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)(?P=mark) ?"
        r"(?P<year>20\d\d|(?<! )\d\d)(?![\d:])",
        r"^\W*(?P<year>20\d\d)(?P<month>[01]\d)(?P<day>[0-3]\d)(?!\d)",
        rf"{_DAY}-{_MONTH}-(?P<year>\d\d)(?![\d:])",
        rf"{_DAY}[\s./-]*(?:de )?{_MONTH}{_THEN_YEAR}",
        rf"{_MONTH}\s*{_DAY}(?![\d:h]){_THEN_YEAR}",
        rf"{_WEEKDAY}(?P<first>\d\d?)(?:/|\.(?=\d\d?\.))(?P<second>\d\d?)(?!\d)\.?",
        rf"^\D*?{_MONTH}{_THEN_YEAR}(?:\D|20\d\d)*$",
    )
)
_COLON = r"(?<![\d:])(?P<hour>[012]?\d)[:h](?P<minute>[0-5]\d)(?::\d\d(?:\.0+)?)?(?!\d)"
_COMPACT = r"(?<![\d.,])(?P<hour>[012]\d)(?P<minute>[0-5]\d)(?=\s+-?\d+[.,]\d)"
_OFFSET = r"(?P<offset>z\b|[+-]\d\d:?\d\d\b)?"
_NUMBER = (
    r"(?P<number>(?<![\d-])-?(?:\d{1,4}(?:[.,]\d+)?|\.\d+))(?!\d)"
    r" ?(?P<unit>(?:cm|m|ft|feet)\b|')?"
)
LONE_OFFSET = re.compile(r"(?<=[\s#;])[+-](?:0\d|1[0-4]):[034][05]\b")
SUN_AND_MOON = re.compile(r"(?:sun|moon) ?(?:rise|set)\W*\d\d?:\d\d(?: ?[ap]m)?")


class Day(NamedTuple):
    """A part that the line does not give is None. If `either_way`, day and month may be swapped."""

    year: int | None
    month: int | None
    day: int | None
    either_way: bool = False


class Time(NamedTuple):
    minutes: int
    offset: str


class Number(NamedTuple):
    value: float
    unit: str


@dataclass
class Line:
    number: int
    day: Day | None = None
    marks: list[Time | Number] = field(default_factory=list)


@dataclass(frozen=True)
class Spelling:
    """How one table writes its times."""

    marks: re.Pattern[str]
    day_alone: re.Pattern[str]

    @classmethod
    def of(cls, lines: Sequence[str]) -> Self:
        text = "\n".join(lines)
        time = max(_COLON, _COMPACT, key=lambda pattern: len(re.findall(pattern, text)))
        # In a French table PM is high water, and BM is low water.
        half = "" if re.search(r"\bbm\b", text) else r"(?: ?(?P<half>[ap])\.?m\b)?"
        then = rf"(?:[^\d.,:]*$|[^\d.,:][^\d]*?(?<=[^a-z]){time}|\s{time.replace('?P<', '?P<_')})"
        return cls(
            re.compile(f"{time}{_OFFSET}{half}|{_NUMBER}"),
            re.compile(rf"{_WEEKDAY}(?P<day>[0-3]?\d)(?!h\d)\.?(?={then})"),
        )

    def read(self, number: int, text: str, *, days_alone: bool) -> Line:
        """With `days_alone`, a heading has named the month, so 4 may be a date."""
        line, text = Line(number), SUN_AND_MOON.sub(" ", text)
        patterns = (*DATES, self.day_alone) if days_alone else DATES
        if found := next(filter(None, (pattern.search(text) for pattern in patterns)), None):
            line.day = _day(found.groupdict())
            # What stands before the date is a station's code, unless it is the time.
            before = text[: found.start()]
            text = f"{before if re.search(_COLON, before) else ''} {text[found.end() :]}"
        offset = "".join(LONE_OFFSET.findall(text)[:1])
        for mark in self.marks.finditer(LONE_OFFSET.sub(" ", text)):
            line.marks.append(_mark(mark.groupdict(), offset))
        if found and sum(isinstance(mark, Time) for mark in line.marks) > 1:
            alone = found.re is self.day_alone
            if _has_another_day(line.marks) if alone else found.re.search(text):
                raise InputError(
                    f"Line {number} has more than one day. Paste the table's columns one under "
                    "the other."
                )
        return line


def _has_another_day(marks: Sequence[Time | Number]) -> bool:
    """As the 16 in `0312 5.4 16 0400 5.1`."""
    return any(
        isinstance(height, Number)
        and isinstance(day, Number)
        and isinstance(time, Time)
        and not day.unit
        and day.value in range(1, 32)
        for height, day, time in zip(marks, marks[1:], marks[2:], strict=False)
    )


def _day(parts: dict[str, str | None]) -> Day:
    def number(*names: str) -> int | None:
        return next((int(text) for name in names if (text := parts.get(name))), None)

    year = number("year")
    month = MONTHS.get(parts.get("name") or "") or number("month", "second")
    return Day(year and 2000 + year % 2000, month, number("day", "first"), "first" in parts)


def _mark(parts: dict[str, str | None], offset: str) -> Time | Number:
    if text := parts["number"]:
        unit = parts["unit"] or ""
        return Number(float(text.replace(",", ".")), "ft" if unit in ("feet", "'") else unit)
    hour = int(parts["hour"] or 0)
    if (half := parts.get("half")) and hour <= 12:
        hour = hour % 12 + 12 * (half == "p")
    return Time(60 * hour + int(parts["minute"] or 0), parts["offset"] or offset)
