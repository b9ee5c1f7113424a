"""The study commands."""

from collections.abc import Callable

COMMANDS: list[Callable[..., None]] = []
