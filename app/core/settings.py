"""An installation's settings: the environment variables of docs/server/settings.md."""

import os
import re
from ipaddress import ip_network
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

_ORIGIN = re.compile(r"((https?)://(?:[a-z0-9_.-]+|\[[0-9a-f:]+\])(?::\d{1,5})?)/?")

LogLevel = Annotated[Literal["debug", "info", "warning", "error"], BeforeValidator(str.lower)]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True)

    data_dir: Path = Path("quaygate-data")
    database_url: str | None = Field(default=None, repr=False)
    queue_url: str | None = Field(default=None, repr=False)
    queue_name: str = Field(default="quaygate", pattern=r"^[A-Za-z0-9_]{1,40}$")
    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    public_url: str | None = None
    allowed_hosts: str = Field(default="", pattern=r"^[A-Za-z0-9_., -]*$")
    trusted_proxies: str = "127.0.0.1,::1"
    session_hours: float = Field(default=12, gt=0, le=24 * 366)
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

    @field_validator("public_url")
    @classmethod
    def _bare_origin(cls, url: str | None) -> str | None:
        """Spelt as a browser spells an Origin header, which it is compared with."""
        if url is None:
            return None
        parts = _ORIGIN.fullmatch(url.lower())
        if not parts:
            raise ValueError("must be like https://plan.example.com, with no path")
        return parts[1].removesuffix(":443" if parts[2] == "https" else ":80")

    @field_validator("trusted_proxies")
    @classmethod
    def _networks(cls, text: str) -> str:
        try:
            return ",".join(str(ip_network(part, strict=False)) for part in listed(text))
        except ValueError:
            raise ValueError("must be addresses or networks, like 10.0.0.5,172.16.0.0/12") from None

    @property
    def database(self) -> str:
        return self.database_url or sqlite_url(self.data_dir / "quaygate.db")

    @property
    def queue(self) -> str:
        """Workers of a Postgres installation share no disk, so its queue is in Postgres too."""
        if self.queue_url:
            return self.queue_url
        if scheme(self.database) in POSTGRES:
            return self.database
        return sqlite_url(self.data_dir / "queue.db")

    def environment(self) -> dict[str, str]:
        """The environment that gives a child process these same settings."""
        values = self.model_dump(exclude_none=True)
        return {**os.environ, **{variable(key): str(value) for key, value in values.items()}}


def listed(text: str) -> list[str]:
    """The items of a setting such as `a.example, b.example`."""
    return text.replace(",", " ").split()


def scheme(url: str) -> str:
    return url.partition("://")[0]


def sqlite_url(file: Path) -> str:
    return URL.create("sqlite", database=str(file)).render_as_string()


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
