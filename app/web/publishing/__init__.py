"""The pages for publishing."""

from fastapi import APIRouter

router = APIRouter()
