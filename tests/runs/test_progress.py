import math

from app.core.formats.runs import RunProgress
from app.runs.progress import MAX_HISTORY, advance
from planner.model.settings import Progress


def after(objectives):
    progress = RunProgress()
    for second, objective in enumerate(objectives):
        progress = advance(progress, Progress("integrated", 0.5, second, objective=objective))
    return progress


def test_only_changes_enter_the_history():
    history = after([None, 90, 90, 80, 80]).history
    assert [(point.seconds, point.objective) for point in history] == [(1, 90), (3, 80)]


def test_a_long_history_is_thinned_but_keeps_both_ends():
    history = after(range(1000, 0, -1)).history
    assert len(history) <= MAX_HISTORY
    assert (history[0].objective, history[-1].objective) == (1000, 1)


def test_an_infinite_objective_counts_as_none():
    progress = after([math.inf])
    assert (progress.objective, progress.history) == (None, ())
