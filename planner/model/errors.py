"""Bad input, in words that its author can act on."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from pydantic import ValidationError


class InputError(ValueError):
    """Input that cannot be used. `messages` holds every fault found, one sentence each."""

    def __init__(self, *messages: str) -> None:
        super().__init__("\n".join(messages))
        self.messages = messages


@contextmanager
def about(subject: object) -> Iterator[None]:
    """Each fault that the block finds begins with this, such as a file's name."""
    try:
        yield
    except InputError as error:
        raise InputError(*(f"{subject}: {message}" for message in error.messages)) from None


def field_path(location: Sequence[int | str]) -> str:
    """`("berths", 1, "name")` as `berths[2].name`: people count from one."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location)
    return "".join(parts).removeprefix(".")


def describe(error: ValidationError) -> list[str]:
    """One message for each fault that pydantic found, naming the field and the value."""
    messages = []
    for fault in error.errors():
        text = fault["msg"].removeprefix("Value error, ")
        if fault["type"] == "extra_forbidden":
            text = "unknown key"
        elif fault["type"] == "missing":
            text = "is required"
        elif fault["type"] != "value_error" and isinstance(fault["input"], str | int | float):
            text += f", not {fault['input']!r:.60}"
        path = field_path(fault["loc"])
        messages.append(f"{path}: {text}" if path else text)
    return messages
