"""Raising the whole terminal's bound: prices rise where room is overbooked, and fall where not.

The steps are those of Adam (Kingma and Ba), which gives each price its own scale. A zone's prices
end far below a berth's, and one length of step would not suit both.
"""

import math

import numpy as np

from planner.pricing.tables import Floats
from planner.search.bound.market import Books, Market
from planner.search.bound.stays import book_calls
from planner.search.budget import Budget

MOST_ROUNDS = 1000
# The first step is the price of an average call's hour. The last is this share of it.
LAST_STEP = 0.01
# The weight of the newest round in the mean excess and in its mean square, and a floor to its root.
OF_MEAN, OF_SQUARE, LEAST_SPREAD = 0.1, 0.02, 0.02
# In the units of `Books.work`: between two looks at the clock, and for a round's arithmetic.
BETWEEN_LOOKS, PER_ROUND, PER_PRICE = 100_000, 1500, 0.5


def raised(market: Market, books: Books, enough: float, budget: Budget, most_work: float) -> float:
    """The highest bound found within `budget` and `most_work`. It stops at `enough`."""
    room = market.room
    prices, mean, square = np.zeros((3, *room.shape))
    first_step, best = market.tenants["priority"].mean(), -math.inf
    for number in range(1, MOST_ROUNDS + 1):
        cost = _book_all(market, books, prices, budget)
        best = max(best, cost - float((prices * room).sum()))
        books.work[0] += PER_ROUND + int(PER_PRICE * books.prices.size)
        progress = max(number / MOST_ROUNDS, books.work[0] / most_work, budget.progress)
        if best >= enough or progress >= 1:
            break
        excess = -room
        for week in _weeks(books.usage, room.shape[1]):
            excess[:, : week.shape[1]] += week
        mean += OF_MEAN * (excess - mean)
        square += OF_SQUARE * (excess * excess - square)
        spread = np.sqrt(square / (1 - (1 - OF_SQUARE) ** number)) + LEAST_SPREAD
        prices = np.maximum(prices + first_step * LAST_STEP**progress * mean / spread, 0)
    return best


def _book_all(market: Market, books: Books, prices: Floats, budget: Budget) -> float:
    """What all the calls pay at these prices, or minus infinity if the time runs out."""
    for week in _weeks(books.prices, prices.shape[1]):
        week[:] = prices[:, : week.shape[1]]
    np.cumsum(books.prices[:, :-1], axis=1, out=books.rents[:, 1:])
    books.usage[:] = 0
    cost, booked = 0.0, 0
    while booked < len(market.tenants):
        if booked and budget.progress >= 1:
            return -math.inf
        more, booked = book_calls(market, books, booked, int(books.work[0]) + BETWEEN_LOOKS)
        cost += more
    return cost


def _weeks(by_hour: Floats, period: int) -> list[Floats]:
    """Views of each run of hours after which the prices repeat. A dated plan has just one."""
    return [by_hour[:, first : first + period] for first in range(0, by_hour.shape[1], period)]
