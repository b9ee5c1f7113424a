"""One plan, fully priced, as arrays."""

from typing import NamedTuple

import numpy as np

from planner.pricing.price import RULES, Score, price_plan
from planner.pricing.state import State, new_state
from planner.pricing.tables import Floats, Records, Tables


class PricedPlan(NamedTuple):
    tables: Tables
    state: State
    score: Score
    breaches: Floats
    """By call and by RULES."""

    @property
    def departures(self) -> Floats:
        hours: Floats = self.state.times["departs"]
        return hours


def price(tables: Tables, choices: Records) -> PricedPlan:
    state, breaches = new_state(tables), np.zeros((len(choices), len(RULES)))
    return PricedPlan(tables, state, price_plan(tables, state, choices, breaches), breaches)
