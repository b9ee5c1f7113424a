"""The terminal file: TOML, in the shape of `Terminal`."""

import re
import tomllib
from difflib import get_close_matches
from typing import Any

import tomli_w
from pydantic import ValidationError

from planner.intake.code_fence import refuse_a_code_fence
from planner.intake.encoding import Decoded, decode
from planner.intake.limits import check_size
from planner.intake.remarks import quoted
from planner.model.berth import Berth, Period, Section
from planner.model.errors import InputError, about, describe
from planner.model.terminal import Costs, Gate, Rules, Shift, Terminal, Zone
from planner.model.tide import Tide, Water

KEYS = {
    "": Terminal,
    "rules": Rules,
    "gate": Gate,
    "shifts": Shift,
    "closed": Period,
    "unavailable": Period,
    "sections": Section,
    "tide": Tide,
    "heights": Water,
    "berths": Berth,
    "zones": Zone,
    "costs": Costs,
}
QUOTED_OR_ODD_SPACE = re.compile(r"""("(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')|[\xa0\u3000]""")
TIME_ZONE = re.compile(rb"""^[ \t]*timezone[ \t]*=[ \t]*["']([\w/]+)""", re.M)
TYPING_SLIPS = (
    (r"[“”„‘’]", "Use straight quotes."),
    (r"=\s*\d+,\d", "Write numbers as 1250 or 1.5, with no comma."),
    (r"=\s*[^\W\d]", "Put text in double quotes."),
)


def read_terminal(data: bytes, name: str) -> Terminal:
    with about(name):
        check_size(data)
        return _validate(_parse(_decoded(data).text))


def write_terminal(terminal: Terminal) -> str:
    return tomli_w.dumps(terminal.model_dump(exclude_none=True))


def guessed_page(data: bytes) -> str:
    """The code page that a terminal's file is read in, if nothing in it names one."""
    return _decoded(data).guess


def _decoded(data: bytes) -> Decoded:
    """A few names cannot tell Chinese from Korean, but the file's own time zone can."""
    stated = TIME_ZONE.search(data)
    return decode(data, timezone=stated[1].decode() if stated else "")


def _parse(text: str) -> dict[str, Any]:
    text = re.sub(r"\r+\n?", "\n", text)
    # Text copied from a web page has no-break spaces, which TOML allows only inside quotes.
    text = QUOTED_OR_ODD_SPACE.sub(lambda match: match[1] or " ", text)
    if not text.strip():
        raise InputError("The file is empty.")
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        refuse_a_code_fence(text)
        message = f"This is not valid TOML: {error}."
        if place := re.search(r"at line (\d+)", message):
            line = text.split("\n")[int(place[1]) - 1]
            slips = (advice for slip, advice in TYPING_SLIPS if re.search(slip, line))
            message += f" The line reads {quoted(line)}. {next(slips, '')}"
        raise InputError(message.strip()) from None


def _validate(document: dict[str, Any]) -> Terminal:
    try:
        return Terminal.model_validate(document)
    except ValidationError as error:
        raise InputError(
            *(
                message + (_nearest_key(fault["loc"]) if fault["type"] == "extra_forbidden" else "")
                for message, fault in zip(describe(error), error.errors(), strict=True)
                # A list whose every entry is faulty is also reported as empty, which it is not.
                if not (fault["type"] == "too_short" and fault["input"])
            )
        ) from None


def _nearest_key(location: tuple[int | str, ...]) -> str:
    *_, table, key = ("", *(part for part in location if isinstance(part, str)))
    fields = KEYS[table].model_fields if table in KEYS else {}  # type: ignore[attr-defined]
    near = get_close_matches(key.lower(), [each.alias or name for name, each in fields.items()], 1)
    return f" (did you mean {near[0]}?)" if near else ""
