"""After a search: giving back every part of a promise that it moved for next to nothing.

The search pays once for moving a window, and then cares neither how far nor which end.
"""

from collections.abc import Iterator

from planner.pricing.choices import set_parts
from planner.pricing.rules import REZONING
from planner.pricing.tables import NONE, PRICED_PROMISE, PROMISED, Records, Tables
from planner.pricing.whole_plan import price
from planner.search.ranking import EQUAL, Candidate


def with_promises_restored(tables: Tables, found: Candidate) -> Candidate:
    best = found
    for index, call in enumerate(tables.calls):
        if call["promise"] != PRICED_PROMISE:
            continue
        for restored, worth in _restorations(tables, best.choices, index):
            choices = best.choices.copy()
            for name, value in restored.items():
                choices[name][index] = value
            if "zone" in restored:
                zones, teu = tables.given_zones[index, PROMISED], tables.given_teu[index, PROMISED]
                set_parts(choices[index], dict(zip(zones[zones != NONE], teu, strict=False)))
            if choices[index] == best.choices[index]:
                continue
            score = price(tables, choices).score
            no_worse = score.objective <= best.score.objective + worth + EQUAL
            if no_worse and score.breach <= best.score.breach:
                best = Candidate(choices, score)
    return best


def _restorations(
    tables: Tables, choices: Records, index: int
) -> Iterator[tuple[dict[str, int], float]]:
    """Decisions to put back, and the vessel hours that this is worth beyond what is priced."""
    call, choice = tables.calls[index], choices[index]
    opens, closes = int(call["promised_opens"]), int(call["promised_closes"])
    window = {"keeps": 1, "opens": opens, "closes": closes}
    may_rezone = call["pinned_zone"] == NONE and call["promised_zone"] != NONE
    zone = {"zone": int(call["promised_zone"])} if may_rezone else {}
    yield window | zone, 0.0
    yield window, 0.0
    moved = (choice["opens"], choice["closes"]) != (opens, closes)
    part = REZONING * float(call["move_price"]) if moved else 0.0
    if (
        max(call["opens_from"], choice["closes"] - tables.longest_pattern)
        <= opens
        < choice["closes"]
    ):
        yield {"opens": opens}, part
    yield zone, part
