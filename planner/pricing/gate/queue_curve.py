"""The stochastic queue (equation 7), tabulated.

With x trucks in line or arriving in an hour, the queue at its end is x - Gρ, where
Lq(ρ) + Gρ = x. Quadratic pieces hold that curve to about 1e-5 of a truck. Far above capacity
the unused capacity G(1 - ρ) falls as 1/x, and that tail takes over.

Each hour's queue waits for the last hour's, so the time of a step is the time of its longest chain
of operations. The pieces are therefore in fixed point: a shift finds the piece, and whole numbers
multiply sooner.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from planner.pricing.jit.compiled import inlined_kernel
from planner.pricing.tables import Floats, Ints

# The curve bends over about √G trucks around x = G.
LEAST_PIECES_PER_BEND = 16
BENDS_PAST_CAPACITY = 64
# The bits behind the point: of trucks, and of a piece's slope and bend.
TRUCK_BITS, SLOPE_BITS = 32, 23
# No curve reaches this far, and twice as many still fit in 64 bits.
MOST_TRUCKS = 2.0**29


class Curve(NamedTuple):
    piece_bits: int
    """A piece is 2 to this power wide, in fixed point."""
    tail_scale: float
    tail_offset: float
    pieces: Ints
    """Rows of the queue at its left end, its slope there, and its bend."""


def steady_queue(busy: Floats, lanes: int, erlang_k: int) -> Floats:
    """Lq of an M/Ek/c system at utilisation `busy`, by Cosmetatos' approximation."""
    offered = busy * lanes
    blocked = np.ones_like(busy)
    for lane in range(1, lanes + 1):
        blocked = offered * blocked / (lane + offered * blocked)
    waits = blocked / (1 - busy * (1 - blocked))
    variability = (1 + 1 / erlang_k) / 2
    correction = (1 - 1 / erlang_k) * (lanes - 1) * (math.sqrt(4 + 5 * lanes) - 2) / (32 * lanes)
    queue: Floats = waits * (variability * busy / (1 - busy) + correction)
    return queue


@lru_cache(maxsize=256)
def queue_curve(lanes: int, trucks_per_lane_h: float, erlang_k: int) -> Curve:
    capacity = lanes * trucks_per_lane_h
    bend = math.sqrt(capacity)
    power = math.floor(math.log2(min(bend, capacity) / LEAST_PIECES_PER_BEND))
    step = 2.0**power
    count = math.ceil((capacity + BENDS_PAST_CAPACITY * bend) / step)
    trucks = step / 2 * np.arange(2 * count + 1)

    low, high = np.zeros_like(trucks), np.ones_like(trucks)
    for _ in range(52):
        busy = (low + high) / 2
        over = steady_queue(busy, lanes, erlang_k) + capacity * busy > trucks
        low, high = np.where(over, low, busy), np.where(over, busy, high)
    queue = trucks - capacity * low

    # The parabola through each piece's two ends and its middle. It must not dip below 0.
    left, middle, right = queue[:-1:2], queue[1::2], queue[2::2]
    slope = np.maximum(0, 4 * middle - 3 * left - right) / step
    whole, slope = np.rint(np.array([np.maximum(0, right - left) / step, slope]) * 2**SLOPE_BITS)
    pieces = np.array(
        [np.rint(np.maximum(0, left) * 2**TRUCK_BITS), slope, whole - slope], np.int64
    )

    before, last = capacity * (1 - low[[-9, -1]])
    scale = 4 * step / (1 / last - 1 / before)
    return Curve(TRUCK_BITS + power, scale, scale / last - trucks[-1], pieces)


@inlined_kernel
def in_fixed_point(trucks: float) -> int:
    """Rounding may leave an hour's arrivals just below 0, where there is no piece."""
    return int(min(max(trucks, 0.0), MOST_TRUCKS) * 2.0**TRUCK_BITS + 0.5)


@inlined_kernel
def in_trucks(fixed: int) -> float:
    return fixed * 2.0**-TRUCK_BITS


@inlined_kernel
def on_piece(pieces: Ints, piece: int, piece_bits: int, trucks: int) -> int:
    """The queue that `trucks` leave, in fixed point."""
    along = trucks & ((1 << piece_bits) - 1)
    squared = ((along >> 9) * (along >> 9)) >> (piece_bits - 18)
    rise = pieces[1, piece] * along + pieces[2, piece] * squared
    queue: int = pieces[0, piece] + (rise >> SLOPE_BITS)
    return queue
