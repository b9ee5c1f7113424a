"""Random numbers for kernels: SplitMix64, on a state that each search owns."""

import numpy as np
from numpy.typing import NDArray

from planner.pricing.jit.compiled import inlined_kernel

Dice = NDArray[np.uint64]


def new_dice(random: np.random.Generator) -> Dice:
    """Only the first word is used. The rest keep two threads' dice off one cache line."""
    return random.integers(2**63, size=16, dtype=np.uint64)


@inlined_kernel
def uniform(dice: Dice) -> float:
    """In [0, 1)."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = dice[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@inlined_kernel
def below(dice: Dice, count: int) -> int:
    return int(uniform(dice) * count)


@inlined_kernel
def nudge(dice: Dice, reach: int) -> int:
    """A step of 1 to `reach` either way, small ones more often."""
    draw = 2 * uniform(dice) - 1
    size = 1 + int(abs(draw) * draw * draw * reach)
    return size if draw > 0 else -size
