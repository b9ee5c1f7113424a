"""Requests that the stored data cannot satisfy."""


class NotFound(LookupError):
    """No such terminal, week, call, run or plan. Answered with 404."""


class Conflict(Exception):
    """The thing exists, but is not in the state that the request assumes. Answered with 409."""


class TooMany(Exception):
    """A limit that time will lift, such as a full queue. Answered with 429."""

    def __init__(self, message: str, retry_after_s: int = 10) -> None:
        super().__init__(message)
        self.retry_after_s = retry_after_s
