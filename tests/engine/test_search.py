import numpy as np
import pytest

from planner import Search, make_problem, solve
from planner.pricing.tabulate import tabulate
from planner.search import anneal, fixed, paper_decoding, yard_stage
from planner.search.bound import berths, stays
from planner.search.genetic.crossover import cross
from planner.search.solve import run
from tests.engine.plain_model import PlainModel
from tests.engine.problems import call, golden, reference, terminal


@pytest.mark.parametrize("engine", ["hybrid", "paper"])
@pytest.mark.parametrize("threads", [1, 3])
def test_the_same_seed_evaluations_and_threads_give_the_same_plans(engine, threads):
    problem = reference("yard28-gate208")

    def plans(seed):
        return solve(problem, Search(engine=engine, evaluations=4000, seed=seed, threads=threads))

    assert plans(1) == plans(1) != plans(2)


@pytest.mark.parametrize("threads", [1, 2, 4])
def test_evaluations_are_counted_alike_at_any_number_of_threads(threads):
    search = Search(evaluations=30_000, threads=threads)

    plan = solve(reference("yard20-gate204"), search)["integrated"]

    assert plan.evaluations == pytest.approx(30_000, rel=0.002)


def test_a_tight_week_that_sequential_cannot_plan_is_planned_together():
    problem = reference("yard20-gate220")

    plans = solve(problem, Search(evaluations=800_000, threads=2))

    assert not plans["fixed"].feasible
    assert not PlainModel(problem).price_plan(plans["integrated"]).broken
    assert plans["integrated"].vessel_hours < plans["sequential"].vessel_hours


def test_with_a_loose_gate_the_bound_is_close_and_arrivals_are_level():
    plans = solve(reference("yard84-gate400"), Search(evaluations=600_000, threads=2))

    plan = plans["integrated"]
    assert 0.98 * plan.vessel_hours < plan.lower_bound < 825.95  # The linear relaxation's value.
    assert np.std(plan.profile.arrivals) < 0.07 * np.mean(plan.profile.arrivals)
    assert np.std(plans["fixed"].profile.arrivals) > 0.2 * np.mean(plan.profile.arrivals)


def test_the_search_ends_early_once_the_bound_is_met():
    calls = [call(f"Ship {number}", 20 * number, load=500) for number in range(30)]

    plan = solve(make_problem(terminal(), calls), Search(evaluations=10**9))["integrated"]

    assert plan.vessel_hours == plan.lower_bound == 150
    assert plan.evaluations < 10**7


def test_stop_gives_a_plan_for_every_mode_even_before_the_search_began():
    plans = solve(golden("weekday-gate"), Search(seconds=3600), should_stop=lambda: True)

    assert [len(plan.calls) for plan in plans.values()] == [8, 8, 8]
    assert plans["integrated"].objective <= plans["fixed"].objective


def test_progress_rises_and_the_best_plan_only_improves():
    seen = []

    plans = solve(reference("yard84-gate400"), Search(evaluations=50_000), on_progress=seen.append)

    told = [progress for progress in seen if progress.feasible]
    assert [one.fraction for one in told] == sorted(one.fraction for one in told)
    assert np.diff([one.objective for one in told]).max() < 1e-6
    assert told[-1].objective == pytest.approx(plans["integrated"].objective)


def test_a_search_is_never_worse_than_the_plan_it_starts_from():
    good = solve(reference("yard28-gate208"), Search(evaluations=300_000))["integrated"]

    plans = run(reference("yard40-gate212"), Search(evaluations=100), starts=[good])

    assert plans["integrated"].objective <= good.objective < plans["sequential"].objective


def test_the_papers_algorithm_improves_on_its_sequential_start():
    plans = solve(reference("yard84-gate400"), Search(engine="paper", evaluations=5000))

    assert plans["integrated"].vessel_hours < plans["sequential"].vessel_hours


def test_heuristic_a_lets_a_short_call_overtake_only_where_that_saves_waiting():
    stays = {"Long": (0, 2000), "Short": (1, 100), "Shorter": (2, 50), "Late": (19, 100)}
    tables = tabulate(
        make_problem(terminal(), [call(n, t, discharge=v) for n, (t, v) in stays.items()])
    )
    choices = fixed.plan_fixed(tables, 6).choices
    genes, best = np.zeros((1, 4), np.int64), choices.copy()

    score = paper_decoding.decode(
        tables,
        fixed.new_state(tables),
        genes,
        genes.copy(),
        genes * 1.0,
        choices,
        best,
        np.zeros((1, 2)),
    )

    assert best["place"].tolist() == [2, 0, 1, 3]
    assert score.vessel_hours == 1 + 0.5 + 22.5 + 4.5


def test_a_child_takes_each_call_from_one_parent_and_has_a_whole_order():
    tables = tabulate(reference("yard84-gate400"))
    mother = fixed.plan_fixed(tables, 72).choices
    father = mother.copy()
    father["berth"] = (father["berth"] + 1) % 5
    father["opens"] -= 1

    child = cross(mother, father, np.arange(10, 30))

    his = child["opens"] == father["opens"]
    assert np.flatnonzero(his).tolist() == list(range(10, 30))
    assert np.array_equal(child["berth"], np.where(his, father["berth"], mother["berth"]))
    for berth in range(5):
        there = np.sort(child[child["berth"] == berth], order="place")
        assert there["place"].tolist() == list(range(len(there)))
        assert (np.diff(there["planned"]) >= 0).all()


def test_each_entry_is_compiled_for_one_set_of_types():
    # A stray int where a float belongs would cost users a second compilation.
    for problem in (
        golden("two-ships"),
        reference("replan"),
        make_problem(terminal(zones=[]), [call("A", 1)]),
    ):
        for engine in ("hybrid", "paper"):
            solve(problem, Search(engine=engine, evaluations=500))

    entries = (
        anneal.anneal,
        berths.book_stays,
        stays.book_calls,
        fixed.first_come,
        paper_decoding.decode,
        yard_stage.allot_yard,
    )
    assert [len(entry.signatures) for entry in entries] == [1] * len(entries)


def test_many_calls_and_distant_zones_do_not_stretch_the_tables_over_years():
    site = terminal(berths=4, zones=[9000] * 60)
    problem = make_problem(site, [call(f"S{n}", 10 * n, load=700) for n in range(200)])

    plan = solve(problem, Search(evaluations=10), mode="fixed")["fixed"]

    assert (plan.feasible, plan.vessel_hours) == (True, pytest.approx(200 * 7))
    assert tabulate(problem).last_hour < 365 * 24 + 10 * 200


@pytest.mark.parametrize(
    ("whole", "quarter"),
    [
        ({}, (2.5, None)),
        ({"evaluations": 1000}, (None, 250)),
        ({"seconds": 8, "evaluations": 1}, (2, 1)),
        ({"engine": "paper", "seconds": 8}, (2, None)),
        ({"engine": "paper"}, (None, None)),
    ],
)
def test_a_part_of_a_search_has_its_share_of_the_given_or_the_default_budget(whole, quarter):
    part = Search(**whole).part(0.25)

    assert (part.seconds, part.evaluations) == quarter
