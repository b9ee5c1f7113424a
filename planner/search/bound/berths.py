"""The bound of the berths alone, with their capacity priced instead of enforced.

Each stretch of each berth has a price, and every call books the stay that costs it least, rent
included, as if it had the quay to itself. Those costs, less the rent of the whole quay, are at
most the vessel hours of any feasible plan, whatever the prices (Lagrangian relaxation). Stays
keep their real times and only the prices lie on a grid, so nothing is lost to rounding. The
volume algorithm of Barahona and Anbil then raises the bound by adjusting the prices.

At a quay a call rents her metres, as if hulls could be cut up to fill any gap. Where there is a
pool, a second bound rents out cranes instead, and the higher of the two holds.
"""

import math

import numpy as np

from planner.pricing.jit.compiled import entry, inlined_kernel, kernel
from planner.pricing.tables import NONE, ROUNDING, Floats, Tables
from planner.search.bound.for_rent import Quay, for_rent
from planner.search.budget import Budget
from planner.search.ranking import Candidate

# Between these, a round for each evaluation of the bound's budget.
FEWEST_ROUNDS, MOST_ROUNDS = 100, 1500
# Without a clock to go by, stop after about this many stays have been looked at.
WORK_LIMIT = 4e8


def lower_bound(tables: Tables, known: Candidate, budget: Budget) -> float:
    """`known` is a good plan for the berths alone. It sizes the steps and the priced time."""
    last_departure = float(known.choices["planned_departure"].max())
    pools = bool(tables.most_cranes.any())
    by_metres = for_rent(tables, last_departure, by_cranes=False)
    bound = _raised(by_metres, known.score.vessel_hours, budget.part(0.5) if pools else budget)
    if pools and bound < known.score.vessel_hours - 1e-7:
        by_cranes = for_rent(tables, last_departure, by_cranes=True)
        bound = max(bound, _raised(by_cranes, known.score.vessel_hours, budget))
    return bound


def _raised(quay: Quay, known_hours: float, budget: Budget) -> float:
    kinds = len(quay.berths)
    prices, usage = np.zeros((kinds, quay.period)), np.zeros((kinds, quay.period))
    # Rent is summed from the origin, far enough for any stay that is worth looking at.
    laps = 3 + math.ceil(quay.release.max() / quay.period) if quay.repeating else 2
    rents = np.zeros((kinds, quay.period * laps + 3))
    grain = quay.grain_h

    def rounded(hours: float) -> float:
        return math.ceil(hours / grain - 1e-6) * grain if grain else hours

    best, work = book_stays(quay, prices, rents, usage)
    excess, boldness, failures = usage - quay.berths[:, None], 0.3, 0
    for _ in range(int(min(max(budget.evaluations, FEWEST_ROUNDS), MOST_ROUNDS))):
        if rounded(best) >= known_hours - 1e-7 or budget.progress >= 1 or work > WORK_LIMIT:
            break
        direction = np.where((prices > 0) | (excess > 0), excess, 0)
        step = boldness * (known_hours - best) / max(float(np.square(direction).sum()), 1e-9)
        trial = np.maximum(prices + step * direction, 0)
        value, looked_at = book_stays(quay, trial, rents, usage)
        work += looked_at + 4 * trial.size
        excess += 0.05 * (usage - quay.berths[:, None] - excess)
        if value > best:
            best, prices, failures, boldness = value, trial, 0, min(2.0, 1.1 * boldness)
        elif (failures := failures + 1) % 10 == 0:
            boldness *= 0.66
    return rounded(best)


@entry
def book_stays(quay: Quay, prices: Floats, rents: Floats, usage: Floats) -> tuple[float, int]:
    """The bound at these prices, and the stays looked at. `usage` is what the calls booked."""
    bound, looked_at = 0.0, 0
    for kind in range(len(prices)):
        rent, at = rents[kind], 0
        for stretch in range(len(rent) - 1):
            priced = quay.repeating or stretch < quay.period
            rent[stretch + 1] = rent[stretch] + (prices[kind, at] if priced else 0.0)
            usage[kind, at] = 0.0
            at = at + 1 if at + 1 < quay.period else 0
        bound -= quay.berths[kind] * rent[quay.period]

    for call in range(len(quay.eta)):
        least, start, taken = math.inf, 0.0, NONE
        for way in range(len(quay.kinds)):
            kind, stay, size = quay.kinds[way], quay.stay[call, way], quay.size[call, way]
            rented = min(stay + quay.changeover[kind], quay.period)
            for gap in range(quay.gap_counts[kind] if stay < math.inf else 0):
                first = max(quay.release[call], quay.gaps[kind, gap, 0])
                last = min(quay.deadline[call], quay.gaps[kind, gap, 1]) - stay
                alone = quay.weight[call] * (first + stay - quay.eta[call])
                if first <= last + 1e3 * ROUNDING and alone < least:
                    # Beyond a whole period no start is cheaper, and none of a stay is rented.
                    last = min(last, first + quay.period if quay.repeating else quay.period)
                    starts = (first, max(first, last))
                    extra, moment, count = _cheapest_start(
                        rents[kind],
                        starts,
                        rented,
                        quay.weight[call] / size,
                        (least - alone) / size,
                    )
                    looked_at += count
                    if alone + extra * size < least:
                        least, start, taken = alone + extra * size, moment, way
        if taken != NONE:  # Otherwise no plan is feasible, and any bound is true.
            bound += least
            kind = quay.kinds[taken]
            ends = start + min(quay.stay[call, taken] + quay.changeover[kind], quay.period)
            ends = ends if quay.repeating else min(ends, quay.period)
            _use(usage[kind], start, ends, quay.size[call, taken])
    return bound, looked_at


@inlined_kernel
def _rent_until(rent: Floats, moment: float) -> float:
    moment = min(moment, len(rent) - 2.0)
    whole = int(moment)
    return float(rent[whole] + (moment - whole) * (rent[whole + 1] - rent[whole]))


@kernel
def _cheapest_start(
    rent: Floats, starts: tuple[float, float], stay: float, weight: float, limit: float
) -> tuple[float, float, int]:
    """The least rent plus waiting beyond the first start, its start, and the starts looked at.

    The cost is linear between the starts at which either end of the stay is on the grid, so only
    those and the two extremes count. Waiting that costs more than `limit` is not looked at.
    """
    first, last = starts
    least, start, count = math.inf, first, 2
    for moment in starts:
        cost = (
            weight * (moment - first) + _rent_until(rent, moment + stay) - _rent_until(rent, moment)
        )
        if cost < least:
            least, start = cost, moment
    whole, part = int(stay), stay - int(stay)
    for at in range(int(first) + 1, int(last) + 2):
        waiting = weight * (at - first)
        if waiting - weight > min(least, limit) or at + whole + 1 >= len(rent):
            break
        count += 1
        begins, ends = rent[at], rent[at + whole]
        cost = waiting + ends + part * (rent[at + whole + 1] - ends) - begins
        if cost < least and at <= last:
            least, start = cost, at
        cost = waiting + ends - begins + part * (begins - rent[at - 1] - weight)
        if cost < least and first <= at - part <= last:
            least, start = cost, at - part
    return least, start, count


@kernel
def _use(usage: Floats, begins: float, ends: float, size: float) -> None:
    for stretch in range(int(begins), math.ceil(ends)):
        usage[stretch % len(usage)] += size * (min(ends, stretch + 1) - max(begins, stretch))
