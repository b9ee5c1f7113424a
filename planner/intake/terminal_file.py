"""The terminal file: TOML, in the shape of `Terminal`."""

import tomllib

import tomli_w
from pydantic import ValidationError

from planner.model.errors import InputError, describe
from planner.model.terminal import Terminal


def read_terminal(data: bytes, name: str) -> Terminal:
    try:
        return Terminal.model_validate(tomllib.loads(data.decode("utf-8-sig")))
    except ValidationError as error:
        raise InputError(*(f"{name}: {fault}" for fault in describe(error))) from None
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def write_terminal(terminal: Terminal) -> str:
    return tomli_w.dumps(terminal.model_dump(exclude_none=True))
