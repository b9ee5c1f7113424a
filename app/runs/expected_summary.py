"""The expected figures in words. A gain is claimed only if luck cannot explain it."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from app.core.web.templating import count, number
from app.runs.comparison_summary import LEVEL, trade
from app.runs.current_summary import NOTABLE_H, gains_anything
from app.terminals.unconfirmed import Unconfirmed
from planner import Plan
from planner.current import Gain, gain_over
from planner.explain import listing
from planner.model import MODES, Mode, Problem
from planner.studies import Estimate, Expected, Saving


class Claim(NamedTuple):
    """What integrated surely saves against one rival in an average week. Below 0: it loses."""

    rival: Mode
    vessel_hours: float
    truck_hours: int
    saving: Saving

    @property
    def name(self) -> str:
        return "the current plan" if self.rival == "current" else self.rival

    @property
    def gains(self) -> bool:
        return self.vessel_hours > 0 or self.truck_hours > 0

    @property
    def outcome(self) -> str:
        """What integrated does, as a sentence without its subject."""
        said = trade(self.vessel_hours, self.truck_hours, self.name)
        return f"{said or f'has no sure gain over {self.name}'}."

    @property
    def headline(self) -> str:
        return f"In an average week, integrated {self.outcome}"


def claim(expected: Expected, rival: Mode, as_planned: Gain | None = None) -> Claim:
    """What is no gain over the current plan `as_planned` is none in random weeks either."""
    saving = expected.savings[rival]
    ships, trucks = saving.vessel_hours, saving.truck_wait_hours.sure
    if as_planned:
        ours_h = as_planned.added_h + as_planned.by_distance_h
        ships = Estimate(mean=ships.mean - ours_h, margin=ships.margin)
        trucks = trucks if as_planned.whole_windows else min(trucks, 0)
        saving = saving.model_copy(update={"by_distance_h": 0})
    level = abs(trucks) < LEVEL * expected.plans[rival].truck_wait_hours.mean
    return Claim(rival, round(ships.sure, 1), 0 if level else round(trucks), saving)


def claims(problem: Problem, expected: Expected, plans: Mapping[Mode, Plan]) -> dict[Mode, Claim]:
    """A broken rule can flatter a plan of ours, so only those that keep them all are compared."""
    ours, made = plans["integrated"], dict[Mode, Claim]()
    if not ours.feasible:
        return {}
    if "current" in plans:
        gain = gain_over(problem, plans["current"], ours)
        if gains_anything(problem, ours, gain):
            made["current"] = claim(expected, "current", gain)
    return made | {rival: claim(expected, rival) for rival in MODES[1:] if plans[rival].feasible}


def rests_on(made: Claim, ours: Plan, starting: Unconfirmed) -> Iterator[str]:
    """The parts of a claimed gain that rest on figures which nobody has confirmed."""
    saving, whole_h = made.saving, made.vessel_hours
    at_the_quay_h = whole_h - max(0, saving.by_distance_h) - max(0, saving.at_the_gate_h)
    volumes = count(sum(call.estimated for call in ours.calls), "call")
    lengths = count(sum(call.loa_estimated for call in ours.calls), "ship")
    parts = [
        (saving.by_distance_h, starting.distance, "from nearer zones"),
        (saving.at_the_gate_h, starting.gate, "from ships that wait less for trucks"),
        (at_the_quay_h, starting.quay, "at the quay"),
    ]

    def is_gained(hours: float) -> str:
        if hours >= whole_h - NOTABLE_H:
            return "All the vessel hours are gained"
        return f"{number(hours, 1)} of the {number(whole_h, 1)} vessel hours are gained"

    if whole_h > 0:
        for hours, names, where in parts:
            if names and hours >= NOTABLE_H:
                yield f"{is_gained(hours)} {where}. {_starting(names)}"
        if saving.default_volumes_h >= NOTABLE_H:
            yield f"{is_gained(saving.default_volumes_h)} on {volumes} with default volumes."
        if saving.estimated_lengths_h >= NOTABLE_H:
            yield f"{is_gained(saving.estimated_lengths_h)} on {lengths} of estimated length."
    if made.truck_hours > 0 and starting.gate:
        yield f"The truck hours come from a model of the gate. {_starting(starting.gate)}"
    if made.truck_hours > 0 and any(call.estimated and call.trucks for call in ours.calls):
        trucks = sum(call.trucks for call in ours.calls)
        share = sum(call.trucks for call in ours.calls if call.estimated) / trucks
        yield f"{share:.0%} of the export trucks come from default volumes."


def weeks_line(expected: Expected, *, learnt: bool = False) -> str:
    source = "were learnt from your history" if learnt else "are starting values"
    order = "keep their turn" if expected.late_ships == "hold" else "are reordered"
    return (
        f"Expected figures are the average of {count(expected.weeks, 'random week')}. Every plan "
        f"meets the same weeks. Arrivals vary by {expected.eta_spread_h:.3g} h and handling by "
        f"{expected.handling_spread:.0%}. These two figures {source}. Late ships {order}."
    )


def choice_line(expected: Expected, ours: Plan) -> str:
    """Why the integrated plan is this one. Nothing, if it was picked by its objective alone."""
    if not (choice := expected.choice):
        return ""
    if not choice.saving:
        return (
            "Integrated is the plan with the best objective. Other good plans were tried in random "
            "weeks, and none was clearly better."
        )
    ships, trucks = choice.saving.vessel_hours, choice.saving.truck_wait_hours
    said = trade(round(ships.sure, 1), round(trucks.sure), "the plan with the best objective")
    above = max(0.0, ours.objective / (choice.best_objective or 1) - 1)
    return (
        f"Integrated is the steadiest of {count(choice.candidates, 'good plan')}. Its objective is "
        f"{above:.2%} above the best. In new random weeks it "
        f"{said or 'has no sure gain over the plan with the best objective'}."
    )


def _starting(names: list[str]) -> str:
    return f"That depends on these starting values: {listing(names)}."
