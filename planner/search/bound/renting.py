"""What a row of room costs for a time, and noting that it is taken.

From the last hour of the books on, everything is free.
"""

import math

from planner.pricing.jit.compiled import inlined_kernel, kernel
from planner.search.bound.market import Books


@inlined_kernel
def rent_of(books: Books, row: int, begins: float, ends: float) -> float:
    return _rent_until(books, row, ends) - _rent_until(books, row, begins)


@inlined_kernel
def _rent_until(books: Books, row: int, moment: float) -> float:
    moment = min(moment, len(books.filled) - 1.0)
    hour = int(moment)
    return float(books.rents[row, hour] + (moment - hour) * books.prices[row, hour])


@kernel
def take(books: Books, row: int, begins: float, ends: float, size: float) -> None:
    ends = min(ends, len(books.filled) - 1.0)
    for hour in range(int(begins), math.ceil(ends)):
        books.usage[row, hour] += size * (min(ends, hour + 1.0) - max(begins, 1.0 * hour))
