"""After a search: giving back every part of a promise that it moved for next to nothing.

The search pays once for moving a window, and then cares neither how far nor which end.
"""

from collections.abc import Iterator

import numpy as np

from planner.explain.overfull import overfull_zones
from planner.model.problem import Problem
from planner.pricing.axis import covers
from planner.pricing.choices import set_parts
from planner.pricing.price import Score
from planner.pricing.tables import NONE, PRICED_PROMISE, PROMISED, Records, Tables
from planner.pricing.whole_plan import price
from planner.search.ranking import EQUAL, Candidate

# Of its price: what a window that moves may lose to keep its opening, and again its zones.
FOR_A_PART = 0.25
# Each link prices the whole plan, and a longer chain hardly ever goes back for nothing.
LONGEST_CHAIN = 3


def with_promises_restored(problem: Problem, tables: Tables, found: Candidate) -> Candidate:
    """What goes back can leave room for another to go back. So it goes on until none can."""
    best, promised = found, np.flatnonzero(tables.calls["promise"] == PRICED_PROMISE).tolist()
    while True:
        before = best
        for index in promised:
            best = _with_one_back(tables, best, index)
            best = _with_zones_back(problem, tables, best, index)
        if best is before:
            return best


def _with_one_back(tables: Tables, best: Candidate, index: int) -> Candidate:
    for restored, with_zones, worth in _restorations(tables, best.choices, index):
        choices = best.choices.copy()
        for name, value in restored.items():
            choices[name][index] = value
        if with_zones:
            _give_zones_back(tables, choices, index)
        if choices[index] != best.choices[index]:
            score = price(tables, choices).score
            if _is_no_worse(score, best.score, worth):
                best = Candidate(choices, score)
    return best


def _restorations(
    tables: Tables, choices: Records, index: int
) -> Iterator[tuple[dict[str, int], bool, float]]:
    """Decisions to put back, whether her zones too, and what that is worth beyond its price."""
    call, choice = tables.calls[index], choices[index]
    opens, closes = int(call["promised_opens"]), int(call["promised_closes"])
    window = {"keeps": 1, "opens": opens, "closes": closes}
    yield window, True, 0.0
    yield window, False, 0.0
    moved = (choice["opens"], choice["closes"]) != (opens, closes)
    part = FOR_A_PART * float(call["move_price"]) if moved else 0.0
    if call["opens_from"] <= opens < choice["closes"] and covers(tables, opens, choice["closes"]):
        yield {"opens": opens}, False, part
    yield {}, True, part


def _with_zones_back(problem: Problem, tables: Tables, best: Candidate, index: int) -> Candidate:
    """Hers, and those of each load that is then in the way.

    In a full yard a load that leaves its zones pushes out another, so none can go back alone.
    """
    choices, group = best.choices.copy(), {index}
    for _ in range(LONGEST_CHAIN):
        if not sum(_give_zones_back(tables, choices, one) for one in group):
            break
        priced = price(tables, choices)
        if _is_no_worse(priced.score, best.score):
            return Candidate(choices, priced.score)
        in_the_way = (key for breach in overfull_zones(problem, priced) for key in breach.calls)
        group = set(map(problem.keys.index, in_the_way))
    return best


def _give_zones_back(tables: Tables, choices: Records, index: int) -> bool:
    """Says if that changed anything."""
    call, choice = tables.calls[index], choices[index]
    if call["promise"] != PRICED_PROMISE or call["pinned_zone"] != NONE:
        return False
    zones, teu = tables.given_zones[index, PROMISED], tables.given_teu[index, PROMISED]
    promised = dict(zip(zones[zones != NONE], teu, strict=False))
    parts = dict(zip(choice["part_zones"][: choice["parts"]], choice["part_teu"], strict=False))
    if not promised or promised == (parts if len(parts) > 1 else {choice["zone"]: call["load"]}):
        return False
    set_parts(choice, promised)
    return True


def _is_no_worse(score: Score, before: Score, worth: float = 0) -> bool:
    return score.objective <= before.objective + worth + EQUAL and score.breach <= before.breach
