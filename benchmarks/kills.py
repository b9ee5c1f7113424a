"""SIGKILL at random in mid-run, while uploads and revisions keep coming. Is anything lost?

The runs plan the demo week: a quay with its cranes, split loads and stand-ins.

python -m benchmarks.kills [--kills 50] [--postgres URL] [--redis URL]
"""

import argparse
import random
import statistics
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import httpx
from sqlalchemy import select, text

from app.core.jobs.repeat import repeating
from app.core.tables.jobs import JobRow
from benchmarks.office import WEEK, Office, add_backend_options, is_alive, open_office, wait_for

RUN_S = 3
TARGET_S = 30
WRITE_EVERY_S = 0.4


class Ledger:
    """What the server has said that it accepted."""

    def __init__(self, office: Office) -> None:
        self._office = office
        self.uploads: dict[int, bytes] = {}
        self.revisions: dict[int, str] = {}
        self.runs: dict[int, dict[str, Any]] = {}
        self.server_errors = 0
        self._terminal = office.add_terminal("Publishing")
        self._week = office.upload(self._terminal)
        self._run = office.plan(self._week, 1)

    def write(self) -> None:
        """Upload a file and publish a revision. What gets no answer was not accepted."""
        try:
            head = b"".join(WEEK.splitlines(keepends=True)[:4])
            data = head.replace(b"Alder Bay", b"Alder %d" % time.monotonic_ns())
            self.uploads[self._office.upload(self._terminal, data)] = data
            if random.random() < 0.3:
                self._publish()
        except httpx.HTTPStatusError as error:
            self.server_errors += error.response.status_code != 503
        except httpx.TransportError:
            pass

    def losses(self) -> Iterator[str]:
        for week, data in self.uploads.items():
            if self._office.client.get(f"/schedules/{week}/original").content != data:
                yield f"upload {week}"
        stored = {revision["number"]: revision["published_at"] for revision in self._revisions()}
        for number, published_at in self.revisions.items():
            plan = self._office.client.get(
                f"/api/v1/schedules/{self._week}/revisions/{number}/plan"
            )
            if stored.get(number) != published_at or not plan.is_success:
                yield f"revision {number}"
        log = self._office.log.read_text()
        for run_id, ended in self.runs.items():
            if (ended["status"], len(ended["plans"])) != ("done", 3):
                yield f"run {run_id}, which is {ended['status']}"
            again = self._office.api("GET", f"/runs/{run_id}") != ended
            if again or log.count(f" run {run_id}: done") > 1:
                yield f"run {run_id}, which finished twice"

    def _publish(self) -> None:
        body = {"replaces": current[0]["number"]} if (current := self._revisions()) else {}
        made = self._office.api("POST", f"/runs/{self._run}/plans/integrated/publish", json=body)
        self.revisions[made["number"]] = made["published_at"]

    def _revisions(self) -> Any:
        return self._office.api("GET", f"/schedules/{self._week}/revisions")


def job_of(office: Office, run_id: int) -> JobRow:
    with office.services.database.session() as db:
        return db.scalars(select(JobRow).where(JobRow.run_id == run_id)).one()


def drop_connections(office: Office) -> None:
    """Only those to the benchmark's own database."""
    others = "datname = current_database() AND pid <> pg_backend_pid()"
    with office.services.database.session() as db:
        db.execute(text(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE {others}"))
    office.services.queue.close()


def one_kill(
    office: Office, ledger: Ledger, week: int, dice: random.Random, faults: Counter[str]
) -> float | None:
    """Seconds until the run was taken up again. None if the kill did not interrupt it."""
    runs = [office.start_run(week, RUN_S), office.start_run(week, 0.1)]
    wait_for(lambda: job_of(office, runs[0]).attempt)
    time.sleep(dice.uniform(0, RUN_S * 0.7))
    if dice.random() < 0.3:
        office.services.queue.huey.storage.flush_queue()
        faults["emptied queues"] += 1
    if office.services.database.engine.dialect.name == "postgresql" and dice.random() < 0.3:
        drop_connections(office)
        faults["drops of all connections"] += 1

    victim, workers = dice.choice(["worker", "server", "both"]), office.workers
    doomed = {"worker": workers, "server": [office.server], "both": [office.server, *workers]}
    faults[f"kills of {victim}"] += 1
    faults["kills in mid-run"] += job_of(office, runs[0]).status == "running"
    killed_at = time.monotonic()
    for process in doomed[victim]:
        process.kill()
    wait_for(lambda: not any(map(is_alive, doomed[victim])))
    office.start()
    wait_for(lambda: (job := job_of(office, runs[0])).attempt > 1 or job.finished_at)
    delay_s = time.monotonic() - killed_at if job_of(office, runs[0]).attempt > 1 else None

    wait_for(lambda: all(job_of(office, run_id).finished_at for run_id in runs))
    ledger.runs |= {run_id: office.api("GET", f"/runs/{run_id}") for run_id in runs}
    for worker in workers:
        if is_alive(worker) and worker not in office.workers:
            faults["orphans"] += 1
            worker.kill()
    return delay_s


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=50)
    parser.add_argument("--seed", type=int, default=1)
    add_backend_options(parser)
    options = parser.parse_args()
    dice, faults, delays_s = random.Random(options.seed), Counter[str](), []
    with open_office(options, threads=1) as office:
        ledger = Ledger(office)
        week = office.upload(office.add_terminal("Planning"))
        with repeating(ledger.write, WRITE_EVERY_S, complaint="The writer failed"):
            for number in range(1, options.kills + 1):
                if (delay_s := one_kill(office, ledger, week, dice, faults)) is not None:
                    delays_s.append(delay_s)
                outcome = "went on" if delay_s is None else f"taken up after {delay_s:.1f} s"
                print(f"kill {number}: {outcome}", file=sys.stderr)
        losses = list(ledger.losses())

    print(", ".join(f"{times} {fault}" for fault, times in sorted(faults.items())))
    print(
        f"Accepted: {len(ledger.uploads)} uploads, {len(ledger.runs)} runs, "
        f"{len(ledger.revisions)} revisions. Lost: {', '.join(losses) or 'none'}. "
        f"Orphans: {faults['orphans']}. Refusals other than 503: {ledger.server_errors}."
    )
    with suppress(statistics.StatisticsError):
        print(
            f"{len(delays_s)} runs were interrupted, and taken up again after a median of "
            f"{statistics.median(delays_s):.1f} s and at most {max(delays_s):.1f} s."
        )
    late = max(delays_s, default=0) > TARGET_S
    sys.exit(bool(losses or late or faults["orphans"] or ledger.server_errors))


if __name__ == "__main__":
    main()
