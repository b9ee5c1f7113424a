"""The file's places, times and cranes against the terminal's berths."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from planner.current.misfit import Misfit, Offer, ships
from planner.current.stated import named_place, stated_of
from planner.explain.wording import figure, listing
from planner.model.berth import SAME_M, Berth, Section
from planner.model.call import Call
from planner.model.problem import Problem
from planner.model.stays import file_stay_h, set_stay_h
from planner.pricing.quay.handling import most_cranes
from planner.pricing.quay.limits import length_of

# Files give their times to the minute.
SAME_H = 1 / 120


class _Stay(NamedTuple):
    """As the file states it. Without both times she is never alongside with another."""

    call: Call
    section: Section | None
    hull_m: tuple[float, float] | None
    begins: float
    ends: float


def quay_misfits(problem: Problem) -> Iterator[Misfit]:
    terminal = problem.terminal
    stays: dict[str, list[_Stay]] = {berth.name: [] for berth in terminal.berths}
    for call in problem.calls:
        said, hours = stated_of(problem, call), file_stay_h(terminal, call)
        if said.berth:
            low_m, loa_m = said.position_m, length_of(call, terminal.rules)
            hull_m = None if low_m is None else (low_m, low_m + loa_m)
            times = (
                (said.etb, said.etb + hours) if hours and said.etb is not None else (math.inf,) * 2
            )
            stays[said.berth.name].append(_Stay(call, said.section, hull_m, *times))
    yield from _unknown_places(problem)
    yield from _neighbours(problem, stays)
    yield from _crane_spacing(problem, stays)
    for berth in terminal.berths:
        yield from _limits(berth, stays[berth.name])
        yield from _pool(berth, stays[berth.name])


def _unknown_places(problem: Problem) -> Iterator[Misfit]:
    strays = [c for c in problem.calls if c.berth and not named_place(problem.terminal, c)]
    if names := sorted({c.berth for c in strays if c.berth and c.position_m is None}):
        yield Misfit(
            f"The terminal has no berth or section {listing(names)}. The best place was taken for "
            f"{ships([call for call in strays if call.position_m is None])}.",
            advice="Give its berths or sections the names that the file uses.",
        )


def _limits(berth: Berth, stays: list[_Stay]) -> Iterator[Misfit]:
    def over(limit: float | None, values: list[tuple[float | None, Call]]) -> tuple[float, str]:
        found = [(v, call) for v, call in values if v and limit and v > limit + SAME_M]
        return max((value for value, _ in found), default=0), ships([call for _, call in found])

    for key, text, values in (
        ("length_m", "reaches to", [(one.hull_m and one.hull_m[1], one.call) for one in stays]),
        ("max_loa_m", "is as long as", [(one.call.loa_m, one.call) for one in stays]),
        ("max_draft_m", "draws up to", [(one.call.draft_m, one.call) for one in stays]),
    ):
        most, names = over(limit := getattr(berth, key), values)
        if most:
            fits = most if key == "max_draft_m" else math.ceil(most - SAME_M)
            yield Misfit(
                f"At {berth.name}, a hull {text} {most:,.6g} m: {names}.",
                Offer("berths", key, limit, fits, "m", berth.name),
            )
    for section in berth.sections:
        there = [
            one.call
            for one in stays
            if section in (berth.sections_under(*one.hull_m) if one.hull_m else [one.section])
        ]
        most, names = over(section.max_draft_m, [(call.draft_m, call) for call in there])
        if most and section.max_draft_m:
            yield Misfit(
                f"At section {section.name}, a hull draws up to {most:g} m: {names}.",
                Offer(
                    "sections",
                    "max_draft_m",
                    section.max_draft_m,
                    most,
                    "m",
                    section.name,
                    berth.name,
                ),
            )
    if below := [one.call for one in stays if one.hull_m and one.hull_m[0] < -SAME_M]:
        yield Misfit(
            f"At {berth.name}, a hull begins below 0 m: {ships(below)}.",
            advice="Check where the file's metre marks begin.",
        )


def _pairs(stays: list[_Stay], within_h: float) -> Iterator[tuple[_Stay, _Stay]]:
    """Those where the second berths less than so long after the first has left."""
    timed = sorted((one for one in stays if one.ends < math.inf), key=lambda one: one.begins)
    for number, first in enumerate(timed):
        for second in timed[number + 1 :]:
            if second.begins >= first.ends + within_h - SAME_H:
                break
            yield first, second


def _neighbours(problem: Problem, stays: dict[str, list[_Stay]]) -> Iterator[Misfit]:
    """Two ships that clash are either side by side, or one after the other in one place."""
    rules = problem.terminal.rules
    beside: list[tuple[float, Call]] = []
    after: list[tuple[float, Call]] = []
    for berth in problem.terminal.berths:
        at_once = []
        for first, second in _pairs(stays[berth.name], rules.changeover_h):
            gap_m, gap_h = -math.inf, second.begins - first.ends
            if berth.is_quay:
                if not (first.hull_m and second.hull_m):
                    continue
                gap_m = max(second.hull_m[0] - first.hull_m[1], first.hull_m[0] - second.hull_m[1])
            if gap_m >= rules.clearance_m - SAME_M:
                continue
            if gap_h >= -SAME_H:
                after.append((max(gap_h, 0), second.call))
            elif gap_m >= -SAME_M:
                beside.append((max(gap_m, 0), second.call))
            else:
                at_once.append(second.call)
        if at_once:
            yield Misfit(
                f"At {berth.name}, the file berths {ships(at_once)} where another ship still lies. "
                "In the current plan, each waits until that ship has left.",
                advice="Check the file's times and metres."
                if berth.is_quay
                else "If ships share these berths, join them into a quay.",
            )
    if beside:
        least = min(metres for metres, _ in beside)
        yield Misfit(
            f"The smallest gap in the file is {figure(least)} m. The setting does not fit "
            f"{ships([call for _, call in beside])}.",
            Offer("rules", "clearance_m", rules.clearance_m, math.floor(least + SAME_M), "m"),
        )
    if after:
        least = min(hours for hours, _ in after)
        yield Misfit(
            f"The shortest time in the file is {figure(least)} h. The setting does not fit "
            f"{ships([call for _, call in after])}.",
            Offer(
                "rules",
                "changeover_h",
                rules.changeover_h,
                math.floor(100 * least + 1e-6) / 100,
                "h",
            ),
        )


def _pool(berth: Berth, stays: list[_Stay]) -> Iterator[Misfit]:
    def at_work(one: _Stay) -> int:
        others = (o for o in stays if o is not one and o.begins <= one.begins < o.ends - SAME_H)
        return sum(each.call.cranes or 0 for each in (one, *others))

    most = max((at_work(one) for one in stays if one.call.cranes), default=0)
    if berth.cranes and most > berth.cranes:
        yield Misfit(
            f"At {berth.name}, the file's ships have up to {most} cranes at once.",
            Offer("berths", "cranes", berth.cranes, most, place=berth.name),
        )


def _crane_spacing(problem: Problem, stays: dict[str, list[_Stay]]) -> Iterator[Misfit]:
    rules = problem.terminal.rules
    crowded = [
        (length_of(call, rules) / call.cranes, call)
        for berth in problem.terminal.berths
        for call, *_ in stays[berth.name]
        if call.cranes
        and not (call.max_cranes or set_stay_h(call))
        and 0 < most_cranes(call, berth, rules) < min(call.cranes, berth.cranes or 0)
    ]
    if crowded:
        least = min(metres for metres, _ in crowded)
        yield Misfit(
            f"Cranes work as close as {figure(least)} m apart: {ships([c for _, c in crowded])}.",
            Offer(
                "rules", "crane_spacing_m", rules.crane_spacing_m, max(1, math.floor(least)), "m"
            ),
        )
