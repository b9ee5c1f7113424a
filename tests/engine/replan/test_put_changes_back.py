"""After a replan's search, a change that is not worth its price goes back."""

import pytest

from planner import Search, make_problem, solve
from planner.explain.report import report
from planner.pricing.tabulate import tabulate
from planner.replan import Keeping, against_plan, carry_over, window_moves
from planner.replan.restore_promises import with_promises_restored
from planner.search.starts import as_start
from tests.engine.problems import at, call, terminal


@pytest.mark.parametrize("fill", ["reserved", "gradual"])
@pytest.mark.parametrize("ships", ["AB", "ABC"])
def test_loads_that_took_each_others_full_zones_go_back_together(ships, fill):
    site = terminal(len(ships), [300] * len(ships), {"distance_effect": 0.01, "yard_fill": fill})
    calls = [call(name, 100, load=300) for name in ships]
    first = solve(make_problem(site, calls), Search(evaluations=1, threads=1), mode="fixed")[
        "fixed"
    ]
    constraints = against_plan(site, calls, first, Keeping(now=at(-400))).constraints
    problem = constraints.problem(site, calls)
    tables, kept = tabulate(problem), carry_over(problem, constraints.earlier)
    next_ones = zip(kept.calls, (*kept.calls[1:], kept.calls[0]), strict=True)
    turned = [one.model_copy(update={"zone": other.zone}) for one, other in next_ones]
    found = as_start(problem, tables, kept.model_copy(update={"calls": turned}))
    assert not found.score.breach
    assert len(window_moves(constraints, report(problem, tables, found.choices))) == len(ships)

    plan = report(problem, tables, with_promises_restored(problem, tables, found).choices)

    assert (plan.feasible, window_moves(constraints, plan)) == (True, {})
