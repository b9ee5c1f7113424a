"""Which berths and zones an edit has renamed, and any stored document under the new names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import Any, TypeVar

from pydantic import BaseModel

from app.core.formats.announcement import InZones
from planner import InputError, Terminal
from planner.model import Berth, Section, Zone

Document = TypeVar("Document")

# The fields, of any model, that hold a name, a list of names or a table by name.
BERTH_FIELDS = ("berth", "allowed_berths", "hours", "distance_m", "opposite_m")
ZONE_FIELDS = ("zone", "yard_teu")


@dataclass(frozen=True)
class FormerNames:
    """By present name, what the planner says that a place was called. Empty: it is new."""

    berths: Mapping[str, str] = field(default_factory=dict)
    zones: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Renames:
    """By old name, the new one."""

    berths: Mapping[str, str]
    zones: Mapping[str, str]

    def __bool__(self) -> bool:
        return bool(self.berths or self.zones)

    def applied(self, document: Document) -> Document:
        """A model, or a tuple or dict of models, with every mention of a place renamed."""
        value: Any = document
        if isinstance(value, BaseModel):
            fields = {name: self._field(value, name, inner) for name, inner in value}
            value = value.model_copy(update=fields)
        elif isinstance(value, tuple):
            value = tuple(map(self.applied, value))
        elif isinstance(value, dict):
            value = {key: self.applied(inner) for key, inner in value.items()}
        renamed: Document = value
        return renamed

    def fit(self, terminal: Terminal) -> bool:
        """No two places of this copy of the terminal, perhaps an old one, would share a name."""
        after = self.applied(terminal)
        return all(len(set(names(after))) == len(set(names(terminal))) for names in (places, zones))

    def _field(self, owner: BaseModel, name: str, value: Any) -> Any:
        if name in BERTH_FIELDS or (name == "name" and isinstance(owner, Berth | Section)):
            return _renamed(value, self.berths)
        # Elsewhere `zones` holds models, which are renamed by their own fields.
        is_listed = name == "zones" and isinstance(owner, InZones)
        if name in ZONE_FIELDS or is_listed or (name == "name" and isinstance(owner, Zone)):
            return _renamed(value, self.zones)
        return self.applied(value)


def places(terminal: Terminal) -> list[str]:
    return terminal.place_names


def zones(terminal: Terminal) -> list[str]:
    return [zone.name for zone in terminal.zones]


def find_renames(old: Terminal, new: Terminal, former: FormerNames) -> Renames:
    return Renames(
        berths=_find(places(old), places(new), former.berths),
        zones=_find(zones(old), zones(new), former.zones),
    )


def stated_renames(old: Terminal, new: Terminal, renames: Renames) -> FormerNames:
    """Raises InputError if a rename does not lead from a place of `old` to one of `new`."""
    kinds = (("berth", places, renames.berths), ("zone", zones, renames.zones))
    faults = [
        f"rename_{kind}: the {which} terminal has no {kind} {name}"
        for kind, names_in, given in kinds
        for was, becomes in given.items()
        for which, terminal, name in (("stored", old, was), ("new", new, becomes))
        if name not in names_in(terminal)
    ] + [
        f"rename_{kind}: two {kind}s cannot get the same name"
        for kind, _, given in kinds
        if len(set(given.values())) < len(given)
    ]
    if faults:
        raise InputError(*faults)
    return FormerNames(*({name: was for was, name in given.items()} for _, _, given in kinds))


def _find(old: Sequence[str], new: Sequence[str], former: Mapping[str, str]) -> dict[str, str]:
    """What the planner has not said is told from the lists: a new name where an old one stood."""
    renames = {was: name for name, was in former.items() if was in old and name in new}
    before = [name for name in old if name not in renames]
    after = [name for name in new if name not in renames.values()]
    for _, begins, ends, first, last in SequenceMatcher(None, before, after, False).get_opcodes():
        gone = [name for name in before[begins:ends] if name not in after]
        come = [name for name in after[first:last] if name not in before and former.get(name) != ""]
        if len(gone) == len(come):
            renames.update(zip(gone, come, strict=True))
    return {was: name for was, name in renames.items() if was != name}


def _renamed(value: Any, names: Mapping[str, str]) -> Any:
    if isinstance(value, dict):
        return {names.get(name, name): inner for name, inner in value.items()}
    if isinstance(value, tuple):
        return tuple(names.get(name, name) for name in value)
    return names.get(value, value)
