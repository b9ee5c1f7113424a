"""One log format for the server and its workers, on standard error."""

import logging

from app.settings import Settings

FORMAT = "%(asctime)s %(levelname)-7s {role}[%(process)d] %(message)s"


def start_logging(settings: Settings, role: str) -> None:
    """Libraries are heard from warnings up. At debug level every request is logged too."""
    level = logging.getLevelNamesMapping()[settings.log_level.upper()]
    logging.basicConfig(
        format=FORMAT.format(role=role),
        datefmt="%Y-%m-%d %H:%M:%S",
        level=max(level, logging.WARNING),
    )
    logging.getLogger("app").setLevel(level)
    # Huey's consumer warns of every orderly stop.
    logging.getLogger("huey").setLevel(logging.ERROR)
    if level == logging.DEBUG:
        logging.getLogger("uvicorn.access").setLevel(logging.INFO)
