"""All that a history and a gate log teach. A topic with too little data is refused by itself."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from planner.intake.ships import Ship
from planner.learn.findings import FEWEST_CALLS, Change, Finding, TooLittle, Topic, changed
from planner.learn.gate import GatePictures, learn_gate
from planner.learn.gate_log import GateTotals
from planner.learn.handling import Formula, Handling, learn_handling
from planner.learn.history import History
from planner.learn.lengths import learn_lengths
from planner.learn.services import Usual, learn_volumes
from planner.learn.spreads import learn_spreads
from planner.learn.windows import learn_windows
from planner.model.errors import InputError
from planner.model.terminal import Terminal

TITLES: dict[Topic, str] = {
    "handling": "Mooring and handling",
    "windows": "Opening and cut-off",
    "volumes": "Usual volumes",
    "lengths": "Ships' lengths",
    "spreads": "Spreads for the stress test",
    "gate": "The gate",
}


@dataclass
class Lessons:
    findings: dict[Topic, Finding] = field(default_factory=dict)
    refusals: dict[Topic, str] = field(default_factory=dict)
    handling: Handling | None = None
    gate: GatePictures | None = None
    # A terminal has no keys for these three.
    volumes: dict[str, Usual] = field(default_factory=dict)
    ships: list[Ship] = field(default_factory=list)
    spreads: dict[str, float] = field(default_factory=dict)

    titles = TITLES

    @property
    def changes(self) -> list[Change]:
        return [change for found in self.findings.values() for change in found.changes]


def learn_from(
    terminal: Terminal,
    history: History,
    log: GateTotals | None = None,
    formula: Formula | None = None,
) -> Lessons:
    """Raises InputError if nothing can be learnt. `formula` is for a quay with cranes."""
    lessons, calls = Lessons(), history.calls
    if len(calls) < FEWEST_CALLS and log is None:
        raise InputError(
            f"There is too little to learn from. It needs at least {FEWEST_CALLS} finished calls, "
            f"and the file has {len(calls)}."
        )

    @contextmanager
    def topic(name: Topic) -> Iterator[None]:
        try:
            yield
        except TooLittle as reason:
            lessons.refusals[name] = str(reason)

    found = lessons.findings
    with topic("handling"):
        found["handling"], lessons.handling = learn_handling(terminal, calls, formula)
    with topic("windows"):
        found["windows"] = learn_windows(terminal, calls)
    with topic("volumes"):
        found["volumes"], lessons.volumes = learn_volumes(calls)
    with topic("lengths"):
        found["lengths"], lessons.ships = learn_lengths(terminal, history.schedule.calls)
    so_far = changed(terminal, lessons.changes)
    with topic("spreads"):
        mooring_h = so_far.rules.mooring_h
        found["spreads"], lessons.spreads = learn_spreads(calls, lessons.handling, mooring_h)
    if log:
        with topic("gate"):
            found["gate"], lessons.gate = learn_gate(so_far, calls, log)
    if not found:
        reasons = (f"{TITLES[name]}: {why}" for name, why in lessons.refusals.items())
        raise InputError("There is too little to learn from.", *reasons)
    return lessons
