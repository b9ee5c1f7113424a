"""The current plan as the integrated search's start, and as what it goes back to in a tie."""

import numpy as np
from numpy.typing import NDArray

from planner.explain.report import in_place_of, report
from planner.model.fields import SECOND_H
from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.choices import choices_of
from planner.pricing.state import new_state
from planner.pricing.tables import FIRM_PROMISE, Records, Tables
from planner.pricing.tabulate import tabulate
from planner.pricing.whole_plan import price
from planner.search.ranking import Candidate, is_better
from planner.search.starts import as_start
from planner.search.windows import make_windows_legal

AT_THE_QUAY = ["berth", "place", "position", "cranes"]
# Each try prices a whole plan, so with more calls there are fewer.
MOST_CALLS_PRICED = 20_000


def as_a_start(problem: Problem, current: Plan) -> Plan:
    """The same places, order, cranes and zones, each ship as soon as she can, and legal windows."""
    tables, choices = tabulate(problem), choices_of(problem, current)
    choices["keeps"] = tables.calls["promise"] == FIRM_PROMISE
    # The file's windows may lie beyond the hours that this problem's tables cover.
    lengths = np.minimum(choices["closes"] - choices["opens"], tables.longest_pattern)
    choices["closes"] = np.clip(choices["closes"], tables.first_hour + lengths, tables.last_close)
    choices["opens"] = choices["closes"] - lengths
    make_windows_legal(tables, new_state(tables), choices)
    return report(problem, tables, choices)


def with_places_kept(problem: Problem, found: Plan, start: Plan) -> Plan:
    """A search moves ships for nothing. They go back to `start`'s places where that is no worse."""
    tables, theirs = tabulate(problem), choices_of(problem, start)
    best = first = as_start(problem, tables, found)
    tries = MOST_CALLS_PRICED // len(theirs)

    def taken(choices: Records) -> bool:
        nonlocal best, tries
        priced, tries = price(tables, choices), tries - 1
        if no_worse := not is_better(best.score, priced.score):
            best = Candidate(priced.choices, priced.score)
        return no_worse

    everything = best.choices.copy()
    everything[AT_THE_QUAY] = theirs[AT_THE_QUAY]
    moved_back = not taken(everything)
    if moved_back and tables.has_quay:
        nudged = _nudged_apart(tables, best.choices, theirs)
        if _away(nudged, theirs).sum() < _away(best.choices, theirs).sum():
            taken(nudged)
    while moved_back:
        away = np.flatnonzero(_away(best.choices, theirs)).tolist()[: max(tries, 0)]
        results = [taken(_moved_back(best.choices, theirs, index)) for index in away]
        moved_back = any(results)
    if best is first:
        return found
    return in_place_of(found, report(problem, tables, best.choices))


def _away(choices: Records, theirs: Records) -> NDArray[np.bool_]:
    away: NDArray[np.bool_] = choices[["berth", "position"]] != theirs[["berth", "position"]]
    return away


def _nudged_apart(tables: Tables, choices: Records, theirs: Records) -> Records:
    """Our times at their positions. Hulls that then clash are pushed up the quay, and back."""
    choices = choices.copy()
    wished = np.where(choices["berth"] == theirs["berth"], theirs["position"], choices["position"])
    begins, ends = choices["planned"], choices["planned_departure"] + tables.changeover_h - SECOND_H
    lengths, quays = tables.calls["length"], tables.berths["length"][choices["berth"]]
    along = [index for index in np.argsort(wished + lengths / 2).tolist() if quays[index]]

    def meeting(index: int, others: list[int]) -> list[int]:
        meets = (choices["berth"] == choices["berth"][index]) & (begins < ends[index])
        return [one for one in others if meets[one] and begins[index] < ends[one]]

    for turn, index in enumerate(along):
        below = (
            wished[one] + lengths[one] + tables.clearance_m for one in meeting(index, along[:turn])
        )
        wished[index] = max([wished[index], *below])
    for turn, index in reversed(list(enumerate(along))):
        above = (wished[one] - tables.clearance_m for one in meeting(index, along[turn + 1 :]))
        wished[index] = min(wished[index], min([quays[index], *above]) - lengths[index])
    choices["position"] = wished
    return choices


def _moved_back(choices: Records, theirs: Records, index: int) -> Records:
    """At another berth she takes the turn that her time gives her."""
    choices = choices.copy()
    ours, berth = choices[index], theirs["berth"][index]
    if ours["berth"] != berth:
        choices["place"][
            (choices["berth"] == ours["berth"]) & (choices["place"] > ours["place"])
        ] -= 1
        there = choices["berth"] == berth
        place = np.count_nonzero(there & (choices["planned"] < ours["planned"]))
        choices["place"][there & (choices["place"] >= place)] += 1
        ours["berth"], ours["place"], ours["cranes"] = berth, place, theirs["cranes"][index]
    ours["position"] = theirs["position"][index]
    return choices
