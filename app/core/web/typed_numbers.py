"""Numbers as people type them: 1,600 for an amount, and 04:00 for an hour.

A point always marks decimals, and a comma always groups thousands. So 1,5 is no number.
"""

import re
from collections.abc import Sequence
from copy import deepcopy
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

Model = TypeVar("Model", bound=BaseModel)
Place = Sequence[int | str]

# A spreadsheet's no-break spaces, and the wide digits and marks of an Asian keyboard.
_PLAIN = str.maketrans("\u00a0\u2009\u202f０１２３４５６７８９，．：", "   0123456789,.:")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([, '’])\d{3}(?:\1\d{3})*(?:\.\d+)?", re.A)
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::00)?", re.A)
# A name that ends in _h is a time, unless it is a rate such as teu_per_h.
_IN_HOURS = re.compile(r"from|to|(\w+_)?hours|(?!\w*per_)\w+_h")


def read_typed(model: type[Model], typed: dict[str, Any]) -> Model:
    """`model_validate` for a form's text. Only what the model takes for a number is respelt."""
    try:
        return model.model_validate(typed)
    except ValidationError as error:
        faults = [one for one in error.errors() if one["type"] in ("int_parsing", "float_parsing")]
        if not faults:
            raise
    respelt = deepcopy(typed)
    for fault in faults:
        *path, last = fault["loc"]
        holder: Any = respelt
        for step in path:
            holder = holder[step]
        holder[last] = plain_number(fault["input"], in_hours=is_in_hours(fault["loc"]))
    return model.model_validate(respelt)


def plain_number(text: str, *, in_hours: bool = False) -> str:
    """`1,600` as `1600`, and in hours `1:30` as `1.5`. Other text is left for its refusal."""
    text = _plain(text).strip()
    if grouped := _GROUPED.fullmatch(text):
        return text.replace(grouped[1], "")
    if in_hours and (clock := _CLOCK.fullmatch(text)):
        return str(int(clock[1]) + int(clock[2]) / 60)
    return text


def is_in_hours(place: Place) -> bool:
    """Whether the field at this place in a model is an hour of the day, or a number of hours."""
    return place[:1] == ("hours",) or any(_IN_HOURS.fullmatch(str(name)) for name in place[-1:])


def plain_list(text: str, usual: float) -> str:
    """A list with no comma inside a number.

    `16,500` may be one number or two. It is read in the way that lies nearer to `usual`.
    """

    def off(number: str) -> float:
        return max(float(number) / usual, usual / float(number)) if usual else 0

    def respelt(found: re.Match[str]) -> str:
        whole, parts = found[0].replace(",", ""), found[0].split(",")
        is_one = any(part[0] == "0" for part in parts) or off(whole) <= max(map(off, parts))
        return whole if is_one else ", ".join(parts)

    return re.sub(r"(?<!\S)[1-9]\d{0,2},\d{3}(?=,?(?:\s|$))", respelt, _plain(text), flags=re.A)


def _plain(text: str) -> str:
    return text.translate(_PLAIN)
