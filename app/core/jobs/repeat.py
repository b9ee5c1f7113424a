"""Chores that go on beside other work."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# A chore that is stuck on a dead connection must not hold up the block's end.
END_WAIT_S = 2

log = logging.getLogger(__name__)


@contextmanager
def repeating(chore: Callable[[], None], every_s: float, *, complaint: str) -> Iterator[None]:
    """Do `chore` in a thread for the length of the block. An error is logged, and it goes on."""
    ended = threading.Event()

    def repeat() -> None:
        while not ended.wait(every_s):
            try:
                chore()
            except Exception as error:
                log.warning("%s: %s", complaint, str(error).partition("\n")[0])

    thread = threading.Thread(target=repeat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join(END_WAIT_S)
