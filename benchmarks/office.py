"""A throwaway installation on loopback, as real processes, for the kill and load benchmarks."""

import argparse
import secrets
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import httpx
import psutil
import psycopg
import redis
from sqlalchemy import make_url

from app.accounts.credentials import create_token
from app.accounts.queries import create_account
from app.core.formats.options import FOR_A_REAL_WEEK
from app.core.services import Services, open_services
from app.core.settings import Settings
from app.weeks.demo import MONDAY_IN_THE_FILES, dated
from planner import read_terminal

# The demo: a quay with its cranes, split loads, and stand-ins for the weeks either side.
WEEK = dated("week.csv", MONDAY_IN_THE_FILES)

Value = TypeVar("Value")


def add_backend_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--postgres", metavar="URL", help="A server on which to make a database.")
    parser.add_argument("--redis", metavar="URL", help="A server on which to make a queue.")


def wait_for(condition: Callable[[], Value | None], seconds: float = 180) -> Value:
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still waiting after {seconds} s")
        time.sleep(0.1)
    return value


def is_alive(process: psutil.Process) -> bool:
    if isinstance(process, psutil.Popen):
        return process.poll() is None
    with suppress(psutil.NoSuchProcess):
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    return False


class Office:
    """On SQLite `serve` keeps its own worker. On Postgres the worker runs apart from it."""

    def __init__(self, services: Services, log: Path) -> None:
        self.services, self.log = services, log
        self.address = f"http://127.0.0.1:{services.settings.port}"
        self._processes: dict[str, psutil.Popen] = {}
        with services.database.session() as db:
            admin = create_account(db, "admin-1", secrets.token_urlsafe(), "admin")
            bearer = {"Authorization": f"Bearer {create_token(db, admin, 'benchmark')}"}
        self.client = httpx.Client(
            base_url=self.address, headers=bearer, timeout=60, trust_env=False
        )

    @property
    def server(self) -> psutil.Process:
        return self._processes["serve"]

    @property
    def workers(self) -> list[psutil.Process]:
        apart = self._processes.get("worker")
        return [apart] if apart else list(self.server.children())

    def start(self) -> None:
        """Start what is not running, as a service manager would, and wait for the server."""
        settings = self.services.settings
        for command in ("serve",) if settings.workers else ("serve", "worker"):
            if command not in self._processes or not is_alive(self._processes[command]):
                with self.log.open("a") as log:
                    self._processes[command] = psutil.Popen(
                        [sys.executable, "-m", "app.cli", command],
                        env=settings.environment(),
                        stdout=subprocess.DEVNULL,
                        stderr=log,
                    )
        wait_for(self._answers)

    def close(self) -> None:
        self.client.close()
        for process in self._processes.values():
            with suppress(psutil.NoSuchProcess):
                process.terminate()
            process.wait()

    def api(self, method: str, path: str, **options: Any) -> Any:
        return self.client.request(method, f"/api/v1{path}", **options).raise_for_status().json()

    def add_terminal(self, name: str) -> int:
        terminal = read_terminal(dated("terminal.toml", MONDAY_IN_THE_FILES), "terminal.toml")
        named = terminal.model_dump(mode="json") | {"name": name}
        return int(self.api("POST", "/terminals", json=named)["id"])

    def upload(self, terminal_id: int, data: bytes = WEEK) -> int:
        files = {"file": ("week.csv", data)}
        return int(self.api("POST", f"/terminals/{terminal_id}/schedules", files=files)["id"])

    def start_run(self, week_id: int, seconds: float) -> int:
        options = {"seconds": seconds, **FOR_A_REAL_WEEK}
        return int(self.api("POST", f"/schedules/{week_id}/runs", json=options)["id"])

    def plan(self, week_id: int, seconds: float) -> int:
        run_id = self.start_run(week_id, seconds)
        wait_for(lambda: self.api("GET", f"/runs/{run_id}")["status"] == "done")
        return run_id

    def _answers(self) -> bool:
        if not all(map(is_alive, self._processes.values())):
            raise RuntimeError(f"A process did not start:\n{self.log.read_text()[-3000:]}")
        with suppress(httpx.TransportError):
            return self.client.get("/healthz").is_success
        return False


@contextmanager
def open_office(options: argparse.Namespace, **values: Any) -> Iterator[Office]:
    name = f"quaygate_benchmark_{secrets.token_hex(6)}"
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        database = options.postgres and stack.enter_context(_own_database(options.postgres, name))
        if options.redis:
            stack.callback(_remove_queue, options.redis, name)
        # Every setting that says where things are is given, so the shell's are never used.
        settings = Settings(
            data_dir=folder,
            database_url=database,
            queue_url=options.redis,
            queue_name=name,
            host="127.0.0.1",
            port=_free_port(),
            workers=0 if database else 1,
            log_level="info",
            **values,
        )
        settings = settings.model_copy(
            update={"database_url": settings.database, "queue_url": settings.queue}
        )
        services = stack.enter_context(closing(open_services(settings)))
        office = stack.enter_context(closing(Office(services, folder / "log")))
        office.start()
        yield office


@contextmanager
def _own_database(server_url: str, name: str) -> Iterator[str]:
    with psycopg.connect(server_url, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield make_url(server_url).set(database=name).render_as_string(hide_password=False)
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def _remove_queue(server_url: str, name: str) -> None:
    with redis.Redis.from_url(server_url) as server:
        for key in server.scan_iter(f"huey.*.{name}"):
            server.delete(key)


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])
