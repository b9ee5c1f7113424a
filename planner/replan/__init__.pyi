from .alongside import still_alongside
from .carrying import carry_over
from .changes import CallChange, compare_calls, moved_out
from .constraints import Constraints, Held, keys_in_period, keys_of
from .drop import land
from .early_ships import EarlyShips
from .edit import Drop, Edit, berthing_shown
from .giving_way import make_room, with_room_for_a_study
from .identity import (
    DRIFT_BY_ID,
    SLIP,
    leaving,
    merge_in_doubt,
    pair_versions,
    pair_weeks,
    sightings,
    split_in_doubt,
)
from .kept_plan import against_plan
from .manual_edit import apply_edit, as_it_stands, with_pins
from .moves import Move, how_moved, window_moves
from .pinning import all_of, pin_conflicts, pins_everything, with_own_pins
from .promises import FREEZE_H, MOVE_PRICE, Amount, Keeping, is_frozen, keep_promises
from .room import Room
from .solve import free_plan, replan
from .stand_ins import surrounded, with_stand_ins
from .surround import PublishedWeek, Surround, describe_stand_ins, real_bookings, still_standing_in

__all__ = [
    "DRIFT_BY_ID",
    "FREEZE_H",
    "MOVE_PRICE",
    "SLIP",
    "Amount",
    "CallChange",
    "Constraints",
    "Drop",
    "EarlyShips",
    "Edit",
    "Held",
    "Keeping",
    "Move",
    "PublishedWeek",
    "Room",
    "Surround",
    "against_plan",
    "all_of",
    "apply_edit",
    "as_it_stands",
    "berthing_shown",
    "carry_over",
    "compare_calls",
    "describe_stand_ins",
    "free_plan",
    "how_moved",
    "is_frozen",
    "keep_promises",
    "keys_in_period",
    "keys_of",
    "land",
    "leaving",
    "make_room",
    "merge_in_doubt",
    "moved_out",
    "pair_versions",
    "pair_weeks",
    "pin_conflicts",
    "pins_everything",
    "real_bookings",
    "replan",
    "sightings",
    "split_in_doubt",
    "still_alongside",
    "still_standing_in",
    "surrounded",
    "window_moves",
    "with_own_pins",
    "with_pins",
    "with_room_for_a_study",
    "with_stand_ins",
]
