from datetime import datetime
from itertools import count

import pytest

from app.core.tables import columns
from tests.publishing.desk import Desk, at


@pytest.fixture
def desk(client, services, work):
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
