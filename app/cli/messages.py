"""What a command says beside its result, which is all on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from planner import InputError


def say(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr, flush=True)


@contextmanager
def about(path: Path) -> Iterator[None]:
    """Each fault that the block finds begins with the file's name."""
    try:
        yield
    except InputError as error:
        raise InputError(*(f"{path}: {message}" for message in error.messages)) from None
