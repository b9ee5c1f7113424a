"""Weeks drawn by the recipe of the paper's experiment."""

from datetime import datetime, timedelta

import numpy as np

from planner.model.call import Call
from planner.model.problem import WEEK_H

CALLS = 56
LEAST_TEU, MOST_TEU = 10, 2200
MONDAY = datetime(2027, 1, 4)


def draw_week(seed: int) -> list[Call]:
    """56 calls, three hours apart on average, each with half of its volume for export.

    The gaps are exponential, scaled so that they fill the week and close the circle.
    """
    random = np.random.default_rng(seed)
    gaps = random.exponential(size=CALLS)
    hours = (np.cumsum(gaps) - gaps[0] * random.random()) * WEEK_H / gaps.sum()
    halves = random.integers(LEAST_TEU // 2, MOST_TEU // 2, CALLS, endpoint=True)
    return [
        Call(
            vessel=f"V{number:02}",
            voyage="001",
            eta=MONDAY + timedelta(minutes=int(60 * hour)),
            discharge_teu=half,
            load_teu=half,
        )
        for number, (hour, half) in enumerate(zip(hours, halves.tolist(), strict=True), start=1)
    ]
