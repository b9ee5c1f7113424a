"""Putting ships back where the current plan has them, among another plan's decisions."""

import numpy as np

from planner.model.fields import SECOND_H
from planner.pricing.tables import Records, Tables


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
