"""A worker takes one job at a time, since a search uses every core."""

import signal
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from app.core.jobs.attempt import Attempt, Handler
from app.core.jobs.kernels import warm_up
from app.core.jobs.states import claim
from app.core.jobs.sweeper import Sweeper, sweeping
from app.core.services import Services

# An idle huey otherwise looks at a SQLite queue only every ten seconds.
POLL_S = 0.2


class Worker:
    def __init__(self, services: Services, handlers: Mapping[str, Handler]) -> None:
        self._services, self._handlers = services, handlers
        self._attempt: Attempt | None = None
        services.queue.consume_with(self.perform)

    def perform(self, job_id: int) -> None:
        with self._services.database.brief_session() as db:
            job = claim(db, job_id)
        if job:
            self._attempt = Attempt(self._services, job)
            self._attempt.carry_out(self._handlers[job.kind])
            self._attempt = None

    def drain(self) -> None:
        """Do what is in the queue now, in this thread."""
        huey = self._services.queue.huey
        while huey.pending_count() and (task := huey.dequeue()):
            huey.execute(task)

    def run(self) -> None:
        """Work until SIGINT or SIGTERM. A job in hand then goes back to the queue."""
        warm_up()
        endings = _ending_handlers()
        consumer = self._services.queue.huey.create_consumer(
            worker_type="thread", periodic=False, max_delay=POLL_S
        )
        # The sweeper below reports an outage, and outlasts it.
        with suppress(Exception):
            Sweeper(self._services).settle()
        with sweeping(self._services), suppress(KeyboardInterrupt):
            consumer.start()
            # Huey's own handlers would finish the job first, and restart on a closed terminal.
            for number, handler in endings.items():
                signal.signal(number, handler)
            while True:
                time.sleep(POLL_S)
        consumer.stop()
        if attempt := self._attempt:
            attempt.hand_back()


def _ending_handlers() -> dict[int, Any]:
    """Each of these signals acts as Ctrl-C, except a hang-up under `nohup`."""
    handlers: dict[int, Any] = dict.fromkeys(
        (signal.SIGINT, signal.SIGTERM), signal.default_int_handler
    )
    if hangup := getattr(signal, "SIGHUP", None):
        ignored = signal.getsignal(hangup) == signal.SIG_IGN
        handlers[hangup] = signal.SIG_IGN if ignored else signal.default_int_handler
    return handlers
