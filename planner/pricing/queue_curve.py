"""The stochastic queue (equation 7), tabulated.

With x trucks in line or arriving in an hour, the queue at its end is x - Gρ, where
Lq(ρ) + Gρ = x. Cubic pieces hold that curve to about a millionth of a truck. Far above capacity
the unused capacity G(1 - ρ) falls as 1/x, and that tail takes over.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from planner.pricing.tables import Floats

# The curve bends over about √G trucks around x = G.
PIECES_PER_BEND = 24
BENDS_PAST_CAPACITY = 64


class Curve(NamedTuple):
    pieces_per_truck: float
    tail_scale: float
    tail_offset: float
    pieces: Floats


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
    step = min(bend, capacity) / PIECES_PER_BEND
    trucks = step * np.arange(math.ceil((capacity + BENDS_PAST_CAPACITY * bend) / step) + 1)

    low, high = np.zeros_like(trucks), np.ones_like(trucks)
    for _ in range(52):
        busy = (low + high) / 2
        over = steady_queue(busy, lanes, erlang_k) + capacity * busy > trucks
        low, high = np.where(over, low, busy), np.where(over, busy, high)
    queue = trucks - capacity * low

    nudge = 1e-6 * (1 - low)
    rise = steady_queue(low + nudge, lanes, erlang_k) - steady_queue(low, lanes, erlang_k)
    slope = rise / (rise + capacity * nudge)
    slope[0] = 0

    gain, first, second = np.diff(queue), step * slope[:-1], step * slope[1:]
    pieces = np.column_stack(
        [queue[:-1], first, 3 * gain - 2 * first - second, first + second - 2 * gain]
    )
    unused = capacity * (1 - low[-1])
    distance = unused / (1 - slope[-1])
    return Curve(1 / step, unused * distance, distance - trucks[-1], pieces)
