"""One log format for the server and its workers, on standard error."""

import logging

from app.settings import Settings

FORMAT = "%(asctime)s %(levelname)-7s {role}[%(process)d] %(message)s"
REPEAT_S = 60


class Seldom(logging.Filter):
    """Passes a repeated message once a minute, or an outage would flood the log."""

    def __init__(self) -> None:
        super().__init__()
        self._passed_at: dict[object, float] = {}

    def filter(self, record: logging.LogRecord) -> bool:
        if record.created - self._passed_at.get(record.msg, 0) < REPEAT_S:
            return False
        self._passed_at[record.msg] = record.created
        return True


def start_logging(settings: Settings, role: str) -> None:
    """Libraries are heard from warnings up. At debug level every request is logged too."""
    level = logging.getLevelNamesMapping()[settings.log_level.upper()]
    logging.basicConfig(
        format=FORMAT.format(role=role),
        datefmt="%Y-%m-%d %H:%M:%S",
        level=max(level, logging.WARNING),
    )
    logging.getLogger("app").setLevel(level)
    for poller in ("huey.consumer.Worker", "huey.consumer.Scheduler"):
        logging.getLogger(poller).addFilter(Seldom())
    if level == logging.DEBUG:
        logging.getLogger("uvicorn.access").setLevel(logging.INFO)
