"""One worker's attempt at one job, of any kind."""

import faulthandler
import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from app.core.jobs import states
from app.core.jobs.patience import UNSTATED_S, Patience
from app.core.jobs.repeat import repeating
from app.core.services import Services
from app.core.tables.jobs import JobRow
from planner import InputError, Search
from planner.model import Engine

HEARTBEAT_S = 0.4
SAVE_PAUSES_S = (0.2, 1, 2, 4)

OVERRAN = (
    "The work went on long after its time was up, so it was ended. Check the terminal and the "
    "calls for a figure that is far too large or too small. You can also plan a shorter period."
)

Save = Callable[[Session], None]

log = logging.getLogger(__name__)


class Attempt:
    """What a job's handler is given. Nothing it writes through this outlives its claim."""

    def __init__(self, services: Services, job: JobRow) -> None:
        self.services, self.job = services, job
        self.claim = states.Claim(job.id, job.attempt)
        self._stop = threading.Event()
        self._report: Save | None = None
        self._patience = Patience()

    def should_stop(self) -> bool:
        """The job was cancelled, deleted, or given to another worker."""
        return self._stop.is_set()

    def allow(self, seconds: float, *, calls: int) -> None:
        """Say how long the work should take from now. Well past that, the worker ends it."""
        self._patience = Patience.for_work(seconds, calls)

    def search(self, seconds: float, seed: int, *, calls: int, engine: Engine = "hybrid") -> Search:
        """A search on this worker's threads. Its time is allowed from now."""
        self.allow(seconds, calls=calls)
        threads = self.services.settings.threads
        return Search(engine=engine, seconds=seconds, seed=seed, threads=threads)

    def is_stuck_after(self, seconds: float) -> bool:
        """Count that this much more time has passed."""
        patience = self._patience
        patience.spend(seconds, stopped=self.should_stop())
        return patience.exhausted

    def abandon(self) -> None:
        """End a stuck job, with no results. If the database is away, the sweeper will find it."""
        stopped = self.should_stop()
        fault = "ignored Stop" if stopped else "ran long past its time"
        log.error(
            "%s: %s, so this worker starts afresh. Its threads were here:", self.job.label, fault
        )
        faulthandler.dump_traceback()
        with suppress(OperationalError):
            self._commit(None, None if stopped else OVERRAN)

    def report(self, save: Save) -> None:
        """Have `save` called with the next heartbeat, so that work never waits for a database."""
        self._report = save

    def carry_out(self, handler: "Handler") -> None:
        """Run `handler` and end the job. If the database stays away, the sweeper requeues it."""
        log.info("%s: attempt %d started", self.job.label, self.job.attempt)
        with repeating(self._beat, HEARTBEAT_S, complaint=f"{self.job.label}: missed a heartbeat"):
            try:
                self._finish(save=handler(self))
            except OperationalError as error:
                log.warning("%s: given up, for want of a database: %s", self.job.label, error.orig)
            except InputError as error:
                self._finish(error=str(error))
            except Exception as error:
                log.exception("%s: crashed", self.job.label)
                self._finish(error=f"A fault in Quaygate: {type(error).__name__}: {error}"[:500])

    def hand_back(self) -> None:
        """Put the job back in the queue, because this worker is closing."""
        with self.services.database.session() as db:
            job = states.hand_back(db, self.claim)
        self._stop.set()
        if job and job.status == "queued":
            log.info("%s: handed back to the queue", job.label)
            self.services.queue.send(job)

    def _beat(self) -> None:
        with self.services.database.brief_session() as db:
            job = states.beat(db, self.claim)
            if job is None or job.cancel_requested:
                self._stop.set()
            if job and self._report:
                self._report(db)

    def _finish(self, save: Save | None = None, error: str | None = None) -> None:
        # Storing the results has its own time, since it may wait for the database.
        self._patience = Patience(left_after_stop_s=UNSTATED_S)
        for pause in SAVE_PAUSES_S:
            try:
                return self._commit(save, error)
            except OperationalError:
                time.sleep(pause)
        return self._commit(save, error)

    def _commit(self, save: Save | None, error: str | None) -> None:
        with self.services.database.brief_session() as db:
            job = states.finish(db, self.claim, error)
            if job and save:
                save(db)
        outcome = job.status if job else "no longer this worker's, so its results are dropped"
        log.info("%s: %s%s", self.job.label, outcome, f": {error}" if error else "")


Handler = Callable[[Attempt], Save | None]
"""Does a job, and returns what stores its results. That is called at most once for a job."""
