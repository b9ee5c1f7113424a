"""Openings for the windows of which the file gives only the cut-off.

The search moves a window whole or holds it whole. So these are held while it runs, and are chosen
here, one call at a time.
"""

import numpy as np

from planner.current.pins import Windows, with_windows
from planner.current.stated import stated_of
from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.tables import SOONER, Ints, Tables
from planner.pricing.tabulate import tabulate
from planner.pricing.whole_plan import price
from planner.search.budget import Budget
from planner.search.ranking import Candidate, is_better
from planner.search.starts import as_start

# Of one call's legal openings, this many are tried in a pass.
TRIED = 8


class Openings:
    def __init__(self, problem: Problem) -> None:
        """`problem` holds the file's whole windows."""
        self.problem, rules = problem, problem.terminal.rules
        stated = [stated_of(problem, call) for call in problem.calls]
        self.closes = {
            index: said.closes
            for index, said in enumerate(stated)
            if said.closes is not None and not problem.pins[problem.keys[index]].window
        }
        self.legal: dict[int, Ints] = {}
        if self.closes:
            self.longest = min(rules.max_stay_h, rules.max_window_h or rules.max_stay_h)
            widest = {index: closes - self.longest for index, closes in self.closes.items()}
            self.tables = tabulate(with_windows(problem, self._windows(widest)))
            self.legal = {index: self._legal(self.tables, index) for index in self.closes}

    def usual(self) -> Windows:
        """Each as near to `fixed_window_h` as is legal."""
        usual_h = self.problem.terminal.rules.fixed_window_h
        return self._windows(
            {
                index: int(hours[np.abs(self.closes[index] - usual_h - hours).argmin()])
                for index, hours in self.legal.items()
            }
        )

    def best(self, plan: Plan, budget: Budget) -> Windows:
        """For `plan`'s other decisions: passes over the calls, until one gains nothing."""
        if not self.closes:
            return {}
        best, gained = as_start(self.problem, self.tables, plan), True
        while gained and budget.progress < 1:
            before = best
            for index in self.legal:
                best = self._reopened(best, index, budget)
            gained = best is not before
        return self._windows({index: int(best.choices["opens"][index]) for index in self.legal})

    def _reopened(self, best: Candidate, index: int, budget: Budget) -> Candidate:
        hours = self.legal[index]
        for hour in np.unique(hours[np.linspace(0, len(hours) - 1, TRIED).round().astype(int)]):
            if budget.progress >= 1:
                break
            choices = best.choices.copy()
            choices["opens"][index] = hour
            score = price(self.tables, choices).score
            budget.meter.evaluations += 1
            best = Candidate(choices, score) if is_better(score, best.score) else best
        return best

    def _legal(self, tables: Tables, index: int) -> Ints:
        """Earliest first. If the rules allow none, the longest window, which then shows why."""
        row, closes, first = tables.calls[index], self.closes[index], tables.first_hour
        hours = np.arange(closes - self.longest, closes)
        begins, end = tables.ordinals[hours - first], tables.ordinals[closes - first]
        fits = tables.openings[hours - first, SOONER] == hours
        fits &= end - begins >= tables.min_window_h
        fits &= tables.capacity_before[end] - tables.capacity_before[begins] >= row["trucks"] - 1e-7
        if not fits.any():
            return hours[:1]
        hours, leaves = hours[fits], row["kept_release"] + row["quickest"]
        in_time = (hours >= row["opens_from"]) & (leaves - hours <= tables.max_stay_h)
        legal: Ints = hours[in_time] if in_time.any() else hours[-1:]
        return legal

    def _windows(self, opens: dict[int, int]) -> Windows:
        return {self.problem.keys[i]: (hour, self.closes[i]) for i, hour in opens.items()}
