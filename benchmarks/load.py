"""20 planners and 200 trucking firms' requests a second, with 500 stored runs and one in progress.

Every week is the demo week: a quay with its cranes, split loads and stand-ins.

python -m benchmarks.load [--seconds 60] [--postgres URL] [--redis URL]
"""

import argparse
import asyncio
import random
import re
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import psutil

from app.accounts.credentials import open_session
from app.accounts.guard import COOKIE
from app.accounts.queries import create_account
from app.core.tables.jobs import JobRow
from app.runs.queries import create_run, get_plans, get_run, save_plans, save_progress
from app.weeks.demo import dated
from benchmarks.office import Office, add_backend_options, open_office, wait_for
from benchmarks.running import heading, row

WEEKS, RUNS_A_WEEK, PUBLISHED_WEEKS = 50, 10, 2
PLANNERS, WATCHERS = 20, 2
THINKING_S, POLL_S = 5, 0.4
TRUCKERS_PER_S = 200
TARGET_MS = 300
# A server that has been up for a while has compiled its templates.
FIRST_SEEN = ("comparison", "plans/integrated/announcement")


@dataclass(frozen=True)
class Stock:
    link: str
    cookies: list[str]
    runs: list[tuple[int, int]]
    """Each week's id with one of its runs'."""


def week_file(weeks_ahead: int) -> bytes:
    """The demo week, moved to a coming one so that the public page shows it, with new voyages."""
    monday = date.today() + timedelta(days=7 * weeks_ahead - date.today().weekday())
    return re.sub(rb",(\d+[NESW]),", rb",\1-%d," % weeks_ahead, dated("week.csv", monday))


def stock_up(office: Office) -> Stock:
    """Two weeks are planned and published. The other runs are copies of one real run."""
    terminal = office.add_terminal("Publishing")
    for ahead in range(2, 2 + PUBLISHED_WEEKS):
        published = office.plan(office.upload(terminal, week_file(ahead)), 2)
        office.api("POST", f"/runs/{published}/plans/integrated/publish")
    token = office.api("POST", f"/terminals/{terminal}/link")["token"]
    other = office.add_terminal("Planning")
    weeks = [office.upload(other) for _ in range(WEEKS)]
    real, runs = office.plan(weeks[0], 2), []
    with office.services.database.session() as db:
        model, plans = get_run(db, real), get_plans(db, real)
        for week in weeks * RUNS_A_WEEK:
            job = JobRow(kind="run", priority=0, status="done")
            run = create_run(db, week, model.options, job, model.calls, model.assumptions)
            save_plans(db, run.id, plans)
            save_progress(db, run.id, model.progress)
            run.expected = model.expected
            runs.append((week, run.id))
        planners = [
            create_account(db, f"planner-{number}", token, "planner") for number in range(PLANNERS)
        ]
        cookies = [open_session(db, planner, timedelta(hours=1)) for planner in planners]
    return Stock(f"/public/{token}", cookies, runs)


