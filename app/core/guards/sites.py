"""Which site a request was sent to, and which it came from."""

import re
import socket
from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers

from app.core.settings import Settings, listed

_HOST = re.compile(r"(?:([a-z0-9_.-]+?)\.?|\[([0-9a-f:.]+)\])(?::\d{1,5})?")


def as_address(name: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(name)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def is_loopback(name: str) -> bool:
    address = as_address(name)
    return address.is_loopback if address else name.lower() == "localhost"


def outside_names(settings: Settings) -> list[str]:
    """The addresses and names in the settings by which another machine could reach the server."""
    public = urlsplit(settings.public_url or "").hostname or "localhost"
    names = (settings.host, public, *listed(settings.allowed_hosts))
    return [name.lower() for name in names if not is_loopback(name)]


class Site:
    def __init__(self, settings: Settings) -> None:
        self._public_url = settings.public_url
        self._names = set(outside_names(settings))
        self.shared = bool(self._names)
        """Other machines are meant to reach it."""
        if not is_loopback(settings.host):
            self._names.add(socket.gethostname().lower())

    def is_called(self, host_header: str) -> bool:
        """A stranger can point their own name at our address, and so pass for the same origin."""
        parts = _HOST.fullmatch(host_header.lower())
        if not parts:
            return False
        name = parts[1] or parts[2]
        return is_loopback(name) or name in self._names or (self.shared and bool(as_address(name)))

    def is_over_tls(self, host_header: str) -> bool:
        return self._public_url == f"https://{host_header.lower()}"

    def is_cross_site(self, headers: Headers) -> bool:
        """A browser always sends one of these headers with a change, and no page can forge them.

        Programs send neither, and they hold no cookie that another site could make them use.
        """
        if fetch_site := headers.get("sec-fetch-site"):
            return fetch_site not in ("same-origin", "none")
        origin = headers.get("origin")
        host = headers.get("host", "").lower()
        ours = (self._public_url, f"https://{host}", f"http://{host}")
        return origin is not None and origin.lower() not in ours
