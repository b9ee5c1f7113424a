"""Taking back each change to the file's plan that gains nothing. A search makes many."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from planner.current.old_places import moved_back, nudged_apart, replanned_at_the_places
from planner.current.stated import Stated, in_her_section, stated_of
from planner.explain.report import in_place_of, report
from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.axis import covers
from planner.pricing.choices import choices_of
from planner.pricing.price import Score
from planner.pricing.quay.limits import positions
from planner.pricing.state import new_state
from planner.pricing.tables import NO_PROMISE, Records, Tables
from planner.pricing.whole_plan import price
from planner.search.ranking import Candidate, is_better
from planner.search.starts import as_start
from planner.search.windows import make_windows_legal

AT_THE_QUAY = ["berth", "place", "position", "cranes"]
IN_THE_YARD = ["zone", "parts", "part_zones", "part_teu"]
# A change that saves less of both gains nothing.
VESSEL_H, TRUCK_H = 1 / 60, 0.5
# Each try prices a whole plan, so with more calls there are fewer.
MOST_CALLS_PRICED = 40_000


class GoingBack:
    """The plan keeps every rule that it kept, and still beats the `rivals` that it beat."""

    def __init__(
        self, problem: Problem, tables: Tables, found: Plan, rivals: Iterable[Plan]
    ) -> None:
        self._problem, self._tables, self._found = problem, tables, found
        self._stated = [stated_of(problem, call) for call in problem.calls]
        self._best = self._first = as_start(problem, tables, found)
        scores = (as_start(problem, tables, plan).score for plan in rivals)
        self._rivals = [one for one in scores if not _beats(one, self._first.score)]
        self._state, self._tries = new_state(tables), MOST_CALLS_PRICED // len(problem.calls)

    @property
    def plan(self) -> Plan:
        if self._best is self._first:
            return self._found
        return in_place_of(self._found, report(self._problem, self._tables, self._best.choices))

    def to_the_places_of(self, start: Plan, should_stop: Callable[[], bool]) -> None:
        """All ships at once if that can be, since each may lie where another should."""
        theirs, everything = choices_of(self._problem, start), self._best.choices.copy()
        everything[AT_THE_QUAY] = theirs[AT_THE_QUAY]
        if self._take(theirs) or self._take_places(everything):
            return
        priced = price(self._tables, everything)
        if priced.score.breach and priced.score.objective < self._best.score.objective + VESSEL_H:
            # Zones are filled to the brim, so a ship that berths an hour sooner overfills one.
            mended = replanned_at_the_places(self._problem, self._tables, everything, should_stop)
            if self._take(mended):
                return
        if self._tables.has_quay:
            nudged = nudged_apart(self._tables, self._best.choices, theirs)
            if _count_away(nudged, theirs) < _count_away(self._best.choices, theirs):
                self._take_places(nudged)
        self._in_passes(lambda index: any(map(self._take_places, self._places(index, theirs))))

    def to_the_files_windows(self) -> None:
        """An end that the terminal's rules do not allow comes as near as they do."""
        if not self._best.score.breach:
            self._in_passes(lambda index: any(map(self._take, self._windows(index))))

    def _in_passes(self, go_back: Callable[[int], bool]) -> None:
        """One call's going back may make room for another's."""
        while sum(go_back(index) for index in range(len(self._stated)) if self._tries):
            pass

    def _take_places(self, choices: Records) -> bool:
        """A ship that then berths at another time takes her cut-off along."""
        make_windows_legal(self._tables, self._state, choices)
        return self._take(choices)

    def _take(self, choices: Records) -> bool:
        if not self._tries or np.array_equal(choices, self._best.choices):
            return False
        self._tries -= 1
        priced, old = price(self._tables, choices), self._best.score
        new, weight = priced.score, self._tables.truck_hour_weight
        truck_h = new.truck_wait_hours - old.truck_wait_hours
        vessel_h = new.objective - old.objective - weight * truck_h
        no_loss = not _beats(old, new) or (
            new.breach <= old.breach and vessel_h < VESSEL_H and truck_h < TRUCK_H
        )
        if no_loss and not any(_beats(rival, new) for rival in self._rivals):
            self._best = Candidate(priced.choices, new)
            return True
        return False

    def _places(self, index: int, theirs: Records) -> Iterator[Records]:
        """One ship's ways back, from the whole way to a part of it."""
        choices, own = self._best.choices, theirs[index]
        if choices[["berth", "position"]][index] != own[["berth", "position"]]:
            back = moved_back(choices, theirs, index)
            yield back.copy()
            back[IN_THE_YARD][index] = own[IN_THE_YARD]
            yield back
            if (edge := self._edge_of_her_section(index, theirs)) is not None:
                back = moved_back(choices, theirs, index)
                back["position"][index] = edge
                yield back
        if self._problem.calls[index].cranes and choices["berth"][index] == own["berth"]:
            back = choices.copy()
            back["cranes"][index] = own["cranes"]
            yield back

    def _edge_of_her_section(self, index: int, theirs: Records) -> float | None:
        """If she has left the section that the file gives her, its position nearest to hers."""
        stated, choice = self._stated[index], self._best.choices[index]
        if not (stated.berth and stated.section and choice["berth"] == theirs["berth"][index]):
            return None
        call, now = in_her_section(self._problem.calls[index], stated), float(choice["position"])
        stretches = positions(call, stated.berth, self._problem.terminal.rules)
        nearest = (min(max(now, low), high) for low, high in stretches)
        edge = min(nearest, key=lambda position: abs(position - now), default=now)
        return None if edge == now else edge

    def _windows(self, index: int) -> Iterator[Records]:
        """One call's window with both ends of the file's, or either, or as near as is legal."""
        tables, stated, choices = self._tables, self._stated[index], self._best.choices
        row, ours = tables.calls[index], choices[["opens", "closes"]][index].tolist()
        if row["promise"] != NO_PROMISE:
            return
        said = (stated.opens, stated.closes)
        first, last = (own if end is None else end for own, end in zip(ours, said, strict=True))
        for opens, closes in dict.fromkeys([(first, last), (first, ours[1]), (ours[0], last)]):
            if row["opens_from"] <= opens < closes and covers(tables, opens, closes):
                back = choices.copy()
                back["opens"][index], back["closes"][index] = opens, closes
                yield back.copy()
                make_windows_legal(tables, self._state, back)
                if _hours_off(back[index], stated) < _hours_off(choices[index], stated):
                    legal = choices.copy()
                    legal[["opens", "closes"]][index] = back[["opens", "closes"]][index]
                    yield legal


def _beats(one: Score, other: Score) -> bool:
    """Fewer cranes or parts alone are no reason to leave the file's plan."""
    return is_better(one._replace(excess=0), other._replace(excess=0))


def _count_away(choices: Records, theirs: Records) -> int:
    return int(np.count_nonzero(choices[["berth", "position"]] != theirs[["berth", "position"]]))


def _hours_off(choice: Records, stated: Stated) -> int:
    ends = ((choice["opens"], stated.opens), (choice["closes"], stated.closes))
    return sum(abs(int(ours) - said) for ours, said in ends if said is not None)
