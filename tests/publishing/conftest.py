import pytest

from planner.search import solve
from planner.search.budget import Budget
from tests.publishing.desk import Desk

EVALUATIONS = 6000


@pytest.fixture
def short_searches(monkeypatch):
    """Runs are counted and not timed, so that their plans do not depend on the machine's load."""
    monkeypatch.setattr(solve, "usable_cores", lambda: 1)
    monkeypatch.setattr(solve, "_budget", lambda _, __, meter: Budget(meter, 1e999, EVALUATIONS))


@pytest.fixture
def desk(client, services, work, short_searches):
    return Desk(client, services, work).open_terminal()
