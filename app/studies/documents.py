"""Each study's results as JSON. The commands and the API give the same."""

from collections.abc import Mapping, Sequence
from typing import Any

from planner import Plan
from planner.model import Costs, Mode
from planner.studies import (
    Cell,
    Outcome,
    bill,
    capacity_needs,
    map_conclusion,
    nearest_plan,
    non_dominated,
    outcome_conclusion,
    teu_days,
    tradeoff_conclusion,
)

Json = dict[str, Any]


def capacity_document(cells: Sequence[Cell]) -> Json:
    needs = capacity_needs(cells)
    return {
        "conclusion": map_conclusion(cells),
        "needs": needs
        and {
            name: {"least": need.least, "enough": need.enough if need.levels_off else None}
            for name, need in needs._asdict().items()
        },
        "cells": [
            cell.model_dump(mode="json") | {"gain": cell.gain}
            for cell in sorted(cells, key=lambda cell: cell.capacity)
        ],
    }


def tradeoff_document(found: Sequence[Plan], costs: Costs) -> Json:
    """`found` are the plans of all the searches."""
    front = non_dominated(found)
    nearest = None if front else nearest_plan(found)
    return {
        "conclusion": tradeoff_conclusion(front, costs),
        "currency": costs.currency,
        "plans": [_with_costs(plan, costs) for plan in front],
        "nearest": nearest and nearest.document(),
    }


def outcome_document(outcome: Outcome) -> Json:
    return {"conclusion": outcome_conclusion(outcome), **outcome.model_dump(mode="json")}


def stress_document(outcomes: Mapping[Mode, Outcome]) -> Json:
    return {
        "conclusion": stress_conclusion(outcomes),
        "plans": {mode: outcome_document(outcome) for mode, outcome in outcomes.items()},
    }


def stress_conclusion(outcomes: Mapping[Mode, Outcome]) -> str:
    """About the first plan."""
    for mode, outcome in outcomes.items():
        return outcome_conclusion(outcome, f"The {mode} plan")
    return "No plan was simulated."


def _with_costs(plan: Plan, costs: Costs) -> Json:
    cost = bill(plan, costs)
    return {"teu_days": teu_days(plan), "cost": cost and cost.model_dump(), **plan.document()}
