"""Putting ships back where the current plan has them, among another plan's decisions."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from planner.explain.report import report
from planner.model.fields import SECOND_H
from planner.model.pins import NO_PIN, pin_of
from planner.model.problem import Problem
from planner.model.settings import Search
from planner.pricing.choices import choices_of
from planner.pricing.tables import Records, Tables
from planner.search.solve import run

# Of the short search with the places held.
EVALUATIONS_PER_CALL, MOST_EVALUATIONS = 200, 20_000


def replanned_at_the_places(
    problem: Problem, tables: Tables, choices: Records, should_stop: Callable[[], bool]
) -> Records:
    """These berths, positions, turns and cranes, with zones and windows that suit them."""
    start, pins = report(problem, tables, choices), dict(problem.pins)
    for call in start.calls:
        held = pin_of(call, ("order", "cranes"), (call.order or 1) - 1)
        place = held.model_dump(include={"berth", "position_m", "place", "cranes"})
        pins[call.key] = pins.get(call.key, NO_PIN).model_copy(update=place)
    brief = Search(
        evaluations=min(EVALUATIONS_PER_CALL * len(choices), MOST_EVALUATIONS), threads=1
    )
    plans = run(replace(problem, pins=pins), brief, should_stop=should_stop, starts=[start])
    return choices_of(problem, plans["integrated"])


def nudged_apart(tables: Tables, choices: Records, theirs: Records) -> Records:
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


def moved_back(choices: Records, theirs: Records, index: int) -> Records:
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
