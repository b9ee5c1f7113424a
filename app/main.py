"""The web application: pages, API and static files."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from importlib.metadata import version
from typing import Any, cast

from fastapi import APIRouter, FastAPI
from fastapi.staticfiles import StaticFiles
from starlette.datastructures import State
from starlette.types import ASGIApp
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware

from app.access.guard import Guard
from app.access.headers import SafeHeaders
from app.api import announcements as api_announcements
from app.api import health as api_health
from app.api import publishing as api_publishing
from app.api import runs as api_runs
from app.api import schedules as api_schedules
from app.api import studies as api_studies
from app.api import terminals as api_terminals
from app.api import weeks as api_weeks
from app.body_limit import BodyLimit
from app.dependencies import Turns
from app.jobs.supervisor import own_workers
from app.jobs.sweeper import sweeping
from app.paths import STATIC
from app.refusals import handle_errors
from app.services import Services
from app.web import accounts, calls, public, publishing, runs, studies, terminals, upload, weeks
from app.web import announcement as announcement_page
from app.web import comparison as comparison_page

API = [
    api_health.router,
    api_terminals.router,
    api_schedules.router,
    api_weeks.router,
    api_runs.router,
    api_announcements.router,
    api_publishing.router,
    api_studies.router,
]

PAGES: list[APIRouter] = [
    weeks.router,
    calls.router,
    runs.router,
    terminals.router,
    upload.router,
    comparison_page.router,
    announcement_page.router,
    publishing.router,
    studies.router,
    accounts.router,
]


class _Application(FastAPI):
    def build_middleware_stack(self) -> ASGIApp:
        """These wrap all the rest, so that even the page for a crash has the headers."""
        proxies = self.state.services.settings.trusted_proxies
        inner: Any = SafeHeaders(super().build_middleware_stack())
        return cast(ASGIApp, ProxyHeadersMiddleware(inner, proxies))


def create_app(services: Services, *, background: bool = False) -> FastAPI:
    """With `background`, the app also keeps its own workers and looks for lost jobs."""
    app = _Application(
        title="Quaygate",
        version=version("quaygate"),
        summary="Berths, export yard zones and truck windows, planned together.",
        # FastAPI's documentation pages load their scripts from the internet.
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
        lifespan=_with_background if background else None,
    )
    attach(app, services)
    # A request passes these from the last to the first.
    app.add_middleware(BodyLimit)
    app.add_middleware(Guard, lambda: app.state.services)
    handle_errors(app)
    # Routes are tried in turn, and most requests are the trucking firms'.
    app.include_router(public.router, include_in_schema=False)
    for router in API:
        app.include_router(router)
    for router in PAGES:
        app.include_router(router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC), name="static")
    return app


def attach(app: FastAPI, services: Services) -> None:
    """Point the app at an installation, and let it forget any other."""
    app.state = State({"services": services, "turns": Turns()})
    app.middleware_stack = None


@asynccontextmanager
async def _with_background(app: FastAPI) -> AsyncIterator[None]:
    services: Services = app.state.services
    with closing(services), sweeping(services), own_workers(services.settings):
        yield
