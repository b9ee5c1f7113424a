"""The stochastic queue (equation 7), tabulated.

With x trucks in line or arriving in an hour, the queue at its end is x - Gρ, where
Lq(ρ) + Gρ = x. Quadratic pieces hold that curve to about 1e-5 of a truck. Far above capacity
the unused capacity G(1 - ρ) falls as 1/x, and that tail takes over.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from planner.pricing.tables import Floats

# The curve bends over about √G trucks around x = G.
PIECES_PER_BEND = 20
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
    count = math.ceil((capacity + BENDS_PAST_CAPACITY * bend) / step)
    trucks = step / 2 * np.arange(2 * count + 1)

    low, high = np.zeros_like(trucks), np.ones_like(trucks)
    for _ in range(52):
        busy = (low + high) / 2
        over = steady_queue(busy, lanes, erlang_k) + capacity * busy > trucks
        low, high = np.where(over, low, busy), np.where(over, busy, high)
    queue = trucks - capacity * low

    # The parabola through each piece's two ends and its middle, in powers of x itself.
    left, middle, right, centre = queue[:-1:2], queue[1::2], queue[2::2], trucks[1::2]
    square = 2 * (left - 2 * middle + right) / step**2
    linear = (right - left) / step - 2 * square * centre
    pieces = np.array([middle - centre * (linear + square * centre), linear, square])
    if pieces[1, 0] < 0:  # With several lanes it would dip below 0 on its way.
        pieces[:, 0] = 0, 0, right[0] / step**2

    before, last = capacity * (1 - low[[-9, -1]])
    scale = 4 * step / (1 / last - 1 / before)
    return Curve(1 / step, scale, scale / last - trucks[-1], pieces)
