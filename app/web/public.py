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
from fastapi.responses import HTMLResponse

from app.announce.bulletin import PublishedWindow
from app.announce.formats import FORMATS, Extension, NoticeExtension, file_name
from app.announce.text import clock_time
from app.publishing.current import Current, current_windows
from app.store.columns import now
from app.store.database import Database
from app.store.links import Edition, edition_behind
from app.web.templating import environment

router = APIRouter(prefix="/public/{token}")

# Windows open and close on the terminal's whole hours, and some zones are offset by quarters.
TICK_S = 900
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
def public_page(request: Request) -> Response:
    if (view := _view(request)) is None:
        return _no_such_link()
    if search := request.query_params.get("q", "").strip()[:LONGEST_SEARCH]:
        return _answer(request, _page(view, search))
    return _answer(request, _cached(view, ""))


@router.api_route("/{name}", methods=["GET", "HEAD"])
def public_file(request: Request) -> Response:
    name = request.path_params["name"]
    if name not in FILES or (view := _view(request)) is None:
        return _no_such_link()
    return _answer(request, _cached(view, name))


def _view(request: Request) -> View | None:
    """The link is looked up every time, so that a revoked one stops at once in every process."""
    database, token = request.app.state.services.database, request.path_params["token"]
    with database.engine.connect() as connection:
        edition = edition_behind(connection, token)
    moment = datetime.fromtimestamp(now().timestamp() // TICK_S * TICK_S, UTC)
    return edition and View(database, token, edition, moment)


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
    disposition = {"Content-Disposition": f'attachment; filename="{file_name(listed, extension)}"'}
    return _rendered(FORMATS[extension].write(listed), FORMATS[extension].media_type, disposition)


@lru_cache(maxsize=16)
def _current(view: View) -> Current:
    with view.database.session() as db:
        return current_windows(db, view.edition.terminal_id, view.moment)


def _page(view: View, search: str) -> Rendered:
    bulletin, notice = _current(view)
    words = search.casefold().split()

    def matches(window: PublishedWindow) -> bool:
        names = f"{window.vessel} {window.voyage} {window.service}".casefold()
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
