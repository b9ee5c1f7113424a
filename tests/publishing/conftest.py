from datetime import datetime
from itertools import count

import pytest

from app.core.tables import columns
from planner.search import solve
from planner.search.budget import Budget
from tests.publishing.desk import Desk, at

EVALUATIONS = 6000


@pytest.fixture
def short_searches(monkeypatch):
    """Runs are counted and not timed, so that their plans do not depend on the machine's load."""
    monkeypatch.setattr(solve, "usable_cores", lambda: 1)
    monkeypatch.setattr(solve, "_budget", lambda _, __, meter: Budget(meter, 1e999, EVALUATIONS))


@pytest.fixture
def desk(client, services, work, short_searches):
    return Desk(client, services, work).open_terminal()


@pytest.fixture
def clock(monkeypatch):
    """`clock(hour)` stops the application's clock at that hour of the desk's first week."""

    # No two publications are at the same instant.
    ticks = count()

    def set_to(hour):
        class Stopped(datetime):
            @classmethod
            def now(cls, tz=None):
                return at(hour).replace(tzinfo=tz, microsecond=next(ticks))

        monkeypatch.setattr(columns, "datetime", Stopped)

    return set_to
