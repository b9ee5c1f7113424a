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


class Scratch(NamedTuple):
    """The arrays that one thread writes to. Nothing carries over from one job to the next."""

    state: State
    spare: Ints


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Threads:
    def __init__(self, tables: Tables, count: int, pool: ThreadPoolExecutor) -> None:
        self.count, self._pool = count, pool
        self._free: SimpleQueue[Scratch] = SimpleQueue()
        for _ in range(count):
            self._free.put(Scratch(new_state(tables), np.zeros(len(tables.calls) + 16, np.int64)))

    def run(self, work: Callable[[Scratch, Job], Result], jobs: Sequence[Job]) -> list[Result]:
        """The results come in the jobs' order, whichever thread did them."""

        def with_scratch(job: Job) -> Result:
            scratch = self._free.get()
            try:
                return work(scratch, job)
            finally:
                self._free.put(scratch)

        alone = self.count == 1 or len(jobs) == 1
        return list(map(with_scratch, jobs) if alone else self._pool.map(with_scratch, jobs))
