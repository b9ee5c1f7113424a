"""The searches that make up a trade-off, and their shares of a budget."""

from typing import NamedTuple

TRADEOFF_SECONDS = 20.0


class Step(NamedTuple):
    worth: float
    """What all the truck waiting weighs against all the vessel hours, in the best plan for ships.

    Being a ratio, it suits a jammed gate and an idle one alike.
    """
    share: float
    """Of the study's budget."""
    at_own_rates: bool = False
    """The terminal's own costs or weight replace `worth`, if it has any."""


STEPS = (
    Step(0, 0.22),
    Step(0.01, 0.09),
    Step(0.03, 0.09),
    Step(0.08, 0.09),
    Step(0.2, 0.09),
    Step(0.5, 0.09),
    Step(1.5, 0.09),
    Step(5, 0.09),
    Step(0.12, 0.09, at_own_rates=True),
    # Any step may have found berths that suit the ships better than the first one did.
    Step(0, 0.06),
)
