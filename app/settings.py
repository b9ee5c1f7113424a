"""An installation's settings. Each is an environment variable, listed in docs/running.md."""

import os
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from planner import InputError

PREFIX = "QUAYGATE_"
POSTGRES = ("postgresql", "postgres", "postgresql+psycopg")
REDIS = ("redis", "rediss")

LogLevel = Annotated[Literal["debug", "info", "warning", "error"], BeforeValidator(str.lower)]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True)

    data_dir: Path = Path("quaygate-data")
    database_url: str | None = Field(default=None, repr=False)
    queue_url: str | None = Field(default=None, repr=False)
    queue_name: str = Field(default="quaygate", pattern=r"^[A-Za-z0-9_]{1,40}$")
    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    workers: int = Field(default=1, ge=0, le=64)
    threads: int | None = Field(default=None, ge=1, le=256)
    log_level: LogLevel = "info"

    @field_validator("data_dir")
    @classmethod
    def _absolute(cls, folder: Path) -> Path:
        return folder.expanduser().absolute()

    @field_validator("database_url")
    @classmethod
    def _known_database(cls, url: str | None) -> str | None:
        if url and not _is_address(url, POSTGRES):
            raise ValueError("must be like postgresql://user@host:5432/name or sqlite:///file")
        return url

    @field_validator("queue_url")
    @classmethod
    def _known_queue(cls, url: str | None) -> str | None:
        if url and not _is_address(url, POSTGRES + REDIS):
            raise ValueError("must be like postgresql://host/name, redis://host or sqlite:///file")
        return url

    @property
    def database(self) -> str:
        return self.database_url or self._sqlite("quaygate.db")

    @property
    def queue(self) -> str:
        """Workers of a Postgres installation share no disk, so its queue is in Postgres too."""
        if self.queue_url:
            return self.queue_url
        if scheme(self.database) in POSTGRES:
            return self.database
        return self._sqlite("queue.db")

    def _sqlite(self, file: str) -> str:
        return URL.create("sqlite", database=str(self.data_dir / file)).render_as_string()

    def environment(self) -> dict[str, str]:
        """The environment that gives a child process these same settings."""
        values = self.model_dump(exclude_none=True)
        return {**os.environ, **{variable(key): str(value) for key, value in values.items()}}


def scheme(url: str) -> str:
    return url.partition("://")[0]


def sqlite_file(url: str) -> Path:
    return Path(make_url(url).database or "")


def _is_address(url: str, servers: tuple[str, ...]) -> bool:
    try:
        database = make_url(url).database
    except (ArgumentError, ValueError):
        return False
    # A database in memory could not be shared with a worker.
    on_disk = scheme(url) == "sqlite" and database not in (None, "", ":memory:")
    return on_disk or scheme(url) in servers


def variable(setting: str) -> str:
    return PREFIX + setting.upper()


def load_settings(**options: Any) -> Settings:
    """The environment's settings, overridden by the command-line options that were given."""
    try:
        return Settings(**{key: value for key, value in options.items() if value is not None})
    except ValidationError as error:
        # The value is left out: a URL may hold a password.
        raise InputError(
            *(
                f"{variable(str(fault['loc'][0]))}: {fault['msg'].removeprefix('Value error, ')}"
                for fault in error.errors()
            )
        ) from None
