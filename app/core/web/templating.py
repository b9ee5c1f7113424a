"""Rendering pages, and the filters that spell numbers and times alike on all of them."""

import re
from collections.abc import Mapping
from datetime import UTC, date, datetime
from functools import cache
from hashlib import sha256
from typing import Any

from fastapi import Request
from fastapi.responses import HTMLResponse, RedirectResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from app.core.paths import STATIC, TEMPLATES

NOTHING = "–"


def number(value: float | None, decimals: int = 0) -> str:
    """`12,345.6`."""
    return NOTHING if value is None else f"{value:z,.{decimals}f}"


def minutes(value: float) -> str:
    """`2.5`, `45`: a wait, which is never known to the second."""
    return number(value, 1 if value < 9.95 else 0)


def count(value: int, noun: str, plural: str = "") -> str:
    """`1 berth`, `3 berths`."""
    return f"{value:,} {noun if value == 1 else plural or noun + 's'}"


def day(moment: date | None) -> str:
    """`Mon 4 Jan 2027`."""
    return NOTHING if moment is None else f"{moment:%a} {moment.day} {moment:%b %Y}"


def when(moment: datetime | None) -> str:
    """`Mon 4 Jan 08:00`, on the clock that `moment` carries."""
    return NOTHING if moment is None else f"{moment:%a} {moment.day} {moment:%b %H:%M}"


def period(first: date, last: date) -> str:
    """`4–10 Jan 2027`: month and year are said once where the two days share them."""
    end = f"{last.day} {last:%b %Y}"
    if first.year != last.year:
        return f"{first.day} {first:%b %Y} – {end}"
    if first.month != last.month:
        return f"{first.day} {first:%b} – {end}"
    return end if first.day == last.day else f"{first.day}–{end}"


def ago(moment: datetime) -> str:
    """`5 minutes ago`, which needs no time zone. A moment without an offset is in UTC."""
    seconds = (datetime.now(UTC) - moment.replace(tzinfo=moment.tzinfo or UTC)).total_seconds()
    for noun, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= length:
            return f"{count(int(seconds // length), noun)} ago"
    return "just now"


def fits_time_picker(text: str) -> bool:
    return not text or re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d", text) is not None


@cache
def static(name: str) -> str:
    """A static file's address. It changes with the file, so no browser keeps an old copy."""
    return f"/static/{name}?v={sha256((STATIC / name).read_bytes()).hexdigest()[:10]}"


environment = Environment(
    loader=FileSystemLoader(TEMPLATES),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
environment.filters.update(number=number, minutes=minutes, count=count, day=day, when=when, ago=ago)
environment.tests.update(fits_time_picker=fits_time_picker)
environment.globals.update(static=static, period=period)


def render(
    request: Request,
    template: str,
    context: Mapping[str, Any] | None = None,
    /,
    *,
    status_code: int = 200,
    **values: Any,
) -> HTMLResponse:
    """A page. Its values may come as a mapping, as keywords, or both."""
    page = environment.get_template(template).render(context or {}, request=request, **values)
    return HTMLResponse(page, status_code)


def site_url(request: Request) -> str:
    """`https://plan.example.com`: the start of a link that is handed to someone else."""
    public_url: str | None = request.app.state.services.settings.public_url
    return public_url or str(request.base_url).rstrip("/")


def redirect(address: str) -> RedirectResponse:
    """Where to go after a change, so that reloading the page does not repeat it."""
    return RedirectResponse(address, status_code=303)
