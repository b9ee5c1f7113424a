"""Finds the jobs whose worker died or whose message was lost. Servers and workers all run one."""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager

from app.core.jobs import states
from app.core.jobs.repeat import repeating
from app.core.services import Services
from app.core.tables.jobs import JobRow

SWEEP_S = 1
SILENCE_S = 8

log = logging.getLogger(__name__)


class Sweeper:
    """Silence is timed on this process's own clock, and only while the database answers.

    So neither a wrong clock, nor a laptop's sleep, nor an outage makes a live worker look dead.
    """

    def __init__(self, services: Services, clock: Callable[[], float] = time.monotonic) -> None:
        self._services, self._clock = services, clock
        self._first_seen: dict[tuple[states.Claim, int], float] = {}

    def sweep(self) -> None:
        first_seen, self._first_seen = self._first_seen, {}
        with self._services.database.session() as db:
            active = states.active_jobs(db)
        now = self._clock()
        pulses = [
            (states.Claim(job.id, job.attempt), job.heartbeats)
            for job in active
            if job.status == "running"
        ]
        self._first_seen = {pulse: first_seen.get(pulse, now) for pulse in pulses}
        for pulse, since in self._first_seen.items():
            if now - since >= SILENCE_S:
                self._recover(*pulse)
        self._resend([job for job in active if job.status == "queued"])

    def settle(self, pause: Callable[[float], None] = time.sleep) -> None:
        """Wait until each job that is running now has shown life, or has been queued again.

        A worker that replaces a dead one would otherwise begin the next job, and leave the
        interrupted one waiting behind it.
        """
        self.sweep()
        doubtful = set(self._first_seen)
        while doubtful & self._first_seen.keys():
            pause(SWEEP_S / 2)
            self.sweep()

    def _recover(self, claim: states.Claim, heartbeats: int) -> None:
        with self._services.database.brief_session() as db:
            job = states.declare_lost(db, claim, heartbeats)
        if job:
            log.warning("%s: attempt %d went silent; now %s", job.label, claim.attempt, job.status)
            if job.status == "queued":
                self._services.queue.send(job)

    def _resend(self, queued: Sequence[JobRow]) -> None:
        """A message in flight may be doubled here. The second then finds its job taken."""
        waiting = self._services.queue.waiting() if queued else set()
        for job in queued:
            if job.id not in waiting:
                log.info("%s: not in the queue; sent again", job.label)
                self._services.queue.send(job)


def sweeping(services: Services) -> AbstractContextManager[None]:
    """Sweep in the background for the length of a block."""
    return repeating(Sweeper(services).sweep, SWEEP_S, complaint="Could not look for lost jobs")
