"""The threads of a run, and what they share."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue
from typing import NamedTuple, TypeVar

import numpy as np

from planner.pricing.state import State, new_state
from planner.pricing.tables import Ints, Tables

Job = TypeVar("Job")
Result = TypeVar("Result")


class Desk(NamedTuple):
    """The arrays that one thread writes to. Nothing carries over from one job to the next."""

    state: State
    spare: Ints


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Crew:
    def __init__(self, tables: Tables, threads: int, pool: ThreadPoolExecutor) -> None:
        self.threads, self._pool = threads, pool
        self._desks: SimpleQueue[Desk] = SimpleQueue()
        for _ in range(threads):
            self._desks.put(Desk(new_state(tables), np.zeros(len(tables.calls) + 16, np.int64)))

    def run(self, work: Callable[[Desk, Job], Result], jobs: Sequence[Job]) -> list[Result]:
        """The results come in the jobs' order, whichever thread did them."""

        def at_a_desk(job: Job) -> Result:
            desk = self._desks.get()
            try:
                return work(desk, job)
            finally:
                self._desks.put(desk)

        alone = self.threads == 1 or len(jobs) == 1
        return list(map(at_a_desk, jobs) if alone else self._pool.map(at_a_desk, jobs))
