"""A terminal with other values for some of its keys."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from planner.model.errors import InputError, describe
from planner.model.terminal import Terminal

KeyPath = tuple[str, ...]
"""As in the file, with a name for one of a list: `("berths", "North", "cranes")`."""


def with_values(terminal: Terminal, values: Mapping[KeyPath, object]) -> Terminal:
    document = terminal.model_dump()
    for (*steps, key), value in values.items():
        holder: Any = document
        for step in steps:
            holder = (holder if isinstance(holder, dict) else {o["name"]: o for o in holder})[step]
        holder[key] = value
    try:
        return Terminal.model_validate(document)
    except ValidationError as error:
        raise InputError("The fitted figures make no valid terminal.", *describe(error)) from None
