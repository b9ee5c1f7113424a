"""The whole terminal as its bound sees it: rows of room, each to be rented by the hour.

A berth has a row for its place, and may have one for its cranes. A zone has a row for its TEU, and
may have more on the rulers of rulers.py. Hours count from the earliest opening of any window.
"""

from typing import NamedTuple

from planner.pricing.tables import Floats, Ints, Records, record

# A start that lies more than so many hours after a call's release pays no rent.
LONGEST_WAIT_H = 168

# `idle_h` is the part of her handling that no choice changes, and `first_cutoff` is the cut-off for
# her release. A call `splits` if her load may lie in several zones.
TENANT = record("eta release deadline priority idle_h quickest length", "first_cutoff loads splits")
# A call at a berth. `work` is infinite where she may not go. Her hull's lower end lies between
# `lowest` and `highest`. `least_ratio` is that of a split load in an empty yard, or 0 until known.
VISIT = record("work lowest highest least_ratio", "fewest_cranes most_cranes")
# A berth. Its place has the row of its own number. `gaps` and `marks` say how many it has.
PLACE = record("nearest_m", "crane_row gaps marks")
# A zone, for the load in hand: its rent for all of it, the share that it could take, and its cost
# with the distance. That is infinite once it has been filled.
BID = record("rent share cost", "")


class Market(NamedTuple):
    lead_h: float
    changeover_h: float
    distance_effect: float
    tenants: Records
    visits: Records
    places: Records
    gaps: Floats
    """By berth: the open times between closures."""
    crane_powers: Floats
    sizes: Floats
    """By call and row: what her hull, one crane, or her whole load takes."""
    room: Floats
    """By row and hour. A repeating week has only its 168."""

    has_bookings: bool
    """The room of some zone changes from hour to hour."""
    first_zone_row: int
    rows_per_zone: int
    ratio: Floats
    opposite: Floats
    zones_by_distance: Ints
    marks: Floats
    """By berth: the different metre marks that zones lie behind."""
    most_shares: Floats
    """By call and zone: how much of her load may lie there."""
    opens: Ints
    """By call, and by cut-off from her first: the hour from which her load comes."""
    filled_by: Ints
    """Likewise: the hour from which all of it is there."""
    ordinals: Ints
    """This and the next two are as in `Tables`, and give the gradual fill."""
    popularity: Floats
    shares: Floats


class Books(NamedTuple):
    """What changes from one round to the next. The first three are by row and hour."""

    prices: Floats
    rents: Floats
    """The sum of the prices before each hour."""
    usage: Floats
    filled: Floats
    """By hour: the share of the load in hand that is in the yard, while it is coming."""
    bids: Records
    """By rank of distance."""
    work: Ints
    """One number: about how many starts could have been priced in the time spent so far."""
