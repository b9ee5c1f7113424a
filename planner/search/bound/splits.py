"""The cheapest way to split a load among the zones."""

import math

from planner.pricing.jit.compiled import kernel
from planner.pricing.tables import NONE
from planner.search.bound.loads import Hold, most_share, ratio_from, take_zone, zone_rent
from planner.search.bound.market import Books, Market

# Parts are rounded, so this share of a load may find no zone.
LEFT_OVER = 1e-3


@kernel
def cheapest_split(
    market: Market, books: Books, index: int, berth: int, hold: Hold, slope: float, taking: bool
) -> float:
    """The least rent, plus `slope` for each unit of `ratio` above 1, over all positions and parts.

    For given parts that is convex in the position, and bends only where an end of the hull passes
    a zone's mark. At each such position the cheapest zones are filled in turn. It is infinite if
    they cannot take the load.
    """
    visit, length = market.visits[index, berth], market.tenants[index].length
    zones, spots = market.zones_by_distance[berth], 2 * market.places[berth].marks
    least, best, low, priced = math.inf, 0.0, math.inf, 0
    # When `taking`, one more turn goes back to the best position.
    for spot in range(spots + taking):
        before, low = low, best
        if spot < spots:
            low = market.marks[berth, spot // 2] - (0.0 if spot % 2 else length)
            low = min(max(low, visit.lowest), visit.highest)
            if low == before:
                continue
        cost, left, seen = 0.0, 1.0, 0
        while left > 0 and (cost < least or spot == spots):
            cheapest, found = math.inf, NONE
            for rank in range(len(zones)):
                zone, bid = zones[rank], books.bids[rank]
                if slope * (market.ratio[berth, zone] - 1) >= cheapest:
                    break
                if rank == priced:
                    bid.rent, priced = zone_rent(market, books, index, zone, hold), priced + 1
                    bid.share = most_share(market, books, index, zone, hold)
                if rank == seen:
                    ratio, seen = ratio_from(market, berth, zone, low, low + length), seen + 1
                    bid.cost = bid.rent + slope * (ratio - 1)
                if bid.cost < cheapest:
                    cheapest, found = bid.cost, rank
            books.work[0] += 1 + seen // 4
            if found == NONE:
                cost = math.inf if left > LEFT_OVER else cost
                break
            share = min(left, books.bids[found].share)
            cost, left, books.bids[found].cost = cost + share * cheapest, left - share, math.inf
            if spot == spots:
                take_zone(market, books, index, zones[found], hold, share)
        if cost < least:
            least, best = cost, low
    return least
