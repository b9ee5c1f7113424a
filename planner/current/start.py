"""The current plan as the integrated search's start."""

import numpy as np

from planner.explain.report import report
from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.choices import choices_of
from planner.pricing.state import new_state
from planner.pricing.tables import FIRM_PROMISE
from planner.pricing.tabulate import tabulate
from planner.search.windows import make_windows_legal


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
