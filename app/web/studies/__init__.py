"""The pages for studies."""

from fastapi import APIRouter

router = APIRouter()
