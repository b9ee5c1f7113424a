"""Gives each time its height and its date, wherever the table's layout puts them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from planner.intake.tides.marks import Day, Line, Number, Spelling, Time

# A heading that gives the table's period, or the day that it was printed.
ABOUT_THE_TABLE = re.compile(r"^\W*(from|to|begin|end|printed|generated|created|stand)\b.*\d")


class Entry(NamedTuple):
    line: int
    day: Day
    time: Time
    height: Number


@dataclass
class Entries:
    found: list[Entry] = field(default_factory=list)
    unread: list[int] = field(default_factory=list)
    """Lines with a time that got no height, or no date."""
    headings: list[str] = field(default_factory=list)
    _day: Day = field(default=Day(None, None, None))
    _waiting: list[tuple[int, Time]] = field(default_factory=list)

    def take(self, text: str, spelling: Spelling, number: int) -> None:
        line = spelling.read(number, text, days_alone=bool(self._day.month and not self._waiting))
        timed = any(isinstance(mark, Time) for mark in line.marks)
        if ABOUT_THE_TABLE.search(text) or not (timed or (self._waiting and line.marks)):
            self.headings.append(text)
            line.marks = []
        if line.day:
            self.give_up_waiting()
            self._turn_to(line.day)
        if line.marks:
            self._pair(line)

    def give_up_waiting(self) -> None:
        self.unread += [number for number, _ in self._waiting]
        self._waiting = []

    def _turn_to(self, day: Day) -> None:
        if day.month is None:
            day = self._day._replace(day=day.day, either_way=False)
        self._day = day

    def _pair(self, line: Line) -> None:
        times = [mark for mark in line.marks if isinstance(mark, Time)]
        heights = [mark for mark in line.marks if isinstance(mark, Number)]
        if not heights:
            self._waiting += [(line.number, time) for time in times]
        elif not times:
            if len(heights) < len(self._waiting):
                self.give_up_waiting()
            self._add([time for _, time in self._waiting], heights, line.number)
            self._waiting = []
        else:
            self.give_up_waiting()
            self._pair_within(line, times, heights)

    def _pair_within(self, line: Line, times: list[Time], heights: list[Number]) -> None:
        """Numbers to spare, such as a coefficient or the same height in another unit, come last."""
        if len(times) == len(heights) and isinstance(line.marks[-1], Time):
            self._add(times, heights, line.number)
            return
        run: list[Time] = []
        for _, group in groupby(line.marks, type):
            marks = list(group)
            if numbers := [mark for mark in marks if isinstance(mark, Number)]:
                self._add(run, numbers, line.number)
            run = [mark for mark in marks if isinstance(mark, Time)]
        self._add(run, [], line.number)

    def _add(self, times: Sequence[Time], heights: Sequence[Number], number: int) -> None:
        if times and (len(heights) < len(times) or self._day.day is None):
            self.unread.append(number)
        else:
            pairs = zip(times, heights, strict=False)
            self.found += [Entry(number, self._day, time, height) for time, height in pairs]


def find_entries(lines: Sequence[str]) -> Entries:
    entries, spelling = Entries(), Spelling.of(lines)
    for number, text in enumerate(lines, 1):
        entries.take(text, spelling, number)
    entries.give_up_waiting()
    return entries
