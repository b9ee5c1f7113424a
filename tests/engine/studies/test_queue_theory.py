"""The simulated gate against exact results for steady queues."""

import ast
import math
import re

import numpy as np
import pytest

from planner.studies.stress.lanes import opening_of, service_starts
from tests.engine.studies.cases import stressed, terminal, visit
from tests.support.samples import ROOT

RATE_PER_H = 50


def pollaczek_khinchine_h(load, k):
    """The mean wait in M/Ek/1."""
    return load / (RATE_PER_H * (1 - load)) * (1 + 1 / k) / 2


def erlang_c_h(load, lanes):
    """The mean wait in M/M/c."""
    offered = load * lanes
    all_busy = offered**lanes / math.factorial(lanes) / (1 - load)
    some_free = sum(offered**busy / math.factorial(busy) for busy in range(lanes))
    return all_busy / (all_busy + some_free) / (lanes * RATE_PER_H * (1 - load))


@pytest.mark.parametrize(
    ("lanes", "k", "load", "exact_h"),
    [
        *(
            (1, k, load, pollaczek_khinchine_h(load, k))
            for k, load in [(1, 0.5), (4, 0.8), (9, 0.6)]
        ),
        *((lanes, 1, load, erlang_c_h(load, lanes)) for lanes, load in [(2, 0.7), (5, 0.8)]),
    ],
)
def test_a_long_even_window_waits_as_theory_says(lanes, k, load, exact_h):
    # So many independent arrivals are a Poisson stream, and the start from empty is lost in them.
    trucks, hours = load * lanes * RATE_PER_H * 1000, 1000
    site = terminal({"lanes": lanes, "trucks_per_lane_h": RATE_PER_H, "erlang_k": k})

    outcome = stressed(
        site, visit("A", 0, hours, trucks, hours={"B": 1}), weeks=int(1.5e6 / trucks)
    )

    assert outcome.truck_wait_hours.mean / trucks == pytest.approx(exact_h, rel=0.03)


def test_lanes_follow_the_shifts_and_work_overtime():
    # Two lanes, then one, then half an hour of overtime, and from hour 4 one again.
    opening = opening_of(0, np.array([2, 1, 0, 0, 1, 1]), overtime_h=0.5)

    starts = service_starts(np.zeros(8), np.full(8, 0.6), opening)

    assert starts.tolist() == pytest.approx([0, 0, 0.6, 0.6, 1.2, 1.8, 2.4, 4])


def test_the_simulation_imports_nothing_that_knows_of_queues():
    imported = {
        f"{node.module}.{name.name}"
        for path in (ROOT / "planner/studies/stress").glob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ImportFrom)
        for name in node.names
    }

    engine = [name for name in imported if name.startswith(("planner.pricing", "planner.search"))]
    allowed = {"gate.hours", "gate.pattern", "quay", "yard", "jit", "tables", "tabulate", "sample"}
    allowed |= {"axis", "choices", "state", "whole_plan"}  # The ships' timing is the planner's.
    homes = (re.match(r"planner\.\w+\.(gate\.\w+|\w+)", name)[1] for name in engine)
    assert set(homes) == allowed
