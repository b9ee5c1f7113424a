"""What a command says beside its result, which is all on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError

from planner import InputError
from planner.model import describe


def say(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr, flush=True)


@contextmanager
def faults_as_flags() -> Iterator[None]:
    """For a block that makes a model from options. Each fault names its field's flag."""
    try:
        yield
    except ValidationError as error:
        faults = (message.partition(":") for message in describe(error))
        raise InputError(*(f"{flag(name)}:{text}" for name, _, text in faults)) from None


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"
