"""One date as it is spelled. What only the whole column can tell is left open."""

import re
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache
from typing import Literal, NamedTuple

from planner.intake.vocabulary import MONTHS, WEEKDAYS, fold

Order = Literal["dmy", "mdy", "ymd"]

# The usual spellings take a short way, on which each day and each time is worked out only once.
USUAL = re.compile(r"\(?(\d+[-/.]\w+[-/.]\d+)[ T](\d\d?:\d\d[-+:\dZ]*)\)?", re.A)
COMPACT = re.compile(r"((?:19|2[01])\d\d)(\d\d)(\d\d)(?:[ t]?(\d\d)(\d\d)(\d\d)?)?(z?)", re.A)
DAY_COUNT = re.compile(r"[3-7]\d{4}(?:[.,]\d+)?", re.A)
# Seconds or milliseconds since 1970, from 2014 to 2033.
EPOCH = re.compile(r"(?:/date\()?(1[4-9]\d{8})(?:\d{3})?(?:(?:[-+]\d{4})?\)/)?", re.A)
# 14.5 is a number. Only the full 14.05 can be a day and a month.
DECIMAL = re.compile(r"(?!\d\d\.(?:0[1-9]|1[0-2])$)\d+[.,]\d+", re.A)
TAIWAN_YEAR_ZERO = 1911
DAY_ZERO = datetime(1899, 12, 30)
MORNING, AFTERNOON = r"a\.? ?m\b\.?|오전|上午|午前", r"p\.? ?m\b\.?|오후|下午|午後"
CLOCK = re.compile(
    rf"""(?:(?P<before>{MORNING}|{AFTERNOON})\s*)?
    (?<!\d)(?P<hour>\d\d?)
    (?: (?::|h|\s?[时時시]\s?)(?P<minute>\d\d)(?:\s?[分분]|:(?P<second>\d\d)(?:[.,]\d+)?)?
      | \s?(?:[时時시]|h(?!a)) | (?=\s?[ap]m\b) )
    \s*(?P<after>{MORNING}|{AFTERNOON})?\s*(?:hrs?\b|h\b|uhr\b|lt\b|wi(?:b|ta|t)\b)?
    \s*\(?(?P<zone>z\b|utc|gmt|[kj]st\b|[ecmp][sd]t\b(?<!cst)|ces?t\b|sgt\b|hkt\b|brt\b)?
    \s*(?:(?P<sign>[-+−])(?P<zone_h>\d\d?):?(?P<zone_m>\d\d)?$)?""".replace(" ?m", r"\s?m"),
    re.X | re.A,
)
# After a whole date, "1759" and "17.59" can only be a time.
BARE_CLOCK = re.compile(
    r"(\w+[-/. ]\w+[-/. ]\d+|\d+[a-z]{3}\d+) (\d\d?)\.?(\d\d)(?: ?(?:hrs?|lt|uhr|wib|wita|wit))?"
)
# CST and IST are left out: each names several zones.
ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "kst": 9, "jst": 9, "sgt": 8, "hkt": 8, "brt": -3}
ZONE_HOURS |= {"cet": 1, "cest": 2, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6}
ZONE_HOURS |= {"pst": -8, "pdt": -7}
IDLE_WORDS = WEEKDAYS | {
    "t",
    "de",
    "at",
    "as",
    "st",
    "nd",
    "rd",
    "th",
    "of",
    "a",
    "le",
    "er",
    "ore",
    "om",
}
VIETNAMESE = re.compile(r"(?:ngay )?(\d\d?) thang (\d\d?),? (?:nam )?(\d{4})")
ASIAN_WEEKDAY = re.compile(
    r"\((?:[월화수목금토일月火水木金土日]|(?:周|星期).)\)|[월화수목금토일]요일|(?:周|星期)."
)


class Clock(NamedTuple):
    since_midnight: timedelta
    zone: timezone | None = None


class Spelled(NamedTuple):
    """With `settled`, `first` is the month and `second` the day. Otherwise either may be."""

    first: int
    second: int
    year: int | None
    clock: Clock | None
    settled: bool

    def moment(self, order: Order, year: int | None = None) -> datetime | None:
        month, day, stated = self.first, self.second, self.year
        if not self.settled and order == "dmy":
            month, day = day, month
        elif not self.settled and order == "ymd" and stated is not None:
            stated, month, day = self.first, self.second, stated
        if stated is not None:
            year = stated + 2000 if stated < 100 else stated
        try:
            # A leap year stands in for a missing one, so that 29 February passes until it is known.
            midnight = datetime(year or 2000, month, day)
            if self.clock is None:
                return midnight
            moment = midnight + self.clock.since_midnight
            return moment.replace(tzinfo=self.clock.zone) if self.clock.zone else moment
        except (ValueError, OverflowError):
            return None


