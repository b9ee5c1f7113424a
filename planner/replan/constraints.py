"""The constraints on a dated plan: its calls, and all that it must take as given."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime

from planner.model.call import Call, call_keys
from planner.model.fields import Frozen, PlanMoment, rare
from planner.model.gave_way import GaveWay
from planner.model.pins import NO_PIN, Booking, Pin
from planner.model.plan import Decision, Pinned
from planner.model.problem import Problem, in_eta_order, in_period
from planner.model.stays import Stays
from planner.model.terminal import Terminal
from planner.replan.surround import Surround

Held = Mapping[str, tuple[Pinned, ...]]
"""By call key, the decisions that the planner has pinned. Their values are those of a plan."""


class Constraints(Frozen):
    start: PlanMoment
    days: int | None = None
    keys: tuple[str, ...]
    """The calls to plan. One that was announced stays, though it has moved out of the period."""
    bookings: tuple[Booking, ...] = ()
    pins: dict[str, Pin] = {}  # noqa: RUF012
    """What was promised, and what is past."""
    berthed: tuple[str, ...] = ()
    by_hand: dict[str, Pin] = {}  # noqa: RUF012
    """The planner's own pins, which outrank a promise."""
    earlier: dict[str, Decision] = {}  # noqa: RUF012
    """The plan to start from."""
    stays: Stays = rare("model")
    surround: Surround | None = rare(None)
    """It asks for stand-ins, which `with_stand_ins` adds to the bookings."""
    gave_way: tuple[GaveWay, ...] = rare(())

    def problem(self, terminal: Terminal, calls: Sequence[Call]) -> Problem:
        calls = in_eta_order(terminal, calls)
        keyed, wanted = list(zip(call_keys(calls), calls, strict=True)), set(self.keys)
        overlaid = {
            key: outranked(self.pins.get(key, NO_PIN), pin) for key, pin in self.by_hand.items()
        }
        return Problem(
            terminal=terminal,
            calls=tuple(call for key, call in keyed if key in wanted),
            keys=tuple(key for key, _ in keyed if key in wanted),
            horizon="dated",
            start=terminal.local(self.start),
            days=self.days,
            left_out=tuple(call for key, call in keyed if key not in wanted),
            pins=self.pins | overlaid,
            bookings=self.bookings,
            stays=self.stays,
            surround=self.surround is not None,
            gave_way=self.gave_way if self.surround else (),
        )

    def with_stand_ins_of(self, problem: Problem) -> "Constraints":
        return self.model_copy(update={"bookings": problem.bookings, "gave_way": problem.gave_way})

    def without_promises(self) -> "Constraints":
        """For a free plan: any window may move at no price, but the past stays as it was."""

        def freed(pin: Pin) -> Pin:
            if not pin.promise:
                return pin
            opens = pin.promise.window[0]
            return Pin(
                not_before=pin.not_before,
                opens_from=pin.opens_from and min(pin.opens_from, opens),
                promise=pin.promise.model_copy(update={"price": 0}),
            )

        pins = {key: pin if key in self.berthed else freed(pin) for key, pin in self.pins.items()}
        return self.model_copy(update={"pins": pins})


def keys_in_period(
    terminal: Terminal,
    calls: Sequence[Call],
    start: datetime,
    days: int | None,
    also: Collection[str] = (),
) -> tuple[str, ...]:
    keys = keys_of(terminal, calls)
    return tuple(
        key
        for key, call in zip(keys, calls, strict=True)
        if key in also or in_period(terminal, call.eta, start, days)
    )


def keys_of(terminal: Terminal, calls: Sequence[Call]) -> list[str]:
    """The key that a plan gives each of `calls`, in their own order."""
    return call_keys([call.model_copy(update={"eta": terminal.local(call.eta)}) for call in calls])


def outranked(given: Pin, by_hand: Pin) -> Pin:
    """A time that was pinned cannot bring a call back into the past."""
    update = {name: value for name, value in by_hand if value is not None}
    if not by_hand.zone:
        del update["zones"]
    if by_hand.not_before is None:
        update["from_file"] = given.from_file
    elif given.from_file:
        return given.model_copy(update=update)
    if given.not_before and by_hand.not_before and given.not_before > by_hand.not_before:
        update |= {"not_before": given.not_before, "on_time": False}
    return given.model_copy(update=update)
