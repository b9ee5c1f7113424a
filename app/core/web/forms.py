"""Between what is typed in a form and the models: values as text, and faults by field."""

from collections.abc import Mapping
from datetime import datetime
from hashlib import sha256
from typing import Annotated, Any

from fastapi import Depends, Request
from pydantic import ValidationError
from pydantic_core import ErrorDetails
from starlette.datastructures import FormData, UploadFile

from app.core.web.typed_numbers import is_in_hours
from planner.intake import MAX_UPLOAD_BYTES
from planner.model import MAX_BERTHS, MAX_ZONES, Terminal

# The largest terminal's distance table, and as much again for the rest of its form.
MAX_FIELDS = 2 * MAX_BERTHS * MAX_ZONES

_WORDING = {
    "missing": "Fill this in.",
    "too_short": "Choose at least one.",
    "too_long": "There can be at most {max_length:,}.",
    "string_too_long": "Use at most {max_length} characters.",
    "float_parsing": "Enter a number such as 1,250 or 12.5. Use a point for decimals.",
    "finite_number": "Enter a number such as 1250 or 12.5.",
    "int_parsing": "Enter a whole number.",
    "greater_than": "Must be more than {gt:,.10g}.",
    "greater_than_equal": "Must be at least {ge:,.10g}.",
    "less_than_equal": "Must be at most {le:,.10g}.",
    "datetime_from_date_parsing": "Enter a date and time such as 2027-01-04 08:00.",
    "date_from_datetime_parsing": "Enter a date such as 2027-01-04.",
}


class FormError(Exception):
    """What is wrong with a form, by field name. Faults of the whole are under ""."""

    def __init__(self, errors: Mapping[str, str]) -> None:
        super().__init__(errors)
        self.errors = dict(errors)


async def _read_form(request: Request) -> FormData:
    return await request.form(max_files=0, max_fields=MAX_FIELDS)


SentForm = Annotated[FormData, Depends(_read_form)]


async def _read_form_with_file(request: Request) -> FormData:
    return await request.form(max_files=1, max_fields=MAX_FIELDS, max_part_size=MAX_UPLOAD_BYTES)


SentFiles = Annotated[FormData, Depends(_read_form_with_file)]


def sent_file(form: FormData) -> bytes:
    """Empty if none was chosen."""
    file = form.get("file")
    return content_of(file) if isinstance(file, UploadFile) else b""


def content_of(file: UploadFile) -> bytes:
    """One byte over the limit is enough for a reader to refuse it."""
    return file.file.read(MAX_UPLOAD_BYTES + 1)


def typed_text(form: FormData, name: str) -> str:
    return str(form.get(name, "")).strip()


def seen_version(form: FormData) -> int:
    """The version that the form was opened on. Without one, it matches none."""
    try:
        return int(typed_text(form, "version"))
    except ValueError:
        return 0


def filled(values: Mapping[str, Any]) -> dict[str, Any]:
    """Without the fields left empty, so that the model gives its default or asks for them."""
    return {name: value for name, value in values.items() if value != ""}


def as_text(value: Any, terminal: Terminal) -> str:
    """A model's value as a form shows it. Reading the text back gives the same value."""
    if isinstance(value, datetime):
        return _clock_text(terminal.local(value), terminal)
    return spelt(value)


def spelt(value: Any) -> str:
    """As `as_text`, for anything but a time."""
    if isinstance(value, tuple):
        return ", ".join(map(spelt, value))
    if value is None:
        return ""
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _clock_text(moment: datetime, terminal: Terminal) -> str:
    # When the clocks go back, only its offset tells the second 02:30 from the first.
    on_the_clock = moment.replace(tzinfo=None)
    shown = on_the_clock if terminal.local(on_the_clock) == moment else moment
    return shown.isoformat(timespec="seconds" if moment.second else "minutes")


def explain(fault: ErrorDetails) -> str:
    """A sentence to stand beside the field, which it therefore need not name."""
    if fault["input"] == "":
        return _WORDING["missing"]
    if fault["type"] == "int_parsing" and is_in_hours(fault["loc"]):
        return "Enter a whole hour, such as 4 or 04:00."
    if wording := _WORDING.get(fault["type"]):
        return wording.format(**fault.get("ctx", {}))
    text = fault["msg"].removeprefix("Value error, ")
    return f"{text[:1].upper()}{text[1:]}."


def field_name(fault: ErrorDetails) -> str:
    return ".".join(map(str, fault["loc"]))


def errors_by_field(error: ValidationError) -> dict[str, str]:
    return {field_name(fault): explain(fault) for fault in error.errors()}


def fingerprint_of(shown: object) -> str:
    """A form sends it back, to tell whether what its page showed is still so."""
    return sha256(repr(shown).encode()).hexdigest()[:16]
