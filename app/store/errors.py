"""Requests that the stored data cannot satisfy."""


class NotFound(LookupError):
    """No such terminal, week, call, run or plan. Answered with 404."""


class Conflict(Exception):
    """The thing exists, but is not in the state that the request assumes. Answered with 409."""
