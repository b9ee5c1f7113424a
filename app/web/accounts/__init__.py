"""Signing in, one's own account, and the admin's list. app.access.rules says who may see each."""

from fastapi import APIRouter

from app.web.accounts import everyone, own, sign_in

router = APIRouter()
for part in (sign_in, own, everyone):
    router.include_router(part.router)
