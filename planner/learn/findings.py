"""What was learnt about one topic, and the changes that it makes to the terminal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeVar

from planner.intake.terminal_values import KeyPath, with_values
from planner.model.terminal import Terminal

Topic = Literal["handling", "windows", "volumes", "lengths", "spreads", "gate"]
Thing = TypeVar("Thing")

FEWEST_CALLS = 20
SEEN_SHARE = 0.7


class TooLittle(Exception):
    """Why a topic cannot be learnt from these files."""


class Change(NamedTuple):
    table: Literal["rules", "gate", "berths"]
    name: str
    before: Any
    after: Any
    berth: str = ""

    @property
    def path(self) -> KeyPath:
        return tuple(filter(None, (self.table, self.berth, self.name)))

    @property
    def key(self) -> str:
        """`rules.mooring_h`, or `berths.T1.teu_per_h`."""
        return ".".join(self.path)

    @property
    def texts(self) -> tuple[str, str]:
        spell = _clock_hours if self.name.endswith("_hours") else _spelled
        return spell(self.before), spell(self.after)


@dataclass
class Finding:
    """`changes` also lists a figure that the data confirms as it is."""

    changes: list[Change] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    is_better: bool = True
    """False if the present figures did at least as well on the unseen calls."""


def split_key(key: str) -> tuple[str, str, str]:
    """The table, the berth and the name in a `Change.key`. A berth's name may have dots."""
    table, _, rest = key.partition(".")
    berth, _, name = rest.rpartition(".")
    return table, berth, name


def figure_at(terminal: Terminal, key: str) -> Any:
    """None if its berth is gone."""
    table, berth, name = split_key(key)
    berths = {one.name: one for one in terminal.berths}
    return getattr(berths.get(berth) if berth else getattr(terminal, table), name, None)


def rule_changes(terminal: Terminal, **figures: Any) -> list[Change]:
    rules = terminal.rules
    return [Change("rules", name, getattr(rules, name), new) for name, new in figures.items()]


def changed(terminal: Terminal, changes: Iterable[Change]) -> Terminal:
    return with_values(terminal, {change.path: change.after for change in changes})


def seen_and_unseen(in_order: Sequence[Thing]) -> tuple[Sequence[Thing], Sequence[Thing]]:
    """A fit is judged on the later calls, as it will be used on later ones."""
    cut = int(SEEN_SHARE * len(in_order))
    return in_order[:cut], in_order[cut:]


def require_calls(count: int, what: str) -> None:
    if count < FEWEST_CALLS:
        raise TooLittle(f"It needs {FEWEST_CALLS} calls with {what}. The file has {count}.")


def _clock_hours(hours: tuple[int, ...] | None) -> str:
    return ", ".join(f"{hour:02}:00" for hour in hours) if hours else "any hour"


def _spelled(value: Any) -> str:
    if isinstance(value, tuple):
        return f"{len(value)} weights" if len(value) >= 24 else ", ".join(map(_spelled, value))
    return "none" if value is None else f"{value:,g}"
