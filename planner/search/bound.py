"""A lower bound on vessel hours: the berths alone, with their capacity priced instead of enforced.

Each stretch of each berth has a price, and every call books the stay that costs it least, rent
included, as if it had the quay to itself. Those costs, less the rent of the whole quay, are at
most the vessel hours of any feasible plan, whatever the prices (Lagrangian relaxation). Stays
keep their real times and only the prices lie on a grid, so nothing is lost to rounding. The
volume algorithm of Barahona and Anbil then raises the bound by adjusting the prices.
"""

import math
from typing import NamedTuple

import numpy as np

from planner.model.problem import WEEK_H
from planner.pricing.jit.compiled import entry, inlined_kernel, kernel
from planner.pricing.tables import FIRM_PROMISE, NONE, ROUNDING, Floats, Ints, Tables
from planner.search.budget import Budget
from planner.search.ranking import Candidate

ITERATIONS = 1500
# Without a clock to go by, stop after about this many stays have been looked at.
WORK_LIMIT = 4e8
STRETCHES_PER_STAY = 16
MOST_STRETCHES = 6000


class Quay(NamedTuple):
    """Times are in stretches from the origin. Berths that are alike form one kind."""

    period: int
    """Stretches after which the prices repeat. Beyond those of a dated plan the quay is free."""
    repeating: bool
    eta: Floats
    release: Floats
    deadline: Floats
    weight: Floats
    stay: Floats
    """By call and kind. Infinite where the call may not go."""
    gaps: Floats
    """By kind: the open times between closures."""
    gap_counts: Ints
    berths: Floats
    """How many there are of each kind."""


def lower_bound(tables: Tables, known: Candidate, budget: Budget) -> float:
    """`known` is a good plan for the berths alone. It sizes the steps and the priced time."""
    known_hours = known.score.vessel_hours
    quay = _quay(tables, float(known.choices["planned_departure"].max()))
    kinds = len(quay.berths)
    prices, usage = np.zeros((kinds, quay.period)), np.zeros((kinds, quay.period))
    # Rent is summed from the origin, far enough for any stay that is worth looking at.
    laps = 3 + math.ceil(quay.release.max() / quay.period) if quay.repeating else 2
    rents = np.zeros((kinds, quay.period * laps + 3))
    grain = _grain(tables)

    def rounded(hours: float) -> float:
        return math.ceil(hours / grain - 1e-6) * grain if grain else hours

    best, work = book_stays(quay, prices, rents, usage)
    excess, boldness, failures = usage - quay.berths[:, None], 0.3, 0
    for _ in range(ITERATIONS):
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


def _grain(tables: Tables) -> float:
    """A step that divides the vessel hours of every berth plan, or 0. The bound rounds up to it."""
    calls = tables.calls
    if not np.array_equal(calls["priority"], calls["priority"].round()):
        return 0.0
    hours = (tables.mooring_h + tables.work)[tables.usable]
    times = [calls["eta"], calls["release"], calls["kept_release"], hours, tables.closures.ravel()]
    for grain in (1.0, 0.5, 0.1, 0.05):
        if all(np.abs(t / grain - (t / grain).round()).max(initial=0) < 1e-9 for t in times):
            return grain
    return 0.0


def _quay(tables: Tables, last_departure: float) -> Quay:
    calls = tables.calls
    handling = np.where(tables.usable, tables.mooring_h + tables.work, math.inf)

    origin = 0 if tables.repeating else math.floor(calls["eta"].min())
    span = WEEK_H if tables.repeating else 1.1 * (last_departure - origin) + 1
    wanted = max(np.median(handling.min(axis=1)) / STRETCHES_PER_STAY, span / MOST_STRETCHES)
    stretch_h = 2.0 ** math.floor(math.log2(wanted))
    stretch_h = 1.0 if _grain(tables) == 1 and span < MOST_STRETCHES else stretch_h
    stretch_h = min(stretch_h, 8.0) if tables.repeating else stretch_h

    traits = np.column_stack([handling.T, tables.closures.reshape(len(tables.berths), -1)])
    _, examples, counts = np.unique(traits, axis=0, return_index=True, return_counts=True)
    closures = tables.berths["closures"][examples]
    gaps = np.zeros((len(examples), closures.max() + 1, 2))
    for row, berth, count in zip(gaps, examples, closures, strict=True):
        edges = [-math.inf, *tables.closures[berth, :count].ravel(), math.inf]
        row[: count + 1] = np.reshape(edges, (-1, 2))

    firm = calls["promise"] == FIRM_PROMISE
    release = np.where(
        firm, calls["kept_release"], np.minimum(calls["release"], calls["kept_release"])
    )
    return Quay(
        period=math.ceil(span / stretch_h),
        repeating=tables.repeating,
        eta=(calls["eta"] - origin) / stretch_h,
        release=(release - origin) / stretch_h,
        deadline=(calls["latest_departure"] - origin) / stretch_h,
        weight=calls["priority"] * stretch_h,
        stay=np.ascontiguousarray(handling[:, examples] / stretch_h),
        gaps=(gaps - origin) / stretch_h,
        gap_counts=closures + 1,
        berths=counts.astype(np.float64),
    )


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
        for kind in range(len(prices)):
            stay = quay.stay[call, kind]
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
                        min(stay, quay.period),
                        quay.weight[call],
                        least - alone,
                    )
                    looked_at += count
                    if alone + extra < least:
                        least, start, taken = alone + extra, moment, kind
        if taken != NONE:  # Otherwise no plan is feasible, and any bound is true.
            bound += least
            ends = start + min(quay.stay[call, taken], quay.period)
            _use(usage[taken], start, ends if quay.repeating else min(ends, quay.period))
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
def _use(usage: Floats, begins: float, ends: float) -> None:
    for stretch in range(int(begins), math.ceil(ends)):
        usage[stretch % len(usage)] += min(ends, stretch + 1) - max(begins, stretch)
