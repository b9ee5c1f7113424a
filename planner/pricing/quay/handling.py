"""Step 1: how long a call is worked (equation 2). The kernels compile the same three formulas."""

import math

from planner.model.berth import Berth
from planner.model.call import Call
from planner.model.parts import InTheYard, shares_of
from planner.model.stays import set_stay_h
from planner.model.terminal import Rules, Terminal, Zone
from planner.pricing.quay.limits import length_of
from planner.pricing.tables import ROUNDING, Number

# No plan can show a stay this long. The cap only keeps a search's arithmetic within bounds.
ENDLESS_H = 1e7
# A zone that is nearer counts as this near, or the ratio of two distances could be infinite.
NEAREST_M = 1e-30


def with_fewer_cranes(work_h: Number, most_power: Number, power: Number) -> Number:
    """Each power is a number of cranes, raised to `crane_exponent`."""
    return work_h * most_power / power


def metres_along(opposite_m: float, low_m: float, high_m: float) -> float:
    """From the mark that a zone lies behind, to the nearest point of the hull."""
    return max(0.0, low_m - opposite_m, opposite_m - high_m)


def handling_hours(mooring_h: float, work_h: float, ratio: float, distance_effect: float) -> float:
    """`ratio` is the distance to the call's load, over that to the berth's nearest zone."""
    return min(mooring_h + (1 + distance_effect * (ratio - 1)) * work_h, ENDLESS_H)


def most_cranes(call: Call, berth: Berth, rules: Rules) -> int:
    """0 at a berth with no pool, and for a call with no work."""
    if set_stay_h(call):
        return min(call.cranes or 0, berth.cranes or 0)
    if not berth.cranes or not (call.discharge_teu or call.load_teu or berth.name in call.hours):
        return 0
    by_length = math.floor(length_of(call, rules) / rules.crane_spacing_m + ROUNDING)
    return min(call.max_cranes or max(1, by_length), berth.cranes)


def working_hours(call: Call, berth: Berth, rules: Rules) -> float:
    """With its most cranes, from the nearest zone."""
    if stay_h := set_stay_h(call):
        return max(0.0, stay_h - rules.mooring_h)
    if berth.name in call.hours:
        return call.hours[berth.name]
    cranes = max(1, most_cranes(call, berth, rules))
    rate = berth.teu_per_h or (berth.teu_per_crane_h or 0) * math.pow(cranes, rules.crane_exponent)
    return (call.discharge_teu + call.load_teu) / rate


def nearest_metres(terminal: Terminal, berth: Berth) -> float:
    return min((zone_metres(zone, berth, None) for zone in terminal.zones), default=1.0)


def zone_metres(zone: Zone, berth: Berth, hull_m: tuple[float, float] | None) -> float:
    along = metres_along(zone.opposite_m[berth.name], *hull_m) if hull_m and berth.is_quay else 0
    return max(zone.distance_m[berth.name], NEAREST_M) + along


def handling_of(
    terminal: Terminal,
    call: Call,
    berth: Berth,
    load: InTheYard | None = None,
    position_m: float | None = None,
    cranes: int | None = None,
) -> float:
    """Step 1 outside the kernels. By default with the most cranes, from the nearest zone."""
    if stay_h := set_stay_h(call):
        return stay_h
    rules, ratio = terminal.rules, 1.0
    work_h, most = working_hours(call, berth, rules), most_cranes(call, berth, rules)
    if cranes and most:
        powers = (math.pow(count, rules.crane_exponent) for count in (most, min(cranes, most)))
        work_h = with_fewer_cranes(work_h, *powers)
    hull_m = None if position_m is None else (position_m, position_m + length_of(call, rules))
    shares, zones = shares_of(load) if load else {}, {one.name: one for one in terminal.zones}
    if call.load_teu and shares and shares.keys() <= zones.keys():
        metres = (share * zone_metres(zones[name], berth, hull_m) for name, share in shares.items())
        ratio = sum(metres) / nearest_metres(terminal, berth)
    return handling_hours(rules.mooring_h, work_h, ratio, rules.distance_effect)
