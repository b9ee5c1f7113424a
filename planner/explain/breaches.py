"""What a priced plan breaks, in the planner's words."""

import numpy as np

from planner.explain.cutoffs import latest_closes
from planner.explain.overfull import overfull_zones
from planner.explain.resources import is_jammed
from planner.explain.tide_words import tide_trouble
from planner.explain.wording import duration, figure, listing, when
from planner.model.plan import Breach, Rule
from planner.model.problem import Problem
from planner.pricing.quay.limits import refusal
from planner.pricing.tables import LATER
from planner.pricing.whole_plan import RULES, PricedPlan

NOTABLE_DELAY_H = 3

Words = tuple[Rule, str, str]


def find_breaches(problem: Problem, priced: PricedPlan) -> list[Breach]:
    found = []
    for index, column in np.argwhere(priced.breaches > 0).tolist():
        call = _CallInBreach(problem, priced, index)
        rule, message, cure = getattr(call, RULES[column])(priced.breaches[index, column])
        at_the_gate = rule in ("cutoff", "window", "stay", "yard")
        begins, ends = call.window if at_the_gate else call.stay
        found.append(
            Breach(
                rule=rule,
                message=message,
                cure=cure,
                calls=(problem.keys[index],),
                berth=None if at_the_gate else call.berth.name,
                begins=problem.moment(begins),
                ends=problem.moment(ends),
            )
        )
    return [
        _blame_gate(problem, priced, _blame_quay(priced, one))
        for one in (*found, *overfull_zones(problem, priced))
    ]


def _blame_quay(priced: PricedPlan, breach: Breach) -> Breach:
    """Where ships queue for days, a little more yard would only hide the trouble."""
    choices, calls = priced.state.calls, priced.tables.calls
    waits = choices["planned"] - choices["release"]
    if breach.rule not in ("yard", "stay") or not is_jammed(waits.sum(), calls["quickest"].sum()):
        return breach
    quay = (
        f"The quay is the larger problem: ships wait up to {figure(waits.max())} h for a berth. "
        "Plan fewer calls, or add berths or handling capacity."
    )
    return breach.model_copy(update={"cure": f"{quay} For this rule alone: {breach.cure}"})


def _blame_gate(problem: Problem, priced: PricedPlan, breach: Breach) -> Breach:
    """A ship that the queue delays holds its berth and zone longer, and so breaks other rules."""
    if breach.rule not in ("yard", "stay", "latest_departure", "berth_week"):
        return breach
    delays = priced.state.times["starts"] - priced.state.calls["planned"]
    worst = max((problem.keys.index(key) for key in breach.calls), key=delays.item, default=None)
    if worst is None or delays[worst] < NOTABLE_DELAY_H:
        return breach
    gate = (
        f"The queue at the gate delays {problem.calls[worst].label} by {figure(delays[worst])} h, "
        "so more lanes or gate hours would help."
    )
    return breach.model_copy(update={"cure": f"{breach.cure} {gate}"})


