"""Jobs search for a number of evaluations, so that their plans are the same on any machine."""

import pytest

from app.core.jobs.attempt import Attempt

EVALUATIONS_PER_CALL = 5000
# A search of this many seconds stays limited by them. It is there to be stopped.
ENDLESS_S = 600


@pytest.fixture(scope="session", autouse=True)
def _counted_searches():
    """Workers that a test starts as processes keep to their seconds."""
    by_the_clock = Attempt.search

    def counted(attempt, seconds, seed, *, calls, **more):
        search = by_the_clock(attempt, seconds, seed, calls=calls, **more)
        if seconds >= ENDLESS_S:
            return search
        limits = {"seconds": None, "evaluations": EVALUATIONS_PER_CALL * calls, "threads": 1}
        return search.model_copy(update=limits)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Attempt, "search", counted)
        yield


@pytest.fixture(autouse=True)
def _few_random_weeks(request, monkeypatch):
    """A run's expected figures come from the least number of batches, as in a short run."""
    if "work" in request.fixturenames:
        monkeypatch.setattr("planner.studies.expected.rehearsal.COUNTED_BATCHES", 0)
