"""The pages for updating, replanning, editing by hand and publishing."""

from fastapi import APIRouter

from app.web.publishing import drafts, link, review, revisions, update

router = APIRouter()
for pages in (update, drafts, review, revisions, link):
    router.include_router(pages.router)
