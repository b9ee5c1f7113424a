"""The threads of a run, and what they share."""

import math
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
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


def new_scratch(tables: Tables) -> Scratch:
    return Scratch(new_state(tables), np.zeros(len(tables.calls) + 16, np.int64))


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Threads:
    def __init__(self, tables: Tables, count: int, pool: ThreadPoolExecutor) -> None:
        self.count, self._pool = count, pool
        self._free: SimpleQueue[Scratch] = SimpleQueue()
        for _ in range(count):
            self._free.put(new_scratch(tables))

    def filled(self, jobs: float) -> int:
        """The next number of jobs that leaves no thread idle."""
        return self.count * math.ceil(round(jobs) / self.count)

    def run(self, work: Callable[[Scratch, Job], Result], jobs: Sequence[Job]) -> list[Result]:
        """The results come in the jobs' order, whichever thread did them."""
        do, alone = partial(self._with_scratch, work), self.count == 1 or len(jobs) == 1
        return list(map(do, jobs) if alone else self._pool.map(do, jobs))

    def stream(
        self, work: Callable[[Scratch, Job], Result], jobs: Iterable[Job]
    ) -> Iterator[Result]:
        """As `run`, but each job is drawn only when a thread will soon be free for it.

        So a job may depend on the results so far. Which those are does not depend on the clock.
        """
        do = partial(self._with_scratch, work)
        if self.count == 1:
            yield from map(do, jobs)
            return
        begun: deque[Future[Result]] = deque()
        for job in jobs:
            begun.append(self._pool.submit(do, job))
            if len(begun) >= 2 * self.count:
                yield begun.popleft().result()
        while begun:
            yield begun.popleft().result()

    def _with_scratch(self, work: Callable[[Scratch, Job], Result], job: Job) -> Result:
        scratch = self._free.get()
        try:
            return work(scratch, job)
        finally:
            self._free.put(scratch)
