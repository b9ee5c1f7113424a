"""Which plans survive. A child competes only with the member that is most like it.

So a family of plans is not lost because another was polished sooner. The population shrinks from
its worst end as the budget runs out, and the last children all come from the best plan.
"""

import numpy as np
from numpy.typing import NDArray

from planner.search.ranking import EQUAL, Candidate

# Departures count as alike within this share of an average call's hours, and positions within
# this many metres.
ALIKE_SHARE, ALIKE_M = 0.25, 300
# The price of a breach rises by this factor a generation while too few of the leaders are feasible.
URGING, MOST_URGENCY = 1.4, 1e4
LEADERS, FEASIBLE_LEADERS = 0.25, 0.4


class Population:
    def __init__(self, founders: list[Candidate], size: int, scale: float, price: float) -> None:
        self.price = price
        """Of one unit of breach."""
        self._least_price, self._size, self._scale = price, size, scale
        self._members: list[Candidate] = []
        self._traits = np.empty((size + 1, len(self._traits_of(founders[0]))), np.int16)
        for founder in sorted(founders, key=self._cost):
            if len(self._members) < size:
                self.add(founder, 0)

    def parent(self, random: np.random.Generator) -> Candidate:
        return self._members[random.integers(len(self._members))]

    def add(self, child: Candidate, progress: float) -> None:
        members, traits = self._members, self._traits_of(child)
        room = max(1, round(self._size * (1 - progress)))
        distances = (self._traits[: len(members)] != traits).sum(axis=1)
        if len(members) < room and distances.all():
            self._traits[len(members)] = traits
            members.append(child)
        elif self._cost(child) < self._cost(members[nearest := distances.argmin()]) + EQUAL:
            members[nearest], self._traits[nearest] = child, traits
        while len(members) > room:
            worst = np.argmax([self._cost(member) for member in members])
            members[worst], self._traits[worst] = members[-1], self._traits[len(members) - 1]
            members.pop()

    def adjust_price(self) -> None:
        leaders = sorted(self._members, key=self._cost)[: 1 + int(LEADERS * len(self._members))]
        feasible = sum(not one.score.breach for one in leaders) / len(leaders)
        price = self.price * URGING if feasible < FEASIBLE_LEADERS else self.price / URGING
        self.price = min(max(price, self._least_price), MOST_URGENCY * self._least_price)

    def _cost(self, plan: Candidate) -> float:
        return plan.score.objective + self.price * plan.score.breach

    def _traits_of(self, plan: Candidate) -> NDArray[np.int16]:
        made = plan.choices
        departure = made["planned_departure"] // (ALIKE_SHARE * self._scale) % 2**15
        traits = (made["berth"], made["zone"], made["position"] // ALIKE_M, departure)
        return np.concatenate(traits).astype(np.int16)
