"""The local search: simulated annealing over all of a plan's decisions."""

import math
from enum import IntEnum
from typing import NamedTuple

from planner.pricing.jit.compiled import also_compiled, entry, kernel, kernel_apart
from planner.pricing.jit.pointer import by_pointer
from planner.pricing.loading import change_to, load, store
from planner.pricing.price import Score, finish, note_planned_times, score, time_berths
from planner.pricing.state import State
from planner.pricing.tables import NONE, ROUNDING, Ints, Records, Tables
from planner.pricing.trial import keep, undo
from planner.search import berth_moves, quay_moves, yard_moves
from planner.search.chance import Dice, below, uniform
from planner.search.dividing import divide_loads
from planner.search.making_room import make_room
from planner.search.picking import pick
from planner.search.ranking import is_better
from planner.search.windows import follow_berthing, settle_windows

# How many calls' shares of the gate's and the yard's cost one move might win back.
HOPE = 2.5
# When a close moves: the chance that its opening goes along, and that it stays.
SLIDE, STAY = 0.1, 0.6
# The chance that windows give way to a full zone, and that a change of berth spreads them out.
SQUEEZE, SPREAD = 0.6, 0.08
# The chance that other windows give way too, if the zone is still overfull.
MAKING_ROOM = 0.65


class Move(IntEnum):
    REORDER = 0
    RELOCATE = 1
    TRADE = 2
    DISPLACE = 3
    SWAP_STRETCH = 4
    REZONE = 5
    REOPEN = 6
    REOPEN_TWO = 7
    RECLOSE = 8
    PROMISE = 9
    MOVE_ALONG = 10
    JUMP_QUEUE = 11
    GIVE_WAY = 12
    SWAP_POSITIONS = 13
    MIRROR = 14
    RECRANE = 15
    CHANGE_PLACES = 16
    SWAP_ROLES = 17


class Recipe(NamedTuple):
    moves: Ints
    """Drawn from at random, so a move stands in it as often as it is wanted."""
    temperature: float
    objective_weight: float
    truck_weight: float
    penalty: float
    ceiling: float
    """No plan with a higher objective is accepted."""
    trucks_first: bool
    excess_weight: float = 0.0
    leeway: float = math.inf
    """The vessel hours that a trial at a quay may lose on the way, to win them back later."""
    gate_weight: float = 1.0
    """Below 1 the gate is soft: a ship can move before the windows around her have adjusted."""


class Stint(NamedTuple):
    trials: int
    calls: Ints
    """Each trial begins at one of these."""
    hot: int
    """So many of them, the first, feel the recipe's temperature. The others feel only the last."""
    cooling: float = 1.0
    hardening: float = 1.0
    stiffening: float = 1.0
    """What temperature, penalty and gate weight have been multiplied by when the stint ends."""
    resumes: bool = False
    """The state still holds the last stint's plan, so only what differs is priced again."""


@entry
def anneal(
    all_tables: Tables,
    whole: State,
    recipe: Recipe,
    stint: Stint,
    dice: Dice,
    spare: Ints,
    choices: Records,
    best_choices: Records,
) -> tuple[Score, Score, float]:
    """Walk on from `choices`, in place. Gives the last and the best score, and the mean cost."""
    tables, state = by_pointer(all_tables), by_pointer(whole)
    if stint.resumes:
        change_to(tables, state, choices)
    else:
        load(tables, state, choices)
    settle_windows(tables, state)
    finish(tables, state)
    keep(state)
    store(state, best_choices)
    present = best = score(tables, state)
    trial, kept, hope = state.totals[0], state.kept_totals[0], HOPE / len(choices)
    heat, coldest, penalty = recipe.temperature, recipe.temperature * stint.cooling, recipe.penalty
    cooling, hardening = stint.cooling ** (1 / stint.trials), stint.hardening ** (1 / stint.trials)
    gate_weight, stiffening = recipe.gate_weight, stint.stiffening ** (1 / stint.trials)
    per_load, costs = 1 / tables.mean_load, search_cost(recipe, present, penalty, gate_weight)

    for _ in range(stint.trials - 1):
        heat, penalty, gate_weight = heat * cooling, penalty * hardening, gate_weight * stiffening
        cost = search_cost(recipe, present, penalty, gate_weight)
        costs += cost
        move = recipe.moves[below(dice, len(recipe.moves))]
        drawn = pick(tables, state, dice, stint.calls, Move.REOPEN <= move <= Move.RECLOSE)
        index, temperature = stint.calls[drawn], heat if drawn < stint.hot else coldest
        if not _propose(tables, state, move, index, dice, spare):
            undo(tables, state)
            continue
        # The rise that will be accepted is drawn first, so that most trials can be dropped on
        # their berth hours alone, before the yard and the gate are run.
        draw = uniform(dice)
        beyond_berths = cost - recipe.objective_weight * kept.planned_hours
        # This is at least the luck, and spares most trials the logarithm.
        at_most = draw / (1 - draw) * (temperature + max(0.0, beyond_berths) * hope)
        state.changes[0].most_rise = recipe.objective_weight * at_most + recipe.leeway
        time_berths(tables, state)
        rise = recipe.objective_weight * (trial.planned_hours - kept.planned_hours)
        if trial.planned_hours >= recipe.ceiling or rise > at_most + ROUNDING:
            undo(tables, state)
            continue
        luck = -math.log(1 - draw)
        allowed = temperature * luck
        hopeless = allowed + beyond_berths * min(1.0, hope * luck)
        if rise > hopeless:
            undo(tables, state)
            continue
        note_planned_times(tables, state)
        if tables.has_cargo:
            _refit_cargo(tables, state, dice, move == Move.SWAP_ROLES)
            rise = recipe.objective_weight * (trial.planned_hours - kept.planned_hours)
            rise += penalty * per_load * (trial.overflow - kept.overflow)
            if rise > hopeless or _same(state):
                undo(tables, state)
                continue
        finish(tables, state)
        tried = score(tables, state)
        if is_better(tried, best, recipe.trucks_first):
            best = tried
            store(state, best_choices)
        rise = search_cost(recipe, tried, penalty, gate_weight) - cost
        if rise > allowed or tried.objective > recipe.ceiling:
            undo(tables, state)
        else:
            keep(state)
            present = tried

    store(state, choices)
    return present, best, costs / stint.trials


