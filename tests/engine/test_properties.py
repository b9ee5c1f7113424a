"""Seeded random terminals, held against the plain model."""

import numpy as np
import pytest

from planner import Search, check, solve
from planner.model.plan import Decisions
from planner.pricing.quay.table import all_by_stays
from planner.pricing.tabulate import tabulate
from planner.pricing.whole_plan import price
from planner.search import cooling
from planner.search.chance import new_dice
from planner.search.fixed import plan_fixed
from planner.search.genetic.crossover import cross
from planner.search.threads import new_scratch
from planner.search.walking import evenly, walk
from tests.engine.exhaustive import best_outcome
from tests.engine.landside_problems import random_landside_problem
from tests.engine.plain_model import PlainModel
from tests.engine.problems import random_problem
from tests.engine.quay_problems import random_quay_problem

each_kind = pytest.mark.parametrize(
    "draw", [random_problem, random_quay_problem, random_landside_problem]
)


@each_kind
@pytest.mark.parametrize("seed", range(60))
def test_every_plan_is_priced_and_judged_as_the_plain_model_does(draw, seed, monkeypatch):
    if seed < 15:
        # A bound that is too high may show only after more rounds than so short a search has.
        monkeypatch.setattr("planner.search.bound.berths.FEWEST_ROUNDS", np.inf)
    problem = draw(seed)
    rules = problem.terminal.rules
    as_in_the_paper = not problem.terminal.quays and rules.max_zones_per_call == 1
    engine = "paper" if seed % 4 == 0 and as_in_the_paper else "hybrid"
    plans = solve(problem, Search(engine=engine, evaluations=3000, seed=seed, threads=1))

    model, best = PlainModel(problem), plans["integrated"]
    for plan in plans.values():
        plain = model.price_plan(plan)
        assert plan.feasible == (not plain.broken)
        assert {problem.rule for problem in plan.problems} >= plain.broken
        assert plan.vessel_hours == pytest.approx(plain.vessel_hours, abs=0.01)
        assert plan.objective == pytest.approx(plain.objective, rel=1e-4, abs=0.01)
        assert plan.truck_wait_hours == pytest.approx(plain.truck_wait_hours, rel=1e-4, abs=0.01)
        assert sum(plan.breakdown.model_dump().values()) == pytest.approx(plan.vessel_hours)
        assert plan.lower_bound <= plan.vessel_hours + 1e-6
        if plan.feasible:
            assert best.feasible
            assert best.objective <= plan.objective + 1e-6
            for call in plan.calls:
                if call.zone and not rules.opening_hours:
                    assert model.lanes(round(model.hour(call.window_opens)))
        assert all(part.teu >= 0.05 * call.load_teu for call in plan.calls for part in call.zones)

        again = check(problem.terminal, problem.calls, Decisions.model_validate(plan.document()))
        assert (again.objective, again.feasible) == (pytest.approx(plan.objective), plan.feasible)


@each_kind
@pytest.mark.parametrize("seed", range(40))
def test_on_tiny_cases_integrated_equals_exhaustive_search(draw, seed):
    problem = draw(seed, tiny=True)

    best = best_outcome(problem)
    plan = solve(problem, Search(evaluations=40_000, seed=seed, threads=1))["integrated"]

    assert plan.feasible == (best is not None)
    if best:
        assert plan.objective == pytest.approx(best.objective, abs=1e-4)
        assert plan.truck_wait_hours == pytest.approx(best.truck_wait_hours, abs=0.01)
        assert plan.lower_bound <= best.vessel_hours + 1e-6


@each_kind
@pytest.mark.parametrize("seed", range(60))
def test_pricing_move_by_move_equals_pricing_afresh(draw, seed):
    tables = tabulate(draw(seed))
    choices, score = plan_fixed(tables, 24)
    scratch, random = new_scratch(tables), np.random.default_rng(seed)
    dice, seen = new_dice(random), [choices]

    for number, temperature in enumerate((1000.0, 30.0, 1.0, 0.01)):
        recipe = cooling.founding(tables, 10.0)(0, score)._replace(temperature=temperature)
        # A walk that resumes goes to its start by changing only what differs.
        start = cross(seen[0], seen[-1], np.flatnonzero(random.random(len(choices)) < 0.7))
        for trials in (1, 1500):
            stint = evenly(tables, trials)._replace(resumes=number > 0)
            last, best, _ = walk(tables, scratch, recipe, stint, dice, start)

            afresh = price(tables, last.choices)
            assert last.score == pytest.approx(afresh.score, rel=1e-7, abs=1e-5)
            assert np.array_equal(scratch.state.free, afresh.state.free)
            assert np.array_equal(last.choices["berth"], start["berth"]) or trials > 1
        assert best.score == pytest.approx(price(tables, best.choices).score, rel=1e-7, abs=1e-5)
        seen.append(last.choices)


@pytest.mark.parametrize("seed", range(30))
def test_the_short_cut_for_named_berths_gives_the_times_of_the_general_way(seed):
    tables = tabulate(random_problem(seed))._replace(changeover_h=seed % 3 / 2)
    choices = plan_fixed(tables, 24).choices

    short, general = price(tables, choices), price(all_by_stays(tables), choices)

    assert short.departures == pytest.approx(general.departures)
    assert bool(short.score.breach) == bool(general.score.breach)
