"""Answers that are dear to make, kept in this process's memory."""

import threading
from collections import OrderedDict
from collections.abc import Hashable


class KeptAnswers:
    """Bounded by size and not by count: one plan's answer may be a hundred times another's."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes, self._bytes = most_bytes, 0
        self._bodies: OrderedDict[Hashable, bytes] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> bytes | None:
        with self._lock:
            if key in self._bodies:
                self._bodies.move_to_end(key)
            return self._bodies.get(key)

    def keep(self, key: Hashable, body: bytes) -> None:
        """Those that were asked for longest ago make room."""
        with self._lock:
            if key in self._bodies or len(body) > self._most_bytes:
                return
            self._bodies[key] = body
            self._bytes += len(body)
            while self._bytes > self._most_bytes:
                self._bytes -= len(self._bodies.popitem(last=False)[1])
