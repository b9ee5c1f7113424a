"""What a route can ask for: `def page(db: Db, queue: Queue)`. Such routes are not `async`."""

import asyncio
import getpass
from collections.abc import AsyncIterator, Iterator
from typing import Annotated

from fastapi import Depends, Request
from sqlalchemy.orm import Session

from app.core.database import POSTGRES_CONNECTIONS
from app.core.queue import JobQueue
from app.core.services import Services


async def _services(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


AppServices = Annotated[Services, Depends(_services)]


class ConnectionTurns:
    """A crowd waits here. Threads that waited for connections would starve those who hold them.

    The trucking firms have a line of their own, so that no number of them keeps a planner out.
    The rest of the connections are for the guard and the sweeper.
    """

    def __init__(self) -> None:
        self.planners = asyncio.Semaphore(POSTGRES_CONNECTIONS // 2)
        self.truckers = asyncio.Semaphore(3)


async def _turn(request: Request) -> AsyncIterator[None]:
    async with request.app.state.turns.planners:
        yield


def _session(
    services: AppServices, _: Annotated[None, Depends(_turn, scope="function")]
) -> Iterator[Session]:
    with services.database.session() as db:
        yield db


async def _queue(services: AppServices) -> JobQueue:
    return services.queue


async def _actor(request: Request) -> str:
    if user := getattr(request.state, "user", None):
        return str(user.name)
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        # A container may run under a number that has no name.
        return "planner"


# The scope commits before the response is sent, so a client never hears of what was not saved.
Db = Annotated[Session, Depends(_session, scope="function")]
Queue = Annotated[JobQueue, Depends(_queue)]
Actor = Annotated[str, Depends(_actor)]
"""The name to record as "who": the account's, or on a laptop the operating system's user."""
