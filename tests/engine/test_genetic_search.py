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
from planner.search.genetic.population import Population
from planner.search.queues import gate_load
from planner.search.ranking import Candidate
from planner.search.spreading import has_many_quays, spread_evenly
from planner.search.threads import Threads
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
