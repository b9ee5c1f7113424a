"""A worker takes one job at a time, since a search uses every core."""

import faulthandler
import signal
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Literal

from app.core.jobs.attempt import Attempt, Handler
from app.core.jobs.kernels import warm_up
from app.core.jobs.states import claim
from app.core.jobs.sweeper import Sweeper, sweeping
from app.core.services import Services

# An idle huey otherwise looks at a SQLite queue only every ten seconds.
POLL_S = 0.2
# For this long no Python has run: some compiled code holds the interpreter's lock.
FROZEN_S = 30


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

    def run(self, *, kept: bool = False) -> Literal["closed", "stuck"]:
        """Work until SIGINT or SIGTERM. A job in hand then goes back to the queue.

        Or until a job is stuck. Nothing can end one thread, so the caller must end the process.
        `kept` says that another process will then start a new worker.
        """
        warm_up()
        endings = _ending_handlers()
        consumer = self._services.queue.huey.create_consumer(
            worker_type="thread", periodic=False, max_delay=POLL_S
        )
        # The sweeper below reports an outage, and outlasts it.
        with suppress(Exception):
            Sweeper(self._services).settle()
        stuck = None
        with sweeping(self._services), suppress(KeyboardInterrupt):
            consumer.start()
            # Huey's own handlers would finish the job first, and restart on a closed terminal.
            for number, handler in endings.items():
                signal.signal(number, handler)
            stuck = self._await_a_stuck_job(kept)
        faulthandler.cancel_dump_traceback_later()
        consumer.stop()
        if stuck:
            stuck.abandon()
        if (attempt := self._attempt) and attempt is not stuck:
            attempt.hand_back()
        return "stuck" if stuck else "closed"

    def _await_a_stuck_job(self, kept: bool) -> Attempt:
        kernels = warm_up()
        while True:
            if kept and self._attempt:
                # This timer needs no Python. It logs where each thread is, and ends the process.
                faulthandler.dump_traceback_later(FROZEN_S, exit=True)
            else:
                faulthandler.cancel_dump_traceback_later()
            began = time.monotonic()
            time.sleep(POLL_S)
            attempt = self._attempt
            if attempt and not kernels.busy and attempt.is_stuck_after(time.monotonic() - began):
                return attempt


def _ending_handlers() -> dict[int, Any]:
    """Each of these signals acts as Ctrl-C, except a hang-up under `nohup`."""
    handlers: dict[int, Any] = dict.fromkeys(
        (signal.SIGINT, signal.SIGTERM), signal.default_int_handler
    )
    if hangup := getattr(signal, "SIGHUP", None):
        ignored = signal.getsignal(hangup) == signal.SIG_IGN
        handlers[hangup] = signal.SIG_IGN if ignored else signal.default_int_handler
    return handlers
