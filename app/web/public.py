"""The trucking firms' link. Everything under /public/ is open to whoever holds its token."""

from fastapi import APIRouter

router = APIRouter()
