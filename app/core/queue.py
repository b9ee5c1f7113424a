"""The huey queue, on SQLite, Postgres or Redis. A message is a job's id and nothing else."""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any

import huey

from app.core.database import POSTGRES_CONNECT_S, POSTGRES_OPTIONS, SQLITE_WAIT_S
from app.core.migrate import POSTGRES_LOCK
from app.core.settings import POSTGRES, REDIS, scheme, sqlite_file
from app.core.tables.jobs import JobRow
from planner import InputError

REDIS_WAIT_S = 5
# Huey writes this into each message, and the queue may hold messages from an earlier release.
TASK_MODULE = "app.jobs.queue"

log = logging.getLogger(__name__)


class JobQueue:
    """Connects on first use, so pages are served while the queue's server is away."""

    def __init__(self, url: str, name: str) -> None:
        self._url, self._name = url, name
        self._perform: Callable[[int], None] | None = None

    @property
    def huey(self) -> Any:
        return self._task.huey

    def require(self) -> None:
        """Raise InputError unless the queue answers."""
        try:
            self.huey.pending_count()
        except Exception as error:
            reason = str(error).partition("\n")[0]
            raise InputError(f"Cannot open the queue (QUAYGATE_QUEUE_URL): {reason}") from None

    def consume_with(self, perform: Callable[[int], None]) -> None:
        """Say what this process does with the id in a message."""
        self._perform = perform

    def send(self, job: JobRow) -> None:
        """Tell the workers of a committed job. If that fails, the sweeper will tell them later."""
        try:
            # A job that was interrupted has had its wait, and goes before others of its rank.
            self._task(job.id, priority=job.priority + bool(job.attempt))
        except Exception as error:
            log.warning("%s: the queue did not take it, and will be retried: %s", job.label, error)

    def waiting(self) -> set[int]:
        """The ids of the jobs that have a message."""
        return {task.args[0] for task in self.huey.pending()}

    def close(self) -> None:
        if "_task" in vars(self):
            with suppress(Exception):
                self.huey.storage.close()

    @cached_property
    def _task(self) -> Any:
        def job(job_id: int) -> None:
            assert self._perform, "only a worker takes messages"
            self._perform(job_id)

        job.__module__ = TASK_MODULE
        return _connect(self._url, self._name).task()(job)


def _connect(url: str, name: str) -> Any:
    if scheme(url) in REDIS:
        return _on_redis(url, name)
    if scheme(url) in POSTGRES:
        return _on_postgres(f"postgresql://{url.partition('://')[2]}", name)
    return huey.SqliteHuey(name, results=False, filename=sqlite_file(url), timeout=SQLITE_WAIT_S)


def _on_redis(url: str, name: str) -> Any:
    from redis import ConnectionPool

    pool = ConnectionPool.from_url(
        url, socket_connect_timeout=REDIS_WAIT_S, socket_timeout=REDIS_WAIT_S
    )
    return huey.PriorityRedisHuey(name, results=False, connection_pool=pool)


def _on_postgres(dsn: str, name: str) -> Any:
    import psycopg

    # Huey makes its tables now, and Postgres fails one of two processes that do so at once.
    with psycopg.connect(dsn, connect_timeout=POSTGRES_CONNECT_S) as lock:
        lock.execute("SELECT pg_advisory_xact_lock(%s)", [POSTGRES_LOCK])
        # Blocking would use LISTEN, which PgBouncer cannot pass on. So a worker polls.
        return huey.PostgresHuey(name, results=False, blocking=False, dsn=dsn, **POSTGRES_OPTIONS)
