"""The bound that a run reports, and its share of the run."""

from planner.pricing.tables import Tables
from planner.search.bound.berths import lower_bound
from planner.search.budget import Budget, Meter
from planner.search.ranking import Candidate

SHARE = 0.03


def less_the_bound(tables: Tables, run: Budget) -> Budget:
    """What the planners may use of a run. `whole_bound` follows them."""
    return Budget(run.meter, (1 - SHARE * tables.has_cargo) * run.seconds_left, run.evaluations)


def whole_bound(tables: Tables, known: Candidate, by_berths: float, run: Budget) -> float:
    """At least `by_berths`, the bound of the berths alone. `known` is the run's best plan."""
    return by_berths


def compile_bounds(tables: Tables, plan: Candidate) -> None:
    lower_bound(tables, plan, Budget(Meter(lambda: True, 0), 0, 0))
