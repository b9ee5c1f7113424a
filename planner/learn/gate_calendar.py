"""Which hours a gate log has seen, and which of them were open."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import timedelta

import numpy as np

from planner.learn.gate_calls import Received
from planner.learn.gate_fit import Stretch
from planner.learn.hours import hour_number, hour_start
from planner.learn.windows import FARTHEST_H
from planner.model.terminal import Terminal

SHORTEST_WINDOW_H, QUIET_NIGHT_H = 4, 12
# A day with fewer rows than this, and with no log on the days around it, is a mistyped date.
FEWEST_ON_A_LONE_DAY = 10


class Calendar:
    """The hours that a log covers. A day with no truck is a holiday, or a gap in the log."""

    def __init__(self, terminal: Terminal, trucks: Mapping[int, int]) -> None:
        self._terminal, self._lanes = terminal, terminal.gate.weekly_lanes()
        dates = {hour: hour_start(terminal, hour).date() for hour in trucks}
        days: Counter[int] = Counter()
        for hour, count in trucks.items():
            days[dates[hour].toordinal()] += count
        self.days = {
            day
            for day, count in days.items()
            if count >= FEWEST_ON_A_LONE_DAY or any(day + n in days for n in (-3, -2, -1, 1, 2, 3))
        }
        kept = [hour for hour in trucks if dates[hour].toordinal() in self.days]
        near = {hour + step for hour in kept for step in range(-24, 25)}
        whole = {h for h in near if hour_start(terminal, h).date().toordinal() in self.days}
        first, last = min(kept, default=0), max(kept, default=0)
        self.hours = sorted(hour for hour in whole if first <= hour <= last)
        self._logged = set(self.hours)
        closed = [(one.start, one.end - timedelta(seconds=1)) for one in terminal.gate.closed]
        self._holidays = [[hour_number(terminal, end) for end in ends] for ends in closed]

    def open_hours(self, hours: Iterable[int]) -> dict[int, int]:
        """Each one's hour of the week."""
        starts = {hour: hour_start(self._terminal, hour) for hour in hours}
        return {
            hour: clock
            for hour, start in starts.items()
            if self._lanes[clock := 24 * start.weekday() + start.hour]
            if not any(begins <= hour <= ends for begins, ends in self._holidays)
        }

    def stretch(self, hours: Iterable[int], trucks: Mapping[int, int]) -> Stretch:
        clocks = self.open_hours(hours)
        counts = [trucks.get(hour, 0) for hour in clocks]
        return Stretch(np.array(list(clocks.values()), np.int64), np.array(counts, np.float64))

    def window(self, ship: Received) -> Stretch:
        return self.stretch(range(ship.opens, ship.closes), ship.hours)

    def covers(self, ship: Received) -> bool:
        if not 0 < ship.closes - ship.opens <= FARTHEST_H or not self.hours:
            return False
        # A guessed opening in the log's first hours may be only the log's own beginning.
        cut_short = (
            ship.opens <= self.hours[0] + QUIET_NIGHT_H and not ship.past.call.receiving_opens
        )
        hours = self.open_hours(range(ship.opens, ship.closes))
        enough = len(hours) >= SHORTEST_WINDOW_H and any(hour in ship.hours for hour in hours)
        seen = sum(hour in self._logged for hour in hours) >= 0.95 * len(hours)
        return enough and seen and not cut_short
