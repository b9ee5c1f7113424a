"""One log format for the server and its workers, on standard error."""

import logging
import re

from app.core.settings import Settings

FORMAT = "%(asctime)s %(levelname)-7s {role}[%(process)d] %(message)s"
REPEAT_S = 60

_LINK_TOKEN = re.compile(r"(?<=/public/)[\w%~-]+")


class WithoutLinks(logging.Formatter):
    """Whoever reads the log must not learn the trucking firms' link from it."""

    def format(self, record: logging.LogRecord) -> str:
        return _LINK_TOKEN.sub("***", super().format(record))


class OnceAMinute(logging.Filter):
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
    handler = logging.StreamHandler()
    handler.setFormatter(WithoutLinks(FORMAT.format(role=role), "%Y-%m-%d %H:%M:%S"))
    logging.basicConfig(handlers=[handler], level=max(level, logging.WARNING))
    logging.getLogger("app").setLevel(level)
    for poller in ("huey.consumer.Worker", "huey.consumer.Scheduler"):
        logging.getLogger(poller).addFilter(OnceAMinute())
    if level == logging.DEBUG:
        logging.getLogger("uvicorn.access").setLevel(logging.INFO)
