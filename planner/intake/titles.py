"""A day or a year that is written above the rows, and not in them."""

import re
from collections.abc import Sequence
from datetime import timedelta
from itertools import pairwise

from planner.intake.context import Context
from planner.intake.dates import parse_clock, parse_date
from planner.intake.remarks import quoted
from planner.intake.table import Row
from planner.intake.vocabulary import fold

DATE = re.compile(
    r"""(?<!\d)(?: \d{1,4}[-/.]\w{1,9}[-/.]\d{1,4}
    | \d{4}\s?[年년]\s?\d\d?\s?[月월]\s?\d\d?\s?[日일]
    | \d\d?\sthang\s\d\d?,?\s(?:nam\s)?\d{4}
    | \d\d?(?:st|nd|rd|th|er|\.)?\s(?:de\s|of\s)?[a-z]{3,10}\.?,?\s(?:de\s)?\d{4}
    | [a-z]{3,10}\.?\s\d\d?(?:st|nd|rd|th)?,?\s\d{4} )(?!\d)""",
    re.X,
)
# The day on which a list was made need not be the day that it is about.
MADE_ON = re.compile(r"(?:printed|generated|updated?|exported|created|issued|as of|as at)\b.*")
# "14 - 20 June 2027", or "Week of 14/06/2027".
SEVERAL_DAYS = re.compile(
    r"\bweek|semaine|semana|woche|\d (?:-|to) \d|\d ?[–~] ?\d|(?<![-\d])\d\d?-\d\d? [a-z]"
)


def year_in(titles: Sequence[str]) -> int | None:
    years = set(re.findall(r"(?<!\d)20[0-9]{2}(?![\d:])", " ".join(titles)))
    return int(years.pop()) if len(years) == 1 else None


def add_days(context: Context, rows: list[Row]) -> bool:
    """Give bare times of day the date that stands above them. False if there is none."""
    source = context.layout.sources["eta"][0]
    column, clock = source.column, source.clock or source.column
    if not (source.clock or column.holds_clock_times):
        return True
    asked = context.options.on_date
    day = next(filter(None, map(day_in, reversed(context.titles))), "")
    day = asked.isoformat() if asked else day
    times: list[tuple[str, timedelta, Row]] = []
    for row in rows:
        if source.clock and row.cells[column.index] and not row.lone_text:
            continue
        if (title := row.lone_text) and not parse_clock(title.replace(".", "/")):
            day = day_in(title) or day
        elif time := parse_clock(row.cells[clock.index]):
            if not source.clock and day in ("", "?"):
                text = "It holds only times of day, and no title gives one date. Say which day."
                context.schedule.faults.add(text, "on_date", column=column.name)
                return False
            if day not in ("", "?"):
                minutes = time.since_midnight // timedelta(minutes=1)
                row.cells[column.index] = f"{day} {minutes // 60:02}:{minutes % 60:02}"
                times.append((day, time.since_midnight, row))
                text = f"Only a time of day is given. The day is taken to be {quoted(day)}."
                context.schedule.assumed.add(text, "on_date", row=row.number, column=column.name)
    back = [row for (d, t, _), (e, u, row) in pairwise(times) if d == e and u < t]
    if len(back) == 1:
        text = "The times begin again here. If this is the next day, add dates to the file."
        context.schedule.assumed.add(text, row=back[0].number, column=column.name)
    return True


def day_in(title: str) -> str:
    """The one date in a title as it is spelled there, or "?" if it names several days."""
    text = MADE_ON.sub("", fold(title[:300]))
    days = {each for each in DATE.findall(text) if parse_date(each)}
    if not days and (whole := parse_date(text)) and not whole.clock and not text.isdigit():
        return text
    if len(days) > 1 or (days and SEVERAL_DAYS.search(text)):
        return "?"
    return days.pop() if days else ""
