"""A load that lies in several zones."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Any, Protocol

from pydantic import Field

from planner.model.fields import Frozen, Name, Teu
from planner.model.limits import MAX_PARTS

# Parts may miss their load by this much.
SAME_TEU = 0.01


class Part(Frozen):
    zone: Name
    teu: Annotated[Teu, Field(gt=0)]


Parts = Annotated[tuple[Part, ...], Field(max_length=MAX_PARTS)]


class InTheYard(Protocol):
    """`zone` alone means the whole load. Beside `zones`, it is the largest part."""

    @property
    def zone(self) -> str | None: ...
    @property
    def zones(self) -> tuple[Part, ...]: ...


def shares_of(load: InTheYard) -> dict[str, float]:
    """By zone, adding up to 1. So the parts scale with a load that changes."""
    if not load.zones:
        return {load.zone: 1.0} if load.zone else {}
    whole = sum(part.teu for part in load.zones)
    return {part.zone: part.teu / whole for part in load.zones}


def same_zones(one: InTheYard, other: InTheYard) -> bool:
    ours, theirs = shares_of(one), shares_of(other)
    return ours.keys() == theirs.keys() and all(abs(ours[z] - theirs[z]) < 1e-5 for z in ours)


def zones_of(load: InTheYard) -> dict[str, Any]:
    """The two fields, to give to another model."""
    return {"zone": load.zone, "zones": load.zones}


def parts_fault(parts: Sequence[Part], zone: str | None, load_teu: float | None) -> str | None:
    """The words follow a call's name. With no `load_teu`, the parts may add up to anything."""
    names, total = [part.zone for part in parts], sum(part.teu for part in parts)
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        return f"its zones list {repeated[0]} twice."
    if parts and load_teu is not None and abs(total - load_teu) > SAME_TEU + 1e-9:
        return f"its zones hold {total:,.10g} TEU together, and it loads {load_teu:,.10g}."
    if parts and zone not in names:
        return f"its zone is {zone}, which is not among its zones. Give the largest part's."
    return None