class _CallInBreach:
    """A method for each of RULES, given the size of the breach."""

    def __init__(self, problem: Problem, priced: PricedPlan, index: int) -> None:
        self.problem, self.tables, self.rules = problem, priced.tables, problem.terminal.rules
        self.call, self.row = problem.calls[index], priced.tables.calls[index]
        self.name = self.call.label
        self.choice = priced.state.calls[index]
        self.berth = problem.terminal.berths[self.choice["berth"]]
        self.window = (int(self.choice["opens"]), int(self.choice["closes"]))
        self.stay = (float(priced.state.times["starts"][index]), float(priced.departures[index]))

    def wrong_berth(self, _: float) -> Words:
        position_m = float(self.choice["position"])
        reason = refusal(self.call, self.berth, self.rules, position_m) or (
            f"its stay of {figure(self.choice['handling'])} h does not fit between the closures"
        )
        return (
            "berth",
            f"{self.name} cannot lie at {self.berth.name}: {reason}.",
            (
                f"Give it another {'place' if self.berth.is_quay else 'berth'}, or correct the call"
                " or the berth's limits."
            ),
        )

    def wrong_place(self, _: float) -> Words:
        return (
            "pin",
            f"{self.name} is pinned as call {self.row['pinned_place'] + 1} at {self.berth.name}, "
            f"but comes as call {self.choice['place'] + 1}.",
            "Release its order, or that of the calls around it.",
        )

    def late_departure(self, hours: float) -> Words:
        return (
            "latest_departure",
            f"{self.name} leaves {figure(hours)} h after its latest departure, "
            f"{when(self.problem, self.row['latest_departure'])}.",
            "Allow it to leave later, or to use more berths.",
        )

    def late_berthing(self, hours: float) -> Words:
        return (
            "pin",
            f"{self.name} is pinned to berth on {when(self.problem, self.row['latest_berthing'])}, "
            f"but cannot until {duration(hours)} later.",
            "Release its time, or move what is in its way.",
        )

    def missed_tide(self, _: float) -> Words:
        return "tide", *tide_trouble(self.problem, self.call, self.stay[1])

    def overfull_week(self, hours: float) -> Words:
        if self.berth.is_quay:
            return (
                "berth_week",
                f"{self.berth.name} has more than fits in a repeating week: the last ships of each "
                "week would delay the next week's further.",
                "Move a call to another berth or week, or give the quay more metres or cranes.",
            )
        return (
            "berth_week",
            f"{self.berth.name} has {figure(hours)} h more than fits in a repeating week: "
            f"{self.name} is still there when the next week's first call is to berth.",
            "Move a call to another berth or week, or raise the berth's teu_per_h.",
        )

    def wrong_close(self, hours: float) -> Words:
        listed, listed_only = self.tables.closes, not self.choice["keeps"]
        latest = latest_closes(self.tables, self.choice["planned"], any_hour=not listed_only)
        late = self.window[1] > latest
        right = self.window[1] + int(-hours if late else hours)
        if listed_only and 0 <= right - self.tables.first_hour < len(listed):
            right = int(listed[right - self.tables.first_hour, LATER])
        return (
            "cutoff",
            f"{self.name}'s window closes {figure(hours)} h too {'late' if late else 'early'} "
            f"for its berthing on {when(self.problem, self.choice['planned'])}.",
            f"Close it on {when(self.problem, right)}.",
        )

    def unlisted_close(self, _: float) -> Words:
        return "cutoff", *self._unlisted("closes", self.window[1], "cutoff_hours")

    def unlisted_opening(self, _: float) -> Words:
        return "window", *self._unlisted("opens", self.window[0], "opening_hours")

    def _unlisted(self, verb: str, hour: int, key: str) -> tuple[str, str]:
        hours = listing([f"{one:02}:00" for one in sorted(set(getattr(self.rules, key)))])
        return (
            f"{self.name}'s window {verb} on {when(self.problem, hour)}, and {key} are {hours}.",
            "Move it to one of those hours, or pin the window.",
        )

    def many_parts(self, _: float) -> Words:
        return (
            "yard",
            (
                f"{self.name}'s load lies in {self.choice['parts']} zones, and max_zones_per_call"
                f" is {self.rules.max_zones_per_call}."
            ),
            f"Join some parts, or raise max_zones_per_call to {self.choice['parts']}.",
        )

    def few_open_hours(self, hours: float) -> Words:
        return (
            "window",
            f"{self.name}'s window is too short: the gate is open for "
            f"{figure(self.rules.min_window_h - hours)} h of it, and min_window_h is "
            f"{self.rules.min_window_h} h.",
            "Open it sooner, open the gate for longer, or lower min_window_h.",
        )

    def too_many_trucks(self, size: float) -> Words:
        trucks = self.row["trucks"]
        served = trucks * (1 - size / self.row["least_hours"])
        return (
            "window",
            f"{self.name}'s window is too short: it brings {figure(trucks)} trucks, and the gate "
            f"serves {figure(max(served, 0))} in it.",
            "Open it sooner, or add lanes in those hours.",
        )

    def long_window(self, hours: float) -> Words:
        return (
            "window",
            f"{self.name}'s window is {figure(hours)} h longer than max_window_h "
            f"({self.rules.max_window_h}).",
            f"Open it later, or raise max_window_h to {self.window[1] - self.window[0]} h.",
        )

    def long_stay(self, hours: float) -> Words:
        stay = self.rules.max_stay_h + int(hours)
        return (
            "stay",
            f"{self.name}'s exports hold their zone for {stay:,} h, and max_stay_h is "
            f"{self.rules.max_stay_h} h.",
            f"Open its window later, or raise max_stay_h to {stay} h.",
        )