class Crowd:
    """Requests start on time whatever the server does, so a stall counts against all it delays."""

    def __init__(self, port: int, stock: Stock, seconds: float) -> None:
        self._port, self._stock, self._dice = port, stock, random.Random(1)
        self._end = time.monotonic() + seconds
        self.times_ms: dict[tuple[str, str], list[float]] = defaultdict(list)
        self.errors: list[str] = []

    async def visit(self, watched_run: int) -> None:
        async with asyncio.TaskGroup() as everyone:
            for cookie in self._stock.cookies:
                everyone.create_task(self._planner(cookie))
            for cookie in self._stock.cookies[:WATCHERS]:
                everyone.create_task(self._watcher(cookie, watched_run))
            due = time.monotonic()
            while (due := due + self._dice.expovariate(TRUCKERS_PER_S)) < self._end:
                await asyncio.sleep(due - time.monotonic())
                what, path = self._dice.choice([("page", ""), ("feed", "/windows.ics")])
                everyone.create_task(self._get(what, self._stock.link + path, due=due))

    async def _planner(self, cookie: str) -> None:
        while (due := time.monotonic() + self._dice.uniform(0, 2 * THINKING_S)) < self._end:
            await asyncio.sleep(due - time.monotonic())
            week, run = self._dice.choice(self._stock.runs)
            comparison = f"/runs/{run}/comparison"
            screens = [
                {"list of weeks": "/"},
                {"week": f"/schedules/{week}"},
                {"comparison": comparison, "its charts": f"{comparison}/charts"},
                {"announcement": f"/runs/{run}/plans/integrated/announcement"},
            ]
            for what, path in self._dice.choice(screens).items():
                await self._get(what, path, cookie)

    async def _watcher(self, cookie: str, run: int) -> None:
        while time.monotonic() < self._end:
            await self._get("progress", f"/runs/{run}/progress", cookie)
            await asyncio.sleep(POLL_S)

    async def _get(self, what: str, path: str, cookie: str = "", due: float | None = None) -> None:
        """On a new connection and with nothing cached, which is the dearest way to ask."""
        began = due or time.monotonic()
        lines = [f"GET {path} HTTP/1.1", "Host: 127.0.0.1", "Connection: close"]
        lines += [f"Cookie: {COOKIE}={cookie}"] if cookie else []
        try:
            async with asyncio.timeout(30):
                reader, writer = await asyncio.open_connection("127.0.0.1", self._port)
                writer.write("\r\n".join([*lines, "", ""]).encode())
                answer = await reader.read()
                writer.close()
        except OSError as error:
            answer = repr(error).encode()
        if not answer.startswith(b"HTTP/1.1 200"):
            self.errors.append(f"{what}: {answer[:40]!r}")
        who = "Planners" if cookie else "Trucking firms"
        for kind in (what, "all"):
            self.times_ms[who, kind].append(1000 * (time.monotonic() - began))


def p95(times_ms: Sequence[float]) -> float:
    return sorted(times_ms)[int(0.95 * len(times_ms))]


def cpu_s(processes: Sequence[psutil.Process]) -> list[float]:
    """Of each process, and last of the whole machine."""
    return [*(sum(process.cpu_times()[:2]) for process in processes), sum(psutil.cpu_times()[:3])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    add_backend_options(parser)
    options = parser.parse_args()
    with open_office(options) as office:
        stock = stock_up(office)
        run = office.start_run(stock.runs[0][0], 3600)
        wait_for(lambda: office.api("GET", f"/runs/{run}")["progress"]["stage"])
        events = office.client.get(f"{stock.link}/windows.ics").text.count("BEGIN:VEVENT")
        for path in ("/", stock.link, *(f"/runs/{stock.runs[0][1]}/{page}" for page in FIRST_SEEN)):
            office.client.get(path).raise_for_status()
        processes = [office.server, *office.workers, psutil.Process()]
        crowd, before = (
            Crowd(office.services.settings.port, stock, options.seconds),
            cpu_s(processes),
        )
        asyncio.run(crowd.visit(run))
        server, search, client, machine = (
            (now - then) / options.seconds
            for now, then in zip(cpu_s(processes), before, strict=True)
        )
        state = office.api("GET", f"/runs/{run}")["status"]

    heading("Who", "Request", "Count", "Median, ms", "95th percentile, ms")
    for (who, what), times in sorted(crowd.times_ms.items()):
        row(who, what, f"{len(times):,}", f"{statistics.median(times):.0f}", f"{p95(times):.0f}")
    print(f"\n{len(crowd.errors)} errors.", *sorted(set(crowd.errors))[:5])
    print(f"The feed has {events} events. The run is {state}.")
    print(
        f"Cores used: server {server:.2f}, search {search:.2f}, this client {client:.2f}, "
        f"others {max(0, machine - server - search - client):.2f}."
    )
    slowest = max(p95(times) for (_, what), times in crowd.times_ms.items() if what == "all")
    sys.exit(bool(crowd.errors or slowest >= TARGET_MS or state != "running"))


if __name__ == "__main__":
    main()
