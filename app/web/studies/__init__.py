"""The pages for studies."""

from fastapi import APIRouter

from app.web.studies import helpers, plans, starting, watching

helpers.register()

router = APIRouter()
for pages in (starting, watching, plans):
    router.include_router(pages.router)
