"""The parts of the genetic algorithm, and what they achieve together."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from benchmarks.cases import hard_cases
from benchmarks.copies import quays_in_a_row
from planner import Search, make_problem, solve
from planner.pricing.price import Score
from planner.pricing.state import DECISION
from planner.pricing.tabulate import tabulate
from planner.search import cooling
from planner.search.anneal import Move, search_cost
from planner.search.chance import new_dice
from planner.search.fixed import plan_fixed
from planner.search.genetic.crossover import choose_seams
from planner.search.genetic.population import Population
from planner.search.queues import gate_load
from planner.search.ranking import Candidate
from planner.search.spreading import has_many_quays, spread_evenly
from planner.search.threads import Threads, new_scratch
from planner.search.walking import Walked, cull, evenly, walk
from tests.engine.problems import call, terminal
from tests.engine.quay_problems import quay


def plan(berths, objective, breach=0.0):
    choices = np.zeros(len(berths), DECISION)
    choices["berth"] = [int(berth) for berth in berths]
    return Candidate(choices, Score(breach, objective, objective, 0.0, objective))


def objectives(population):
    random = np.random.default_rng(0)
    return {population.parent(random).score.objective for _ in range(50)}


def test_a_child_replaces_its_like_and_not_a_worse_plan_of_another_family():
    population = Population([plan("0000", 100), plan("1111", 150)], 2, 10, 10)

    population.add(plan("0001", 90), 0)
    population.add(plan("0011", 200), 0)

    assert objectives(population) == {90, 150}


def test_the_population_shrinks_to_its_best_plan():
    population = Population([plan("00", 120), plan("01", 100), plan("11", 110)], 3, 10, 10)

    population.add(plan("10", 200), 0.4)
    assert objectives(population) == {100, 110}
    population.add(plan("10", 200), 1)
    assert objectives(population) == {100}


def test_a_breach_grows_dearer_until_a_feasible_plan_leads():
    population = Population([plan("00", 100, breach=1), plan("11", 125)], 2, 10, 10)

    for _ in range(3):
        population.adjust_price()
    population.add(plan("01", 200), 1)

    assert objectives(population) == {125}


def test_walks_are_culled_by_their_mean_cost_and_not_by_a_lucky_last_plan():
    walks = [Walked(one := plan("0", 100 - cost), one, cost) for cost in (3, 1, 4, 2)]

    kept = [one.mean_cost for one in cull(walks, 0.5, np.random.default_rng(0))]

    assert len(kept) == 4 and set(kept) == {1, 2}


@pytest.mark.parametrize("repeating", [False, True])
def test_seams_mostly_lie_where_the_parents_agree(repeating):
    mother, father = plan("0" * 40, 0).choices, plan(("0" * 10 + "1" * 10) * 2, 0).choices
    random = np.random.default_rng(0)

    seams = np.array([choose_seams(mother, father, repeating, 20, random) for _ in range(300)])

    # Of seams that fell by chance, half would lie among the calls that differ.
    inside = seams[(seams >= 0) & (seams < 40)]
    assert father["berth"][inside].mean() < 0.45


def test_a_founder_begins_with_a_soft_gate_and_ends_with_the_true_objective():
    tables = tabulate(next(hard_cases()).problem)
    score, founding = plan_fixed(tables, 16).score, cooling.founding(tables, 20.0)
    first, last = founding(0, score), founding(1, score)

    assert score.gate_cost == pytest.approx(score.objective - score.planned_hours)
    assert search_cost(first, score, 0, first.gate_weight) < score.objective - score.gate_cost / 2
    assert search_cost(last, score, 0, last.gate_weight) == pytest.approx(score.objective)


def test_a_swap_of_roles_exchanges_two_calls_that_are_not_neighbours():
    calls = [call(name, 0, discharge=teu) for name, teu in (("A", 900), ("B", 600), ("C", 300))]
    tables = tabulate(make_problem(terminal(berths=1), calls))
    start = plan_fixed(tables, 24)
    recipe = cooling.quench(tables, 1.0)(0, start.score)
    recipe, dice = recipe._replace(moves=np.array([Move.SWAP_ROLES])), np.random.default_rng(0)

    walks = [
        walk(tables, new_scratch(tables), recipe, evenly(tables, 2), new_dice(dice), start.choices)
        for _ in range(300)
    ]

    assert [2, 1, 0] in [one.last.choices["place"].tolist() for one in walks]


def test_jobs_in_a_stream_see_earlier_results_and_keep_their_order():
    tables, seen = tabulate(make_problem(terminal(), [call("A", 0)])), []

    with ThreadPoolExecutor(2) as pool:
        jobs = ((number, len(seen)) for number in range(6))
        for result in Threads(tables, 2, pool).stream(lambda _, job: job, jobs):
            seen.append(result)

    assert seen == [(0, 0), (1, 0), (2, 0), (3, 0), (4, 1), (5, 2)]


def test_the_gates_load_counts_other_trucks():
    # 100 trucks an hour are 16,800 a week.
    site = terminal(gate={"other_trucks_per_week": 4200})
    week = make_problem(site, [call("A", 50, load=4200)], horizon="repeating")

    assert gate_load(tabulate(week)) == pytest.approx(0.5)


def test_many_quays_begin_with_a_like_share_of_the_ships():
    calls = [call(f"S{n}", n, discharge=500 + 100 * n, loa_m=100) for n in range(3)]
    week = make_problem(quay(600), calls)
    tables = tabulate(quays_in_a_row(week, 4, any_quay=True))

    berths = spread_evenly(tables)["berth"]

    assert has_many_quays(tables) and not has_many_quays(tabulate(week))
    assert np.sort(berths.reshape(3, 4)).tolist() == [[0, 1, 2, 3]] * 3


def test_a_stay_that_is_given_counts_in_the_share_of_a_quay():
    calls = [call(f"S{n}", n, discharge=500, loa_m=100) for n in range(3)]
    tables = tabulate(quays_in_a_row(make_problem(quay(600), calls), 4, any_quay=True))
    tables.calls["set_stay"][0] = 200

    first, *others = spread_evenly(tables)["berth"]

    assert first not in others


def test_a_short_search_of_the_jammed_week_ends_near_its_best_plan():
    jammed = next(hard_cases())

    found = solve(jammed.problem, Search(evaluations=2_500_000, threads=1))["integrated"]

    assert found.feasible
    assert found.objective < 1.015 * jammed.value
