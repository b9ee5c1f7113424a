"""The upload form. The file rides along in it, so nothing is stored until the planner saves."""

import base64
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Request
from starlette.datastructures import FormData, UploadFile

from app.core.web.forms import as_text, content_of, typed_text
from app.core.web.typed_numbers import plain_number
from app.weeks.queries import Upload
from app.weeks.uploads import named_upload
from planner import InputError, Terminal
from planner.intake import (
    FIELDS,
    MAX_UPLOAD_BYTES,
    ReadOptions,
    parse_number,
    read_options,
    too_large,
)
from planner.model import MAX_TEU

# Base64 adds a third, and the choices take some room too.
MAX_FORM_BYTES = MAX_UPLOAD_BYTES * 3 // 2
MOST_SERVICES = 200
NO_COLUMN = "(none)"
ONLY = "only."
SIDES = ("discharge", "load")
SIMPLE_CHOICES = (
    "sheet",
    "encoding",
    "unit",
    "day_first",
    "year",
    "on_date",
    "start",
    "days",
    "skip_bad_rows",
)


async def _read_form(request: Request) -> FormData:
    if int(request.headers.get("content-length", 0)) > MAX_FORM_BYTES:
        raise too_large()
    return await request.form(max_files=1, max_part_size=MAX_FORM_BYTES)


UploadForm = Annotated[FormData, Depends(_read_form)]


def sent_upload(form: FormData) -> Upload:
    file = form.get("file")
    if isinstance(file, UploadFile) and file.filename:
        return named_upload(file.filename, content_of(file))
    if typed_text(form, "pasted"):
        # Not trimmed: a tab at the start is an empty first cell.
        return Upload("Pasted rows.txt", str(form["pasted"]).encode())
    if content := typed_text(form, "content"):
        try:
            return named_upload(typed_text(form, "filename"), base64.b64decode(content))
        except ValueError:
            raise InputError("The file was damaged on its way. Choose it again.") from None
    raise InputError("Choose a file, or paste some rows.")


def carried(upload: Upload) -> str:
    return base64.b64encode(upload.data).decode()


def _as_typed(option: str, value: str) -> dict[str, str]:
    """An option that the reader suggests, as this form would have sent it."""
    name, _, rest = value.partition("=")
    match option:
        case "map":
            return {f"map.{name}": rest or NO_COLUMN}
        case "where":
            return {ONLY + name: rest}
        case "day_first" | "month_first":
            return {"day_first": str(option == "day_first").lower()}
    return {option: value or "on"} if option in SIMPLE_CHOICES else {}


@dataclass
class Choices:
    """What the planner has picked, as it was typed."""

    typed: dict[str, str]
    fresh: bool  # No columns of this sheet have been shown yet.

    @classmethod
    def sent(cls, form: FormData) -> "Choices":
        typed = {
            name: str(form[name]) for name in form if name not in ("file", "pasted", "content")
        }
        typed |= _as_typed(*typed.pop("apply", "").partition("=")[::2])
        table = f"{typed.get('sheet', '')}|{typed.get('encoding', '')}"
        if fresh := typed.get("shown") != table:
            # Columns, terminals and days belong to one sheet.
            typed = {name: typed.get(name, "") for name in ("sheet", "encoding", "name")}
        return cls(typed, fresh)

    def __getitem__(self, name: str) -> str:
        return self.typed.get(name, "")

    def apply(self, option: str, value: str) -> None:
        self.typed |= _as_typed(option, value)

    def filters(self) -> dict[str, str]:
        """The values to keep, by column. The terminal has a choice of its own."""
        chosen = (name for name in self.typed if name.startswith(ONLY))
        return {name.removeprefix(ONLY): self[name] for name in chosen}

    def services(self) -> dict[str, tuple[str, ...]]:
        """The discharge and load typed for each service."""
        return {
            self[f"service.{n}"]: tuple(self[f"{side}.{n}"] for side in SIDES)
            for n in range(MOST_SERVICES)
            if self[f"service.{n}"]
        }

    def options(self) -> tuple[ReadOptions, list[str]]:
        """What can be used of the choices, and what is wrong with the rest."""
        faults: list[str] = []

        def volume(text: str, label: str) -> float | None:
            value = parse_number(text.strip(), decimals=frozenset())
            if text.strip() and (value is None or not 0 <= value <= MAX_TEU):
                faults.append(f"{label} must be a number from 0 to {MAX_TEU:,}, not {text:.40}.")
                return None
            return value

        values: dict[str, Any] = {name: self[name] for name in SIMPLE_CHOICES if self[name]}
        values |= {name: plain_number(self[name]) for name in ("year", "days") if self[name]}
        for side in SIDES:
            values[f"default_{side}"] = volume(self[f"default_{side}"], f"The default {side}")
        values["service_defaults"] = {
            service: {
                side: volume(text, f"The {side} of {service}")
                for side, text in zip(SIDES, texts, strict=True)
            }
            for service, texts in self.services().items()
            if any(texts)
        }
        values["mapping"] = {
            field: "" if column == NO_COLUMN else column
            for field in FIELDS
            if (column := self[f"map.{field}"])
        }
        terminal = {self["terminal_column"]: self["terminal"]} if self["terminal"] else {}
        values["where"] = terminal | self.filters()
        for name, value in list(values.items()):
            try:
                read_options(**{name: value})
            except InputError as error:
                faults += error.messages
                del values[name]
        return read_options(**values), faults

    def take_defaults(self, earlier: ReadOptions, terminal: Terminal) -> None:
        """Offer the volumes that were given last time, in TEU."""
        factor = terminal.rules.teu_per_box if earlier.unit == "boxes" else 1

        def text(value: float | None) -> str:
            return "" if value is None else as_text(round(value * factor, 2), terminal)

        for side in SIDES:
            self.typed[f"default_{side}"] = text(getattr(earlier, f"default_{side}"))
        for n, (service, volumes) in enumerate(earlier.service_defaults.items()):
            self.typed[f"service.{n}"] = service
            self.typed |= {f"{side}.{n}": text(getattr(volumes, side)) for side in SIDES}
