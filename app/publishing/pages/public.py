"""All that trucking firms see, behind a terminal's link and with no sign-in.

Everything here is made from a Bulletin, which holds no draft and no internal figure.
"""

import threading
from collections.abc import Mapping
from datetime import UTC, datetime
from functools import lru_cache, partial
from hashlib import sha256
from typing import NamedTuple, get_args

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import HTMLResponse

from app.announce.formats import FORMATS, Extension, NoticeExtension, file_name
from app.announce.text import clock_time
from app.core.database import Database
from app.core.formats.bulletin import PublishedWindow
from app.core.tables.columns import now
from app.core.web.downloads import attachment
from app.core.web.templating import environment
from app.publishing.current_windows import CurrentWindows, current_windows
from app.publishing.queries.links import Edition, edition_behind
from planner.model import tidy_name

router = APIRouter(prefix="/public/{token}")

# Windows open and close on the terminal's whole hours, and some zones are offset by quarters.
TICK_S = 900
FRESH_S = 1
LONGEST_SEARCH = 200
FILES: dict[str, Extension] = {f"windows.{kind}": kind for kind in get_args(Extension)}
FILES |= {f"changes.{kind}": kind for kind in get_args(NoticeExtension)}

_rendering = threading.Lock()


class View(NamedTuple):
    """All that an answer depends on, and so its key in the cache."""

    database: Database
    token: str
    edition: Edition
    moment: datetime


class Rendered(NamedTuple):
    body: bytes
    media_type: str
    headers: Mapping[str, str]


@router.api_route("", methods=["GET", "HEAD"])
async def public_page(request: Request) -> Response:
    search = request.query_params.get("q", "").strip()[:LONGEST_SEARCH]
    return await _serve(request, "", search)


@router.api_route("/{name}", methods=["GET", "HEAD"])
async def public_file(request: Request) -> Response:
    name = request.path_params["name"]
    return await _serve(request, name) if name in FILES else _no_such_link()


async def _serve(request: Request, name: str, search: str = "") -> Response:
    """Most requests are answered from memory, with no thread and no query."""
    database, token = request.app.state.services.database, request.path_params["token"]
    fresh = _fresh_answers(database.last_change, now().timestamp() // FRESH_S)
    if (token, name, search) not in fresh:
        async with request.app.state.turns.truckers:
            rendered = fresh.get((token, name, search)) or await run_in_threadpool(
                _look_up, database, token, name, search
            )
        if rendered is None:
            return _no_such_link()
        fresh[token, name, search] = rendered
    return _answer(request, fresh[token, name, search])


@lru_cache(maxsize=1)
def _fresh_answers(_last_change: object, _period: float) -> dict[tuple[str, str, str], Rendered]:
    """Empty again after any change in this process, and soon enough for one made in another."""
    return {}


def _look_up(database: Database, token: str, name: str, search: str) -> Rendered | None:
    with database.engine.connect() as connection:
        edition = edition_behind(connection, token)
    if edition is None:
        return None
    moment = datetime.fromtimestamp(now().timestamp() // TICK_S * TICK_S, UTC)
    view = View(database, token, edition, moment)
    return _page(view, search) if search else _cached(view, name)


def _cached(view: View, name: str) -> Rendered:
    # After a publication every firm asks at once, and one rendering serves them all.
    with _rendering:
        return _render(view, name)


@lru_cache(maxsize=64)
def _render(view: View, name: str) -> Rendered:
    if not name:
        return _page(view, "")
    current, extension = _current(view), FILES[name]
    listed = current.notice if name.startswith("changes") else current.bulletin
    disposition = attachment(file_name(listed, extension))
    return _rendered(FORMATS[extension].write(listed), FORMATS[extension].media_type, disposition)


@lru_cache(maxsize=16)
def _current(view: View) -> CurrentWindows:
    with view.database.session() as db:
        edition = view.edition
        return current_windows(db, edition.terminal_id, view.moment, show_eta=edition.show_eta)


def _page(view: View, search: str) -> Rendered:
    bulletin, notice = _current(view)
    words = tidy_name(search).casefold().split()

    def matches(window: PublishedWindow) -> bool:
        names = tidy_name(f"{window.vessel} {window.voyage} {window.service}").casefold()
        return all(word in names for word in words)

    page = environment.get_template("publishing/public.html").render(
        bulletin=bulletin,
        changed={window.uid for window in notice.windows},
        found={window.uid for window in bulletin.windows if matches(window)},
        search=search,
        now=view.moment,
        address=f"/public/{view.token}",
        clock=partial(clock_time, timezone=bulletin.timezone),
    )
    return _rendered(page.encode(), "text/html", {})


def _rendered(body: bytes, media_type: str, headers: Mapping[str, str]) -> Rendered:
    caching = {"ETag": f'"{sha256(body).hexdigest()[:32]}"', "Cache-Control": "private, no-cache"}
    return Rendered(body, media_type, {**headers, **caching})


def _answer(request: Request, rendered: Rendered) -> Response:
    if rendered.headers["ETag"] in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=rendered.headers)
    return Response(rendered.body, headers=rendered.headers, media_type=rendered.media_type)


def _no_such_link() -> Response:
    return HTMLResponse(environment.get_template("publishing/public_gone.html").render(), 404)
