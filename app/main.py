"""The web application: pages, API and static files."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from importlib.metadata import version
from typing import Any, cast

from fastapi import FastAPI
from starlette.datastructures import State
from starlette.types import ASGIApp
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware

from app.accounts.guard import Guard
from app.accounts.pages import everyone, own, sign_in
from app.charts import plotly_script
from app.core.guards.body_limit import BodyLimit
from app.core.guards.headers import SafeHeaders
from app.core.jobs.supervisor import own_workers
from app.core.jobs.sweeper import sweeping
from app.core.paths import STATIC
from app.core.services import Services
from app.core.web import health
from app.core.web.dependencies import ConnectionTurns
from app.core.web.refusals import handle_errors
from app.core.web.static_files import TypedStaticFiles
from app.learning import pages as learning
from app.overview import comparison, current_plan, week, week_list
from app.publishing import api as publishing_api
from app.publishing import berth_plans as published_berths
from app.publishing import planning_api, review_api
from app.publishing import quotas as published_quotas
from app.publishing.pages import (
    berth_sheets,
    doubts,
    drafts,
    early_ships,
    link,
    public,
    review,
    revisions,
)
from app.runs import announcement_api, berth_plans
from app.runs import api as runs_api
from app.runs import quotas as run_quotas
from app.runs.pages import announcement, berth_sheet, breaches
from app.runs.pages import quotas as quota_page
from app.runs.pages import watching as run_page
from app.ships import api as ships_api
from app.ships.pages import asking as ship_lengths
from app.ships.pages import listing as ship_list
from app.studies import api as studies_api
from app.studies.pages import filters as study_filters
from app.studies.pages import plans as study_plans
from app.studies.pages import starting as study_forms
from app.studies.pages import watching as study_page
from app.terminals import api as terminals_api
from app.terminals.pages import editing as terminal_pages
from app.terminals.pages import tides
from app.weeks import api as weeks_api
from app.weeks import upload_api
from app.weeks.pages import calls, newer_file, upload

API = (
    health,
    terminals_api,
    ships_api,
    upload_api,
    weeks_api,
    planning_api,
    runs_api,
    announcement_api,
    publishing_api,
    review_api,
    *(berth_plans, published_berths),
    studies_api,
    *(run_quotas, published_quotas),
)
PAGES = (
    *(week_list, week, comparison, current_plan),
    *(study_forms, study_page, study_plans),
    *(drafts, review, doubts, early_ships, revisions, link),
    *(run_page, announcement),
    *(berth_sheet, berth_sheets),
    *(calls, upload, newer_file),
    *(ship_lengths, ship_list),
    *(terminal_pages, tides),
    learning,
    quota_page,
    *(sign_in, own, everyone),
    plotly_script,
)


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
    for module in (breaches, study_filters):
        module.register()
    # Routes are tried in turn, and most requests are the trucking firms'.
    app.include_router(public.router, include_in_schema=False)
    for module in API:
        app.include_router(module.router)
    for module in PAGES:
        app.include_router(module.router, include_in_schema=False)
    app.mount("/static", TypedStaticFiles(directory=STATIC), name="static")
    return app


def attach(app: FastAPI, services: Services) -> None:
    """Point the app at an installation, and let it forget any other."""
    app.state = State({"services": services, "turns": ConnectionTurns()})
    app.middleware_stack = None


@asynccontextmanager
async def _with_background(app: FastAPI) -> AsyncIterator[None]:
    services: Services = app.state.services
    with closing(services), sweeping(services), own_workers(services.settings):
        yield
