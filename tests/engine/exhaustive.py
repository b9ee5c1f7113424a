"""Every plan of a tiny problem, priced by the plain model."""

import math
from itertools import permutations, product

from tests.engine.plain_model import EPS, PlainModel

GRID_M = 100


def best_outcome(problem):
    """The feasible outcome with the least objective and then waiting, or None."""
    model, best = PlainModel(problem), None
    loading = [index for index, call in enumerate(problem.calls) if call.load_teu]
    for orders, places in _quay_plans(model):
        model.places = places
        for names in product(model.zones, repeat=len(loading)):
            zones = {
                i: {name: problem.calls[i].load_teu} for i, name in zip(loading, names, strict=True)
            }
            planned, departures, _ = model.quay.times(orders, zones)
            at_least = sum(
                call.priority * (departures[index] - model.hour(call.eta))
                for index, call in enumerate(problem.calls)
            )
            if best and at_least + model.long_waits(departures) > best.objective + 1e-6:
                continue
            options = [_windows(model, i, planned[i], departures[i]) for i in loading]
            for windows in product(*options):
                waiting = model.queue(tuple(zip(loading, windows, strict=True)))[1]
                if (
                    best
                    and at_least + model.rules.truck_hour_weight * waiting > best.objective + 1e-6
                ):
                    continue
                outcome = model.price(
                    orders, zones, dict(zip(loading, windows, strict=True)), planned
                )
                if not outcome.broken and (best is None or _better(outcome, best)):
                    best = outcome
    return best


def _better(one, other):
    if abs(one.objective - other.objective) > 1e-6:
        return one.objective < other.objective
    return one.truck_wait_hours < other.truck_wait_hours


def _quay_plans(model):
    for orders in _berth_plans(model):
        at_a_quay = [
            (i, name) for name in orders if model.berths[name].length_m for i in orders[name]
        ]
        for places in product(*(_places(model, *pair) for pair in at_a_quay)):
            yield (
                orders,
                {index: place for (index, _), place in zip(at_a_quay, places, strict=True)},
            )


def _places(model, index, name):
    """A tiny problem's metres are all multiples of GRID_M, and so some best plan's are too."""
    spare = model.berths[name].length_m - model.quay.length(index)
    most = model.quay.most_cranes(index, name)
    return list(product(range(0, int(spare) + 1, GRID_M), range(min(most, 1), most + 1)))


def _berth_plans(model):
    seen = set()
    for sequence in permutations(range(len(model.calls))):
        for berths in product(model.berths, repeat=len(sequence)):
            orders = {
                name: tuple(i for i in sequence if berths[i] == name) for name in model.berths
            }
            if (key := tuple(orders.values())) not in seen:
                seen.add(key)
                if all(model.takes(index, berth) for index, berth in enumerate(berths)):
                    yield orders


def _windows(model, index, planned, departure):
    rules = model.rules
    cutoff = model.latest_close(planned)
    return [
        (opens, closes)
        for closes in range(cutoff - rules.cutoff_slack_h, cutoff + 1)
        for opens in range(math.ceil(departure - EPS) - rules.max_stay_h, closes)
        if (model.listed(rules.opening_hours, opens) if rules.opening_hours else model.lanes(opens))
        and model.window_is_legal(index, opens, closes)
    ]
