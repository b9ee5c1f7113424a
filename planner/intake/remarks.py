"""Sentences about a file, each with its place and the option that would settle it."""

import shlex
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal, NamedTuple

# How a message names an option: --day-first, day_first, or not at all.
Spelling = Literal["flag", "field"] | None


class Cure(NamedTuple):
    """An option with its value, ready to apply. A switch has no value."""

    option: str
    value: str = ""
    label: str = ""  # For a button.
    is_example: bool = (
        False  # One of several answers, of which only the planner knows the right one.
    )

    def spelled(self, spelling: Spelling) -> str:
        if spelling == "field":
            return f"{self.option}={self.value}" if self.value else self.option
        value = "".join(char if char.isprintable() else " " for char in self.value)
        return f"--{self.option.replace('_', '-')} {value and shlex.quote(value)}".strip()


def map_cure(name: str, column: str) -> Cure:
    return Cure("map", f"{name}={column}", f"Read {name} from {column}")


@dataclass
class Remark:
    """`ways` are the options that would change or settle the matter, by name or with a value."""

    text: str
    rows: list[int] = field(default_factory=list)
    column: str = ""
    ways: tuple[str | Cure, ...] = ()

    @property
    def options(self) -> tuple[str, ...]:
        return tuple(way if isinstance(way, str) else way.option for way in self.ways)

    @property
    def cures(self) -> tuple[Cure, ...]:
        return tuple(way for way in self.ways if isinstance(way, Cure))

    @property
    def place(self) -> str:
        rows = f"row{'s' * (len(self.rows) > 1)} {spans(self.rows)}" if self.rows else ""
        return ", ".join(filter(None, (rows, self.column and f"column {self.column}")))

    def advice(self, spelling: Spelling) -> str:
        if not (self.ways and spelling):
            return ""
        ways = (Cure(way) if isinstance(way, str) else way for way in self.ways)
        lead = "such as " if len(self.cures) == 1 and self.cures[0].is_example else ""
        return f" ({lead}{' or '.join(way.spelled(spelling) for way in ways)})"


class Remarks:
    """Remarks in the order of their rows. The same one about many rows is made once."""

    def __init__(self) -> None:
        self._made: dict[tuple[str, str], Remark] = {}

    def add(self, text: str, *ways: str | Cure, row: int | None = None, column: str = "") -> None:
        remark = self._made.get((text, column))
        if remark is None:
            remark = self._made[text, column] = Remark(text, column=column, ways=ways)
        if row and row not in remark.rows[-1:]:
            remark.rows.append(row)

    def __bool__(self) -> bool:
        return bool(self._made)

    def all(self) -> list[Remark]:
        return sorted(self._made.values(), key=lambda remark: min(remark.rows, default=-1))

    def rows(self) -> set[int]:
        return {row for remark in self._made.values() for row in remark.rows}


def spans(rows: Iterable[int]) -> str:
    """`[2, 3, 4, 9]` as `2-4, 9`."""
    parts: list[str] = []
    for _, pairs in groupby(enumerate(sorted(set(rows))), key=lambda pair: pair[1] - pair[0]):
        run = [row for _, row in pairs]
        parts += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else map(str, run)
    return ", ".join(parts)


def shown(text: str, length: int = 60) -> str:
    """A file's own text, short and on one line, for a message."""
    text = "".join(char if char.isprintable() else " " for char in text[: length + 1].strip())
    return f"{text[:length]}…" if len(text) > length else text


def quoted(text: str, length: int = 60) -> str:
    return f'"{shown(text, length)}"'


def listing(names: Iterable[str], most: int = 30) -> str:
    every = list(names)
    some = ", ".join(map(shown, every[:most]))
    return f"{some} and {len(every) - most} more" if len(every) > most else some
