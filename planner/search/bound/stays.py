"""The stay that costs a call least at the present prices, as if she had the terminal to herself."""

import math
from typing import NamedTuple

from planner.pricing.jit.compiled import entry, inlined_kernel, kernel
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.quay.handling import handling_hours, with_fewer_cranes
from planner.pricing.tables import NONE, ROUNDING
from planner.search.bound.loads import hold_for, most_share, ratio_from, take_zone, zone_rent
from planner.search.bound.market import LONGEST_WAIT_H, Books, Market
from planner.search.bound.renting import rent_of, take
from planner.search.bound.splits import cheapest_split

_handling_hours = inlined_kernel(handling_hours)
_with_fewer_cranes = inlined_kernel(with_fewer_cranes)

# In place of a zone, to price a stay without its load.
NO_YARD = -2


class Way(NamedTuple):
    berth: int
    zone: int
    """NONE for a load that may be split, or whose zones do not matter."""
    cranes: int
    stay: float
    slope: float
    """What a unit of `ratio` adds to her vessel hours."""


class Offer(NamedTuple):
    cost: float
    start: float
    way: Way


@entry
def book_calls(whole_market: Market, all_books: Books, first: int, until: int) -> tuple[float, int]:
    """Book calls from `first` on, `until` so much work is done. Gives their cost and the next."""
    market, books = by_pointer(whole_market), by_pointer(all_books)
    cost, index = 0.0, first
    while index < len(market.tenants) and books.work[0] < until:
        best = _cheapest_stay(market, books, index)
        if best.way.berth != NONE:
            _take_stay(market, books, index, best.way, best.start)
        cost, index = cost + best.cost, index + 1
    return cost, index


@kernel
def _cheapest_stay(market: Market, books: Books, index: int) -> Offer:
    call = market.tenants[index]
    waited = call.release - call.eta
    unpriced = call.priority * (waited + LONGEST_WAIT_H + call.quickest)
    best = Offer(unpriced, 0.0, Way(NONE, NONE, 0, 0.0, 0.0))
    whole, effect = call.loads and not call.splits, market.distance_effect
    for berth in range(len(market.places)):
        visit = market.visits[index, berth]
        if call.priority * (waited + call.idle_h + visit.work) >= best.cost:
            continue
        # Whatever her zones and cranes, she waits and rents her place for no less than this.
        bare = Way(berth, NO_YARD, 0, call.idle_h + visit.work, 0.0)
        placed = _cheapest_start(market, books, index, bare, best).cost
        if placed >= best.cost:
            continue
        placed -= call.priority * bare.stay
        if not visit.least_ratio:
            farther = cheapest_split(market, books, index, berth, (0, 0, 0), 1.0, False)
            visit.least_ratio = 1 + farther
        if visit.least_ratio == math.inf:
            continue
        for rank in range(market.ratio.shape[1] if whole else 1):
            zone, ratio = NONE, visit.least_ratio
            if whole:
                zone = market.zones_by_distance[berth, rank]
                ratio = market.ratio[berth, zone]
                nearest = _handling_hours(call.idle_h, visit.work, ratio, effect)
                if placed + call.priority * nearest >= best.cost:
                    break
                if market.most_shares[index, zone] < 1:
                    continue
                ratio = ratio_from(market, berth, zone, visit.lowest, visit.highest + call.length)
            for cranes in range(visit.most_cranes, visit.fewest_cranes - 1, -1):
                work, powers = visit.work, market.crane_powers
                if cranes < visit.most_cranes:
                    work = _with_fewer_cranes(work, powers[visit.most_cranes], powers[cranes])
                stay = _handling_hours(call.idle_h, work, ratio, effect)
                books.work[0] += 1
                if placed + call.priority * stay >= best.cost:
                    break
                way = Way(berth, zone, cranes, stay, call.priority * effect * work)
                best = _cheapest_start(market, books, index, way, best)
    return best


@kernel
def _cheapest_start(market: Market, books: Books, index: int, way: Way, best: Offer) -> Offer:
    """`best`, unless some start in this way costs less."""
    call, place, stay = market.tenants[index], market.places[way.berth], way.stay
    sizes = market.sizes[index]
    for gap in range(place.gaps):
        start = max(call.release, market.gaps[way.berth, gap, 0])
        last = min(call.deadline, market.gaps[way.berth, gap, 1]) - stay
        last = min(last, call.release + LONGEST_WAIT_H)
        while start <= last + 1e3 * ROUNDING:
            cost, ends = call.priority * (start + stay - call.eta), start + stay
            if cost >= best.cost:
                return best
            cost += sizes[way.berth] * rent_of(books, way.berth, start, ends + market.changeover_h)
            if way.cranes and place.crane_row != NONE:
                rent = rent_of(books, place.crane_row, start, ends)
                cost += way.cranes * sizes[place.crane_row] * rent
            if call.loads and way.zone != NO_YARD and cost < best.cost:
                hold = hold_for(market, books, index, start, stay)
                if call.splits:
                    cost += cheapest_split(market, books, index, way.berth, hold, way.slope, False)
                    cost -= way.slope * (market.visits[index, way.berth].least_ratio - 1)
                elif most_share(market, books, index, way.zone, hold) < 1:
                    cost = math.inf
                else:
                    cost += zone_rent(market, books, index, way.zone, hold)
            if cost < best.cost:
                best = Offer(cost, start, way)
            books.work[0] += 1
            if start >= last:
                break
            start = min(_next_bend(market, start, stay), last)
    return best


@inlined_kernel
def _next_bend(market: Market, start: float, stay: float) -> float:
    """The next start that puts her cut-off, or either end of a rented time, on a whole hour.

    Between two of those the cost is linear, and at each it is no higher than on either side.
    """
    later = math.inf
    for offset in (0.0, -market.lead_h, stay, stay + market.changeover_h):
        later = min(later, math.floor(start + offset + ROUNDING / 10) + 1 - offset)
    return later


@kernel
def _take_stay(market: Market, books: Books, index: int, way: Way, start: float) -> None:
    call, crane_row = market.tenants[index], market.places[way.berth].crane_row
    ends = start + way.stay
    take(books, way.berth, start, ends + market.changeover_h, market.sizes[index, way.berth])
    if crane_row != NONE:
        take(books, crane_row, start, ends, way.cranes * market.sizes[index, crane_row])
    if call.loads:
        hold = hold_for(market, books, index, start, way.stay)
        if call.splits:
            cheapest_split(market, books, index, way.berth, hold, way.slope, True)
        else:
            take_zone(market, books, index, way.zone, hold, 1.0)
