"""Ships' lengths, and the length to assume for a ship that nobody knows."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median, median_high

from pydantic import ValidationError

from planner.intake.ships import Ship, imo_number, lasting_key
from planner.learn.findings import FEWEST_CALLS, Finding, TooLittle, rule_changes
from planner.model.call import Call
from planner.model.terminal import Terminal


def learn_lengths(terminal: Terminal, calls: Sequence[Call]) -> tuple[Finding, list[Ship]]:
    by_ship: dict[str, list[Call]] = defaultdict(list)
    for call in calls:
        if call.loa_m and (key := imo_number(call.imo) or lasting_key(call.vessel)):
            by_ship[key].append(call)
    ships, impossible = [], 0
    for hers in by_ship.values():
        loa_m = median_high(call.loa_m or 0 for call in hers)
        try:
            ships.append(Ship(name=hers[-1].vessel, imo=imo_number(hers[-1].imo), loa_m=loa_m))
        except ValidationError:
            impossible += 1
    if not ships:
        raise TooLittle("The file gives no ship's length.")
    found = Finding(notes=[f"Ships with a length: {len(ships):,}."])
    if impossible:
        found.notes.append(f"Lengths that no ship can have are left out: {impossible:,}.")
    lengths = [call.loa_m for call in calls if call.loa_m]
    # A default that is there may have gone into the fit of the cranes, so it stays.
    if terminal.quays and not terminal.rules.default_loa_m and len(lengths) >= FEWEST_CALLS:
        found.changes += rule_changes(terminal, default_loa_m=median(lengths))
    return found, ships
