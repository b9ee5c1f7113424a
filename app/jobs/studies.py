"""The jobs behind a study."""

from app.jobs.attempt import Handler

HANDLERS: dict[str, Handler] = {}
