"""The API for studies."""

from fastapi import APIRouter

router = APIRouter()
