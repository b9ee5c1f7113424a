"""How a plan's windows differ from those that were announced."""

from datetime import datetime
from typing import Literal

from planner.model.parts import same_zones
from planner.model.plan import Plan, window_of
from planner.replan.constraints import Constraints

Move = Literal["shortened", "lengthened", "moved", "rezoned"]
Window = tuple[datetime, datetime]


def how_moved(before: Window, after: Window) -> Move | None:
    loses = after[0] > before[0] or after[1] < before[1]
    gains = after[0] < before[0] or after[1] > before[1]
    if loses:
        return "moved" if gains else "shortened"
    return "lengthened" if gains else None


def window_moves(constraints: Constraints, plan: Plan) -> dict[str, Move]:
    """By call key, each promise that `plan` does not keep to the letter."""
    moves: dict[str, Move] = {}
    for call in plan.calls:
        pin, window = constraints.pins.get(call.key), window_of(call)
        if pin and pin.promise and window:
            if move := how_moved(pin.promise.window, window):
                moves[call.key] = move
            elif not same_zones(call, pin.promise):
                moves[call.key] = "rezoned"
    return moves
