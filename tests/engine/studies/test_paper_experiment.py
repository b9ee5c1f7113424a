"""The parts of the paper's experiment. Its full run is a benchmark."""

import sys
from itertools import pairwise
from statistics import mean, stdev

import pytest

from benchmarks import paper_experiment
from benchmarks.paper_results import DOCS, Results
from benchmarks.paper_tables import filled_in, gain
from benchmarks.sequential_range import equal_berth_plans
from planner import Search, make_problem
from planner.studies.generator import draw_week
from tests.support.samples import reference_week


def test_drawn_weeks_follow_the_recipe():
    weeks = [draw_week(seed) for seed in range(30)]

    assert weeks[7] == draw_week(7) != weeks[8]
    problems = [make_problem(reference_week()[0], week, horizon="repeating") for week in weeks[:3]]
    assert {len(problem.calls) for problem in problems} == {56}
    volumes = [call.discharge_teu + call.load_teu for week in weeks for call in week]
    assert 10 <= min(volumes) < 30 and 2180 < max(volumes) <= 2200
    assert mean(volumes) == pytest.approx(1105, rel=0.04)
    gaps = [(b.eta - a.eta).total_seconds() / 3600 for week in weeks for a, b in pairwise(week)]
    # An exponential's deviation is its mean.
    assert [mean(gaps), stdev(gaps)] == pytest.approx([3, 3], rel=0.08)


def test_berth_plans_are_equally_good_and_truly_different():
    problem = make_problem(*reference_week(), horizon="repeating")

    plans = equal_berth_plans(problem, Search(evaluations=100_000, threads=1), most=3)

    hours = [plan.score.vessel_hours for plan in plans]
    assert hours == pytest.approx([hours[0]] * 3, abs=1e-6)
    sharing = {(p.choices["berth"][:, None] == p.choices["berth"]).tobytes() for p in plans}
    assert len(sharing) == 3


def test_saved_results_fill_the_page(monkeypatch, tmp_path):
    options = ["--short", "--berth-plans", "2", "--out", str(tmp_path / "results.json")]
    monkeypatch.setattr(sys, "argv", ["paper_experiment", *options])
    monkeypatch.setattr(paper_experiment, "SHORT_YARDS_TEU", (40_000,))
    monkeypatch.setattr(paper_experiment, "SHORT_GATES_PER_H", (200, 400))
    monkeypatch.setattr(paper_experiment, "Search", lambda **_: Search(evaluations=9000, threads=1))

    paper_experiment.main()

    results = Results.model_validate_json((tmp_path / "results.json").read_bytes())
    jammed, ample = results.trials
    assert (jammed.integrated.verdict, gain(jammed)) == ("impossible", None)
    assert ample.integrated.vessel_hours <= min(ample.sequential_hours)
    page = filled_in((DOCS / "figures.md").read_text("utf-8"), results)
    assert f"| 200 | ✕ |\n| 400 | {ample.integrated.vessel_hours:.0f} |" in page
    assert filled_in(page, results) == page
