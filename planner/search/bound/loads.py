"""A load in one zone: the hours that it is there, its rent, its room and its distance."""

from planner.pricing.cutoff import last_whole_hour
from planner.pricing.jit.compiled import inlined_kernel, kernel, summing_kernel
from planner.pricing.quay.handling import metres_along
from planner.pricing.tables import ROUNDING
from planner.pricing.yard.stock import leaving_hour
from planner.search.bound.market import Books, Market

_metres_along, _leaving_hour = inlined_kernel(metres_along), inlined_kernel(leaving_hour)
_last_whole_hour = inlined_kernel(last_whole_hour)

# The hours from which a load comes, is all there, and is gone.
Hold = tuple[int, int, int]


@kernel
def hold_for(market: Market, books: Books, index: int, start: float, stay: float) -> Hold:
    """The least hold for this stay. It writes `books.filled` for the hours in which it comes."""
    cutoff = int(_last_whole_hour(start, market.lead_h))
    cutoff = max(0, cutoff - market.tenants[index].first_cutoff)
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


@inlined_kernel
def _first_row(market: Market, zone: int) -> int:
    return market.first_zone_row + zone * market.rows_per_zone


@summing_kernel
def zone_rent(market: Market, books: Books, index: int, zone: int, hold: Hold) -> float:
    """For the whole load. One that comes gradually has only the first of the zone's rows."""
    first, rent = _first_row(market, zone), 0.0
    for hour in range(hold[0], hold[1]):
        rent += books.filled[hour] * books.prices[first, hour]
    rent *= market.sizes[index, first]
    for row in range(first, first + market.rows_per_zone):
        rent += market.sizes[index, row] * (books.rents[row, hold[2]] - books.rents[row, hold[1]])
    return float(rent)


@kernel
def most_share(market: Market, books: Books, index: int, zone: int, hold: Hold) -> float:
    """How much of the load could lie in the zone, if only other plans' loads were there."""
    row, share = _first_row(market, zone), market.most_shares[index, zone]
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
    first = _first_row(market, zone)
    for row in range(first, first + market.rows_per_zone):
        size = share * market.sizes[index, row]
        for hour in range(hold[0], hold[2]):
            books.usage[row, hour] += size * _there(books, hold, hour)


@inlined_kernel
def ratio_from(market: Market, berth: int, zone: int, low: float, high: float) -> float:
    """From the nearest point between two metre marks."""
    along = _metres_along(market.opposite[berth, zone], low, high)
    return float(market.ratio[berth, zone] + along / market.places[berth].nearest_m)
