"""The web application: pages, API and static files."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from importlib.metadata import version

from fastapi import APIRouter, FastAPI
from fastapi.staticfiles import StaticFiles

from app.api import announcements as api_announcements
from app.api import health as api_health
from app.api import publishing as api_publishing
from app.api import runs as api_runs
from app.api import schedules as api_schedules
from app.api import studies as api_studies
from app.api import terminals as api_terminals
from app.api import weeks as api_weeks
from app.body_limit import BodyLimit
from app.jobs.supervisor import own_workers
from app.jobs.sweeper import sweeping
from app.paths import STATIC
from app.refusals import handle_errors
from app.services import Services
from app.web import announcement as announcement_page
from app.web import calls, public, publishing, runs, studies, terminals, upload, weeks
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
    public.router,
    studies.router,
]


def create_app(services: Services, *, background: bool = False) -> FastAPI:
    """With `background`, the app also keeps its own workers and looks for lost jobs."""
    app = FastAPI(
        title="Quaygate",
        version=version("quaygate"),
        summary="Berths, export yard zones and truck windows, planned together.",
        # FastAPI's documentation pages load their scripts from the internet.
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
        lifespan=_with_background if background else None,
    )
    app.state.services = services
    app.add_middleware(BodyLimit)
    handle_errors(app)
    for router in API:
        app.include_router(router)
    for router in PAGES:
        app.include_router(router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC), name="static")
    return app


@asynccontextmanager
async def _with_background(app: FastAPI) -> AsyncIterator[None]:
    services: Services = app.state.services
    with closing(services), sweeping(services), own_workers(services.settings):
        yield
