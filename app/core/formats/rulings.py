"""The planner's word on which call is which."""

from planner.model import Frozen, Moment


class Ruling(Frozen):
    """A week's call is, or is not, the published call with this `uid`."""

    key: str
    eta: Moment
    """A key can pass to the ship's next call, and the ruling must not."""
    uid: str
    same: bool
