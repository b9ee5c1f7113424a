"""Figures and times as they stand in a message."""

from collections.abc import Sequence
from datetime import datetime

from planner.model.problem import Problem


def when(problem: Problem, hour: float) -> str:
    moment = problem.moment(hour)
    return f"{moment:%a} {moment.day} {moment:%b %H:%M}"


def figure(value: float) -> str:
    """Whole above 100, and never a "0" for something that is there."""
    digits = 0 if value >= 100 else 1 if value >= 0.1 else 3
    text = f"{value:,.{digits}f}"
    return text.rstrip("0").rstrip(".") if digits else text


def duration(hours: float) -> str:
    return f"{figure(hours)} h" if hours >= 1 else f"{max(1, round(hours * 60))} min"


def listing(names: Sequence[str], most: int = 6) -> str:
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def hours_from(begins: datetime, ends: datetime) -> float:
    return (ends - begins).total_seconds() / 3600
