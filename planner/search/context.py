"""What the stages of one run share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planner.model.settings import Progress, Stage
from planner.pricing.tables import Tables
from planner.search.budget import Budget
from planner.search.ranking import Candidate, best_of
from planner.search.threads import Threads
from planner.search.walking import Walkers


@dataclass
class RunContext:
    tables: Tables
    threads: Threads
    random: np.random.Generator
    budget: Budget
    on_progress: Callable[[Progress], None]
    best: Candidate
    """The best whole plan so far, of any mode. It is only shown."""

    def walkers(self, tables: Tables) -> Walkers:
        return Walkers(tables, self.threads, self.random)

    def teller(self, stage: Stage, shown: bool = True) -> Callable[[Candidate], None]:
        """Candidates that are not `shown` are plans for only a part of the problem."""

        def tell(candidate: Candidate) -> None:
            if shown and (stage != "berths" or not self.tables.has_cargo):
                self.best = best_of(self.best, candidate)
            score, meter = self.best.score, self.budget.meter
            self.on_progress(
                Progress(
                    stage=stage,
                    fraction=self.budget.progress,
                    seconds=meter.seconds,
                    evaluations=meter.evaluations,
                    objective=score.objective,
                    vessel_hours=score.vessel_hours,
                    truck_wait_hours=max(0.0, score.truck_wait_hours),
                    feasible=not score.breach,
                )
            )

        return tell