@kernel
def _refit_cargo(tables: Tables, state: State, dice: Dice, openings_stay: bool) -> None:
    """The windows follow the new times, and loads that no longer fit are given room."""
    trial, kept = state.totals[0], state.kept_totals[0]
    if state.changes[0].berths > 1 and not openings_stay and uniform(dice) < SPREAD:
        yard_moves.spread_out(tables, state, dice, state.touched_calls[0])
    drift = 0.0 if openings_stay else _drift(tables, dice)
    follow_berthing(tables, state, drift, uniform(dice) < SQUEEZE)
    if tables.max_parts > 1 and divide_loads(tables, state, dice):
        # Other zones mean other handling times.
        state.changes[0].seeking = 0
        time_berths(tables, state)
        note_planned_times(tables, state)
        follow_berthing(tables, state, 0.0, False)
    if not tables.by_parts and trial.overflow > kept.overflow and uniform(dice) < MAKING_ROOM:
        make_room(tables, state, dice)


@kernel
def _drift(tables: Tables, dice: Dice) -> float:
    """An opening goes along with its close, or stays, or leans back to hold the mean arrival."""
    draw = uniform(dice)
    if draw < SLIDE:
        return 1.0
    return 0.0 if draw < SLIDE + STAY else -1 / tables.arrival_lean


def search_cost(recipe: Recipe, plan: Score, penalty: float, gate_weight: float) -> float:
    return (
        recipe.objective_weight * (plan.objective - (1 - gate_weight) * plan.gate_cost)
        + recipe.truck_weight * plan.truck_wait_hours
        + penalty * plan.breach
        + recipe.excess_weight * plan.excess
    )


also_compiled(search_cost)


@kernel
def _same(state: State) -> bool:
    """Whether making the windows legal has taken back the whole move."""
    if state.changes[0].berths:
        return False
    for index in state.touched_calls[: state.changes[0].calls]:
        choice, kept = state.calls[index], state.kept_calls[index]
        if choice.opens != kept.opens or choice.closes != kept.closes:
            return False
    return True


@kernel
def _propose(tables: Tables, state: State, move: int, index: int, dice: Dice, spare: Ints) -> bool:
    if move == Move.REORDER:
        quay_moves.let_others_seek(tables, state, dice, NONE)
        return berth_moves.reorder(state, dice, index)
    if move == Move.RELOCATE:
        return berth_moves.relocate(tables, state, dice, spare, index)
    if move == Move.TRADE:
        return berth_moves.trade(tables, state, dice, spare, index)
    if move == Move.DISPLACE:
        return berth_moves.displace(tables, state, dice, spare, index)
    if move == Move.SWAP_STRETCH:
        return berth_moves.swap_stretch(tables, state, dice, spare, index)
    if move == Move.SWAP_ROLES:
        return berth_moves.swap_roles(tables, state, dice, index)
    if move == Move.REZONE:
        return yard_moves.rezone(tables, state, dice, index)
    if move == Move.REOPEN:
        return yard_moves.reopen(tables, state, dice, index)
    if move == Move.REOPEN_TWO:
        return yard_moves.reopen_two(tables, state, dice, index)
    if move == Move.RECLOSE:
        return yard_moves.reclose(tables, state, dice, index)
    if move == Move.PROMISE:
        return yard_moves.reconsider_promise(tables, state, index)
    return _propose_at_a_quay(tables, state, move, dice, index)


@kernel_apart
def _propose_at_a_quay(tables: Tables, state: State, move: int, dice: Dice, index: int) -> bool:
    if move == Move.MOVE_ALONG:
        return quay_moves.move_along(tables, state, dice, index)
    if move == Move.JUMP_QUEUE:
        return quay_moves.jump_queue(tables, state, dice, index)
    if move == Move.GIVE_WAY:
        return quay_moves.give_way(tables, state, dice, index)
    if move == Move.SWAP_POSITIONS:
        return quay_moves.swap_positions(tables, state, dice, index)
    if move == Move.CHANGE_PLACES:
        return quay_moves.change_places(tables, state, dice, index)
    if move == Move.MIRROR:
        return quay_moves.mirror(tables, state, dice, index)
    return quay_moves.recrane(tables, state, dice, index)