@lru_cache(maxsize=65_536)
def parse_date(text: str) -> Spelled | None:
    if len(text) > 60:
        return None
    if match := USUAL.fullmatch(text):
        day, clock = _day(match[1].lower(), None), parse_clock(match[2])
        return (
            Spelled(day.first, day.second, day.year, clock, day.settled) if day and clock else None
        )
    text = " ".join(ASIAN_WEEKDAY.sub(" ", fold(text)).split()).strip("()[]* ")
    if match := COMPACT.fullmatch(text):
        return _from_digits(match.groups()[:6], timezone(timedelta()) if match[7] else None)
    if DAY_COUNT.fullmatch(text):
        moment = DAY_ZERO + timedelta(seconds=round(float(text.replace(",", ".")) * 86_400))
        clock = None if text.isdigit() else _clock(moment.hour, moment.minute, moment.second)
        return Spelled(moment.month, moment.day, moment.year, clock, settled=True)
    if match := EPOCH.fullmatch(text):
        moment = datetime.fromtimestamp(int(match[1]), UTC)
        clock = _clock(moment.hour, moment.minute, moment.second, UTC)
        return Spelled(moment.month, moment.day, moment.year, clock, settled=True)
    if DECIMAL.fullmatch(text):
        return None
    text = VIETNAMESE.sub(r"\3-\2-\1", text)
    if match := BARE_CLOCK.fullmatch(text):
        day = _day(match[1], None)
        if day and day.year is not None:
            text = f"{match[1]} {match[2]}:{match[3]}"
    if not (match := CLOCK.search(text)):
        return _day(text, None)
    clock = _matched_clock(match)
    return _day(f"{text[: match.start()]} {text[match.end() :]}", clock) if clock else None


@lru_cache(maxsize=4096)
def parse_clock(text: str) -> Clock | None:
    """A time of day alone: 13:00, 1 pm, 1300, 13, or a spreadsheet's fraction of a day."""
    text = re.sub(r"^(?:1899-12-3[01]|1900-01-0[01])[ t]", "", fold(text[:40]).strip("() "))
    if re.fullmatch(r"0\.[0-9]{3,}|0\.[0-9]", text):
        return Clock(timedelta(minutes=round(float(text) * 1440)))
    if match := re.fullmatch(r"([0-9]{1,2}?)\.?([0-9]{2})?", text):
        return _clock(int(match[1]), int(match[2] or 0), 0)
    match = CLOCK.fullmatch(text)
    return _matched_clock(match) if match else None


def _from_digits(digits: tuple[str | None, ...], zone: timezone | None) -> Spelled | None:
    year, month, day, hour, minute, second = (int(part or 0) for part in digits)
    clock = _clock(hour, minute, second, zone)
    if clock is None:
        return None
    return Spelled(month, day, year, clock if digits[3] else None, settled=True)


def _clock(hour: int, minute: int, second: int, zone: timezone | None = None) -> Clock | None:
    seconds = 3600 * hour + 60 * minute + second
    if minute > 59 or second > 59 or seconds > 86_400:
        return None
    return Clock(timedelta(seconds=seconds), zone)


def _matched_clock(match: re.Match[str]) -> Clock | None:
    hour = int(match["hour"])
    if half := match["before"] or match["after"]:
        afternoon = re.fullmatch(AFTERNOON, half) is not None
        if hour > 12 and not afternoon:
            return None
        hour = hour if hour > 12 else hour % 12 + 12 * afternoon
    zone = None
    if match["sign"]:
        offset = timedelta(hours=int(match["zone_h"]), minutes=int(match["zone_m"] or 0))
        if offset > timedelta(hours=14):
            return None
        zone = timezone(offset if match["sign"] == "+" else -offset)
    elif match["zone"]:
        zone = timezone(timedelta(hours=ZONE_HOURS[match["zone"]]))
    return _clock(hour, int(match["minute"] or 0), int(match["second"] or 0), zone)


@lru_cache(maxsize=4096)
def _day(text: str, clock: Clock | None) -> Spelled | None:
    """Every word must be understood: one that is not could be a time zone or a "cancelled"."""
    marked = re.search("[月월]", text) is not None
    tokens = re.findall(r"[0-9]+|[^\W\d_]+|[^-/.,()\s']", re.sub("[年月日년월일]", " ", text))
    numbers = [token for token in tokens if token.isascii() and token.isdigit()]
    words = [token for token in tokens if token not in numbers and token not in IDLE_WORDS]
    values = [int(number) for number in numbers]
    if len(numbers) == 3 and len(numbers[0]) == 3 and 100 <= values[0] < 150:
        numbers[0] = str(values[0] + TAIWAN_YEAR_ZERO)
        values[0] = int(numbers[0])
    if any(len(number) not in (1, 2, 4) for number in numbers):
        return None
    if words:
        if len(words) > 1 or words[0] not in MONTHS or len(numbers) not in (1, 2):
            return None
        day, *year = reversed(values) if len(numbers[0]) == 4 else values
        return Spelled(MONTHS[words[0]], day, year[0] if year else None, clock, settled=True)
    if len(numbers) == 3 and (marked or len(numbers[0]) == 4):
        return Spelled(values[1], values[2], values[0], clock, settled=True)
    if len(numbers) == 3 and len(numbers[2]) > 1:
        return Spelled(values[0], values[1], values[2], clock, settled=False)
    if len(numbers) == 2 and max(values) <= 31:
        return Spelled(values[0], values[1], None, clock, settled=marked)
    return None
