"""The API for publishing."""

from fastapi import APIRouter

router = APIRouter()
