import time

# It only ends a test that would hang, so it is far longer than any wait on a slow machine.
PATIENCE_S = 60


def eventually(condition, seconds=PATIENCE_S):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still false after {seconds} s"
        time.sleep(0.02)
    return value
