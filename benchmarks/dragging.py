"""How soon a drag in a draft is answered, at 56 calls: at named berths, and on one quay."""

import argparse
import random
import statistics
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from fastapi.testclient import TestClient

from app.core.jobs.kernels import warm_up
from app.core.services import open_services
from app.core.settings import Settings
from app.main import create_app
from app.publishing.drafts import draft_from_plan
from app.terminals.queries import create_terminal
from app.weeks.queries import create_schedule
from benchmarks.cases import REFERENCE
from benchmarks.running import heading, measured, row
from planner import Call, Plan, Search, Terminal, make_problem, read_schedule, read_terminal, solve


def load(schedule: str, terminal: str) -> tuple[Terminal, tuple[Call, ...]]:
    site = read_terminal((REFERENCE / terminal).read_bytes(), terminal)
    return site, read_schedule((REFERENCE / schedule).read_bytes(), schedule, site).calls


@contextmanager
def drafted(site: Terminal, calls: Sequence[Call]) -> Iterator[tuple[TestClient, str, Plan]]:
    """The application with a plan of these calls open as a draft, and that draft's address."""
    plan = solve(make_problem(site, calls), Search(evaluations=50_000))["integrated"]
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(open_services(Settings(data_dir=Path(folder)))) as services,
        TestClient(create_app(services), base_url="http://127.0.0.1") as client,
    ):
        with services.database.session() as db:
            week = create_schedule(db, create_terminal(db, site).id, "Week", calls)
            draft = draft_from_plan(db, week.id, plan, site, calls, actor="planner-1", source="")
        client.get(draft).raise_for_status()
        warm_up().ended.wait()
        yield client, draft, plan


def as_one_quay(site: Terminal, calls: Sequence[Call]) -> tuple[Terminal, list[Call]]:
    """400 m and five cranes for each berth, and ships of 150 to 360 m."""
    dice, length_m = random.Random(0), 400 * len(site.berths)
    quay = {"name": "Quay", "length_m": length_m, "cranes": 5 * len(site.berths)}
    quay["teu_per_crane_h"] = (site.berths[0].teu_per_h or 0) / 3
    zones = [
        zone.model_dump()
        | {"distance_m": {"Quay": 300}, "opposite_m": {"Quay": length_m * n / len(site.zones)}}
        for n, zone in enumerate(site.zones)
    ]
    rules = site.rules.model_dump() | {"distance_effect": 0.1, "changeover_h": 1}
    changed = {"berths": [quay], "zones": zones, "rules": rules}
    ships = [call.model_copy(update={"loa_m": dice.randrange(150, 361)}) for call in calls]
    return Terminal.model_validate(site.model_dump() | changed), ships


def drags(name: str, site: Terminal, calls: Sequence[Call], count: int) -> None:
    """Each ship is dragged a few hours later, and on a quay also some metres along."""
    dice, version = random.Random(0), 1
    times_ms: dict[str, list[float]] = {"verdict": [], "figures": [], "charts": []}

    @contextmanager
    def timed(step: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        times_ms[step].append(1000 * (time.perf_counter() - began))

    with drafted(site, calls) as (client, draft, plan):
        for call in dice.sample(plan.calls, count):
            hour = (call.work_starts - plan.start).total_seconds() // 3600 + dice.randint(1, 6)
            sent = {"version": str(version), "call": call.key, "berthing_h": str(hour)}
            if call.position_m is not None:
                sent["position_m"] = str(max(0, call.position_m - dice.choice([0, 10, 100])))
            with timed("verdict"):
                told = client.get(f"{draft}/drop", params=sent).raise_for_status().json()
            if told["verdict"] == "refused":
                continue
            with timed("figures"):
                client.post(f"{draft}/drop?brief", data=sent).raise_for_status()
            with timed("charts"):
                client.get(f"{draft}/charts").raise_for_status()
            version += 1
    figures = (f"{statistics.median(ms):.0f} ({max(ms):.0f})" for ms in times_ms.values())
    row(name, len(calls), f"{version - 1} of {count}", *figures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help="Fewer drags.")
    count = 12 if parser.parse_args().short else 56
    print("Median (slowest) in ms, from the request to the whole answer.\n")
    heading("Terminal", "Calls", "Drops made", "Verdict", "New figures", "New charts")
    site, calls = load("week-a.csv", "yard40-gate212.toml")
    drags("Named berths", site, calls, count)
    drags("One quay", *as_one_quay(site, calls), count)


if __name__ == "__main__":
    with measured():
        main()
