"""What is new, moved, resized or gone between two versions of a schedule."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal

from pydantic import Field

from planner.explain.wording import hours_from
from planner.model.call import OWN_PLAN, Call
from planner.model.fields import Frozen
from planner.model.terminal import Terminal
from planner.replan.identity import pair_versions, pair_weeks, sightings

Kind = Literal["new", "moved", "resized", "edited", "gone"]
VOLUMES = ("discharge_teu", "load_teu")


class CallChange(Frozen):
    kinds: tuple[Kind, ...]
    before: Call | None = None
    after: Call | None = None
    later_h: float = Field(default=0, description="How far its ETA moved. Negative: sooner.")
    edited: tuple[str, ...] = Field(default=(), description="Other fields that differ.")

    @property
    def call(self) -> Call:
        call = self.after or self.before
        assert call is not None
        return call


def compare_calls(
    terminal: Terminal, before: Sequence[Call], after: Sequence[Call]
) -> list[CallChange]:
    """In order of ETA. Calls that are as they were are not listed."""
    pairs = pair_versions(sightings(terminal, before), sightings(terminal, after))
    still_there = set(pairs.values())
    changes = [
        _change(terminal, before[pairs[index]], call)
        if index in pairs
        else CallChange(kinds=("new",), after=call)
        for index, call in enumerate(after)
    ]
    changes += [
        CallChange(kinds=("gone",), before=call)
        for index, call in enumerate(before)
        if index not in still_there
    ]
    listed = (change for change in changes if change.kinds)
    return sorted(listed, key=lambda change: terminal.local(change.call.eta))


def moved_out(
    terminal: Terminal, before: Sequence[Call], inside: Sequence[Call], whole: Sequence[Call]
) -> list[Call]:
    """Calls that are not `inside` the period read from a newer file, and yet are not gone."""
    old = sightings(terminal, before)
    still_inside = set(pair_versions(old, sightings(terminal, inside)).values())
    missing = [call for index, call in enumerate(old) if index not in still_inside]
    taken = set(sightings(terminal, inside))
    seen = zip(whole, sightings(terminal, whole), strict=True)
    outside = [call for call, sighting in seen if sighting not in taken]
    return [outside[index] for index in sorted(pair_weeks(missing, sightings(terminal, outside)))]


def _change(terminal: Terminal, before: Call, after: Call) -> CallChange:
    def value(call: Call, name: str) -> object:
        found = getattr(call, name)
        return terminal.local(found) if isinstance(found, datetime) else found

    differing = [name for name in Call.model_fields if value(before, name) != value(after, name)]
    # An ETD is only shown, and moves with every ETA.
    unlisted = {"eta", "etd", *VOLUMES}
    if "eta" in differing:
        unlisted |= {"etb", "receiving_opens", "cut_off"}
    # A file that only says more, or less, of the terminal's own plan has changed no call.
    unlisted |= {name for name in OWN_PLAN if None in (value(before, name), value(after, name))}
    edited = tuple(name for name in differing if name not in unlisted)
    kinds: dict[Kind, object] = {
        "moved": "eta" in differing,
        "resized": set(VOLUMES) & set(differing),
        "edited": edited,
    }
    return CallChange(
        kinds=tuple(kind for kind, applies in kinds.items() if applies),
        before=before,
        after=after,
        later_h=hours_from(terminal.local(before.eta), terminal.local(after.eta)),
        edited=edited,
    )
