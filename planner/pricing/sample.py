"""A problem to compile kernels with."""

from datetime import datetime

from planner.model.berth import Berth
from planner.model.call import Call
from planner.model.problem import Problem, make_problem
from planner.model.terminal import Gate, Terminal, Zone


def smallest_problem() -> Problem:
    """Its tables have the same types as any other's."""
    terminal = Terminal(
        name="Warm-up",
        timezone="UTC",
        gate=Gate(lanes=1, trucks_per_lane_h=10, queue="fluid"),
        berths=(Berth(name="B", teu_per_h=10),),
        zones=(Zone(name="Z", capacity_teu=10, distance_m={"B": 1}),),
    )
    call = Call(vessel="V", eta=datetime(2000, 1, 3), discharge_teu=0, load_teu=10)
    return make_problem(terminal, [call], horizon="repeating")
