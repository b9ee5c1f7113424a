"""One plan, fully priced, as arrays."""

from typing import NamedTuple

import numpy as np

from planner.pricing import rules
from planner.pricing.jit.compiled import entry
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.loading import load, store
from planner.pricing.price import Score, finish, score
from planner.pricing.quay.stays import last_run
from planner.pricing.state import State, loads, new_state
from planner.pricing.tables import Floats, Records, Tables
from planner.pricing.trial import keep

# The columns that `price_plan` fills, for each call.
RULES = (
    "wrong_berth",
    "wrong_place",
    "late_departure",
    "overfull_week",
    "wrong_close",
    "few_open_hours",
    "too_many_trucks",
    "long_window",
    "long_stay",
    "late_berthing",
    "missed_tide",
    "unlisted_close",
    "unlisted_opening",
    "many_parts",
)


@entry
def price_plan(all_tables: Tables, whole: State, choices: Records, breaches: Floats) -> Score:
    """Price these decisions into the state, and measure each call against each of RULES."""
    tables, state = by_pointer(all_tables), by_pointer(whole)
    load(tables, state, choices)
    finish(tables, state)
    keep(state)
    store(state, choices)
    for index in range(len(choices)):
        choice, row = state.calls[index], breaches[index]
        row[0] = rules.wrong_berth(tables, state, index)
        if tables.berths[choice.berth].by_stays:
            stay = state.stays[choice.berth, last_run(tables, False), choice.place]
            row[0] += rules.wrong_position(tables, state, index, stay.blocked)
            row[10] = rules.missed_tide(tables, index, state.times[index].departs)
        row[9] = rules.late_berthing(tables, index, choice.planned)
        row[1] = rules.wrong_place(tables, index, choice.place)
        row[2] = rules.late_departure(tables, index, state.times[index].departs)
        if tables.repeating and choice.place == state.berths[choice.berth].count - 1:
            row[3] = rules.overfull_week(tables, state, choice.berth)
        if loads(tables, index) and not tables.calls[index].window_past:
            row[4] = rules.wrong_close(tables, state, index)
            row[5] = rules.few_open_hours(tables, state, index)
            row[6] = rules.too_many_trucks(tables, state, index)
            row[7] = rules.long_window(tables, state, index)
            row[8] = rules.long_stay(tables, state, index)
            row[11] = rules.unlisted_close(tables, state, index)
            row[12] = rules.unlisted_opening(tables, state, index)
            row[13] = rules.many_parts(tables, state, index)
    return score(tables, state)


class PricedPlan(NamedTuple):
    tables: Tables
    state: State
    score: Score
    breaches: Floats
    """By call and by RULES."""
    choices: Records
    """With their planned times."""

    @property
    def departures(self) -> Floats:
        hours: Floats = self.state.times["departs"]
        return hours


def price(tables: Tables, choices: Records) -> PricedPlan:
    state, breaches = new_state(tables), np.zeros((len(choices), len(RULES)))
    choices = choices.copy()
    scored = price_plan(tables, state, choices, breaches)
    return PricedPlan(tables, state, scored, breaches, choices)
