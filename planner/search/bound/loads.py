"""What a load pays for the yard: the rent of one zone, or the cheapest way to split it."""

import math

from planner.pricing.jit.compiled import inlined_kernel, kernel, summing_kernel
from planner.pricing.quay.handling import metres_along
from planner.pricing.tables import NONE, ROUNDING
from planner.pricing.yard.stock import leaving_hour
from planner.search.bound.market import Books, Market

_metres_along, _leaving_hour = inlined_kernel(metres_along), inlined_kernel(leaving_hour)

# Parts are rounded, so this share of a load may find no zone.
LEFT_OVER = 1e-3

# The hours from which a load comes, is all there, and is gone.
Hold = tuple[int, int, int]


@kernel
def hold_for(market: Market, books: Books, index: int, start: float, stay: float) -> Hold:
    """The least hold for this stay. It writes `books.filled` for the hours in which it comes."""
    cutoff = max(
        0, math.floor(start - market.lead_h + ROUNDING) - market.tenants[index].first_cutoff
    )
    opens, filled_by = market.opens[index, cutoff], market.filled_by[index, cutoff]
    leaves = max(opens, int(min(_leaving_hour(start + stay), len(books.filled) - 1.0)))
    first = market.ordinals[opens]
    hours = market.ordinals[filled_by] - first
    pattern, there = hours * (hours - 1) // 2 - first, 0.0
    for hour in range(opens, filled_by):
        number = market.ordinals[hour]
        if market.ordinals[hour + 1] > number:
            there += market.shares[pattern + number] * market.popularity[number]
        books.filled[hour] = there
    scale = 1 / there if there else 0.0
    for hour in range(opens, filled_by):
        books.filled[hour] *= scale
    books.work[0] += 1 + (filled_by - opens) // 12
    return opens, min(filled_by, leaves), leaves


@summing_kernel
def zone_rent(market: Market, books: Books, index: int, zone: int, hold: Hold) -> float:
    """For the whole load. One that comes gradually has only the first of the zone's rows."""
    first, rent = market.first_zone_row + zone * market.rows_per_zone, 0.0
    for hour in range(hold[0], hold[1]):
        rent += books.filled[hour] * books.prices[first, hour]
    rent *= market.sizes[index, first]
    for row in range(first, first + market.rows_per_zone):
        rent += market.sizes[index, row] * (books.rents[row, hold[2]] - books.rents[row, hold[1]])
    return rent


@kernel
def most_share(market: Market, books: Books, index: int, zone: int, hold: Hold) -> float:
    """How much of the load could lie in the zone, if only other plans' loads were there."""
    row, share = (
        market.first_zone_row + zone * market.rows_per_zone,
        market.most_shares[index, zone],
    )
    if market.has_bookings:
        for hour in range(hold[0], hold[2]):
            size = market.sizes[index, row] * _there(books, hold, hour)
            if share * size > market.room[row, hour] + ROUNDING:
                share = market.room[row, hour] / size
        books.work[0] += (hold[2] - hold[0]) // 12
    return float(share)


@inlined_kernel
def _there(books: Books, hold: Hold, hour: int) -> float:
    return float(books.filled[hour]) if hour < hold[1] else 1.0


@kernel
def take_zone(
    market: Market, books: Books, index: int, zone: int, hold: Hold, share: float
) -> None:
    first = market.first_zone_row + zone * market.rows_per_zone
    for row in range(first, first + market.rows_per_zone):
        size = share * market.sizes[index, row]
        for hour in range(hold[0], hold[2]):
            books.usage[row, hour] += size * _there(books, hold, hour)


@inlined_kernel
def ratio_from(market: Market, berth: int, zone: int, low: float, high: float) -> float:
    """From the nearest point between two metre marks."""
    along = _metres_along(market.opposite[berth, zone], low, high)
    return float(market.ratio[berth, zone] + along / market.places[berth].nearest_m)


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
        cost, left, filled = 0.0, 1.0, (-math.inf, NONE)
        while left > 0 and (cost < least or spot == spots):
            cheapest, found = math.inf, NONE
            for rank in range(len(zones)):
                zone = zones[rank]
                if slope * (market.ratio[berth, zone] - 1) >= cheapest:
                    break
                if rank == priced:
                    books.zone_rents[rank] = zone_rent(market, books, index, zone, hold)
                    books.zone_shares[rank] = most_share(market, books, index, zone, hold)
                    priced += 1
                each = slope * (ratio_from(market, berth, zone, low, low + length) - 1)
                each += books.zone_rents[rank]
                unfilled = each > filled[0] or (each == filled[0] and rank > filled[1])
                if each < cheapest and unfilled and books.zone_shares[rank] > 0:
                    cheapest, found = each, rank
            books.work[0] += 1 + priced // 4
            if found == NONE:
                cost = math.inf if left > LEFT_OVER else cost
                break
            share = min(left, books.zone_shares[found])
            cost, left, filled = cost + share * cheapest, left - share, (cheapest, found)
            if spot == spots:
                take_zone(market, books, index, zones[found], hold, share)
        if cost < least:
            least, best = cost, low
    return least
