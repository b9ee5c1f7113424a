"""The bound that a run reports, and its share of the run."""

from planner.model.problem import Problem
from planner.pricing.tables import Tables
from planner.search.bound.ascent import raised
from planner.search.bound.berths import lower_bound
from planner.search.bound.stays import book_calls
from planner.search.bound.tabulate import open_market
from planner.search.budget import Budget, Meter
from planner.search.ranking import EQUAL, Candidate

SHARE = 0.03
# In the units of `Books.work`: about what fits in an evaluation and in a second, and what it takes
# to open the market. A run that is too short to pay for that goes without.
PER_EVALUATION, PER_SECOND = 60, 4e7
TO_OPEN, TO_OPEN_PER_CALL = 40_000, 1000


def less_the_bound(tables: Tables, run: Budget) -> Budget:
    """What the planners may use of a run. `whole_bound` follows them."""
    return Budget(run.meter, (1 - SHARE * tables.has_cargo) * run.seconds_left, run.evaluations)


def whole_bound(
    problem: Problem, tables: Tables, known: Candidate, by_berths: float, run: Budget
) -> float:
    """At least `by_berths`, the bound of the berths alone. `known` is the run's best plan."""
    budget = Budget(run.meter, SHARE * run.seconds, run.evaluations)
    enough = known.score.vessel_hours - EQUAL
    most_work = SHARE * PER_EVALUATION * run.evaluations
    to_open = TO_OPEN + TO_OPEN_PER_CALL * len(tables.calls)
    affordable = to_open < min(most_work, PER_SECOND * budget.seconds)
    if by_berths >= enough or not (tables.has_cargo and affordable) or budget.progress >= 1:
        return by_berths
    last_departure = float(known.choices["planned_departure"].max())
    market, books = open_market(tables, problem.terminal.rules.arrival_shape, last_departure)
    return max(by_berths, raised(market, books, enough, budget, most_work - to_open))


def compile_bounds(tables: Tables, plan: Candidate) -> None:
    lower_bound(tables, plan, Budget(Meter(lambda: True, 0), 0, 0))
    market, books = open_market(tables, (1, 1), 0)
    book_calls(market, books, 0, 0)
