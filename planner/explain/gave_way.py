"""Saying which stand-ins gave way."""

from collections.abc import Iterator, Sequence

from planner.explain.wording import listing
from planner.model.gave_way import GaveWay
from planner.model.problem import Problem


def what_gave_way(problem: Problem) -> Iterator[str]:
    """A warning for the yard and the gate, and one for the quay."""
    # A week that has been published since has replaced its stand-ins.
    standing = {(one.vessel, one.stand_in.eta) for one in problem.bookings if one.stand_in}
    gave_way = [one for one in problem.gave_way if (one.vessel, one.eta) in standing]
    shorter = [one for one in gave_way if one.window_h]
    unloaded = [one for one in gave_way if "load" in one.without]
    if shorter or unloaded:
        sentences = [
            "Stand-ins are guesses at the calls of the weeks before and after.",
            "No plan was found that fits beside all of them.",
        ]
        if not any(one.stand_in and one.window for one in problem.bookings):
            sentences.append("So this plan allows for the exports of no stand-in.")
        elif unloaded:
            sentences.append(f"This plan leaves out the exports of {_named(problem, unloaded)}.")
        if shorter:
            sentences.append(f"It counts on a shorter window for {_named(problem, shorter)}.")
        yield " ".join([*sentences, "The weeks before and after may be short of room."])
    if unberthed := [one for one in gave_way if "berth" in one.without]:
        yield (
            f"No plan was found that leaves room at the quay for {_named(problem, unberthed)}. "
            f"Check that {'she has' if len(unberthed) == 1 else 'they have'} sailed in time."
        )


def _named(problem: Problem, stand_ins: Sequence[GaveWay]) -> str:
    etas = [problem.terminal.local(one.eta) for one in stand_ins]
    names = [
        f"{one.vessel} (due {eta.day} {eta:%b})" for one, eta in zip(stand_ins, etas, strict=True)
    ]
    return f"the stand-in{'s' * (len(names) > 1)} {listing(names)}"
