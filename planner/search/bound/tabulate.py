"""From a problem's tables to its market."""

import math

import numpy as np

from planner.explain.cutoffs import latest_closes
from planner.model.berth import SAME_M
from planner.model.problem import WEEK_H
from planner.pricing.tables import BERTHED, NONE, PINNED, Floats, Records, Tables
from planner.search.bound.holds import least_holds
from planner.search.bound.limits import deadlines, open_times, quickest_handling, releases
from planner.search.bound.market import BID, LONGEST_WAIT_H, PLACE, TENANT, VISIT, Books, Market
from planner.search.bound.rows import all_rows, rented_pools

# Hours are priced up to a day after the known plan's last departure, but no more than these.
MOST_HOURS = 3000


def open_market(
    tables: Tables, shape: tuple[float, float], last_departure: float
) -> tuple[Market, Books]:
    """The market and its empty books. `shape` is that of the arrivals."""
    release = releases(tables)
    cutoffs = latest_closes(tables, release, any_hour=True)[:, None] + np.arange(LONGEST_WAIT_H + 3)
    opens, filled_by = least_holds(tables, shape, cutoffs)
    origin = min(int(opens.min()), math.floor(release.min()))
    end = math.ceil(max(last_departure, release.max())) + (WEEK_H if tables.repeating else 24)
    hours = range(origin, min(end, origin + MOST_HOURS, tables.last_hour))
    # A load that is still coming in the last hour is not counted at all.
    counted = (filled_by < hours.stop) & (cutoffs < tables.last_hour)
    opens, filled_by = np.where(counted, [opens, filled_by], hours[-1]) - origin

    rows, (gaps, gap_counts) = all_rows(tables, hours), open_times(tables)
    pools, places = rented_pools(tables), np.zeros(len(tables.berths), PLACE)
    places["nearest_m"], places["gaps"] = tables.berths["nearest_m"], gap_counts
    places["crane_row"] = NONE
    places["crane_row"][pools] = len(places) + np.arange(len(pools))
    opposite = np.where(tables.berths["length"][:, None] > 0, tables.opposite, 0)
    marks = np.zeros(opposite.shape)
    for row, place, each in zip(marks, places, map(np.unique, opposite), strict=True):
        row[: len(each)], place["marks"] = each, len(each)

    tenants, first_zone_row = _tenants(tables, release, origin), len(places) + len(pools)
    tenants["first_cutoff"] = cutoffs[:, 0] - origin
    market = Market(
        lead_h=tables.cutoff_lead_h,
        changeover_h=tables.changeover_h,
        distance_effect=tables.distance_effect,
        tenants=tenants,
        visits=_visits(tables, tenants),
        places=places,
        gaps=gaps - origin,
        crane_powers=tables.crane_powers,
        sizes=np.ascontiguousarray(rows.sizes),
        room=np.ascontiguousarray(rows.room),
        has_bookings=bool(not tables.repeating and (rows.room < 1).any()),
        first_zone_row=first_zone_row,
        rows_per_zone=(len(rows.room) - first_zone_row) // len(tables.room),
        ratio=tables.ratio,
        opposite=opposite,
        zones_by_distance=tables.zones_by_distance,
        marks=marks,
        most_shares=_most_shares(tables),
        opens=opens,
        filled_by=filled_by,
        ordinals=tables.ordinals[origin - tables.first_hour :],
        popularity=tables.popularity,
        shares=tables.shares,
    )
    prices, rents, usage = np.zeros((3, len(rows.room), len(hours)))
    filled, bids = np.zeros(len(hours)), np.zeros(len(tables.room), BID)
    return market, Books(prices, rents, usage, filled, bids, np.zeros(1, np.int64))


def _tenants(tables: Tables, release: Floats, origin: int) -> Records:
    calls, tenants = tables.calls, np.zeros(len(tables.calls), TENANT)
    tenants["eta"], tenants["release"] = calls["eta"] - origin, release - origin
    tenants["deadline"] = deadlines(tables) - origin
    tenants["priority"], tenants["length"] = calls["priority"], calls["length"]
    tenants["idle_h"] = np.where(calls["set_stay"] >= 0, calls["set_stay"], tables.mooring_h)
    tenants["quickest"], tenants["loads"] = quickest_handling(tables).min(axis=1), calls["load"] > 0
    # Parts that were given stay as they are, and those of a window that is past are not counted.
    unruly = (tables.given_zones[:, :, 1] != NONE).any(axis=1) | (calls["window_past"] > 0)
    tenants["splits"] = (calls["load"] > 0) & tables.by_parts & (unruly | (tables.max_parts > 1))
    return tenants


def _visits(tables: Tables, tenants: Records) -> Records:
    calls, visits = tables.calls[:, None], np.zeros(tables.work.shape, VISIT)
    work = np.where(calls["set_stay"] >= 0, 0, tables.work)
    visits["work"] = np.where(tables.usable, work, math.inf)
    visits["least_ratio"] = 1 - tenants["splits"][:, None]
    most, pinned = tables.most_cranes, calls["pinned_cranes"]
    visits["most_cranes"] = np.where(pinned > 0, np.minimum(pinned, most), most)
    visits["fewest_cranes"] = np.minimum(np.maximum(pinned, 1), most)
    for berth in np.flatnonzero(tables.berths["length"]):
        items = np.arange(len(calls)) * len(tables.berths) + berth
        lowest = tables.stretches[tables.stretch_ends[items], 0] - SAME_M
        highest = tables.stretches[tables.stretch_ends[items + 1] - 1, 1] + SAME_M
        # The place of a ship that has berthed is not judged.
        span = np.where(calls["phase"] < BERTHED, np.c_[lowest, highest], [-math.inf, math.inf])
        span = np.where(calls["position_pinned"], calls["pinned_position"], span)
        visits["lowest"][:, berth], visits["highest"][:, berth] = span.T
    return visits


def _most_shares(tables: Tables) -> Floats:
    """A part is all there for an hour at least, and so no larger than the most room of its zone."""
    calls, room = tables.calls, tables.room.max(axis=1)
    held = np.where(calls["window_past"] | calls["recorded"], 0, calls["held_teu"])[:, None]
    shares: Floats = np.divide(room, held, out=np.ones((len(calls), len(room))), where=held > room)
    for index in np.flatnonzero(calls["pinned_zone"] != NONE):
        zones, teu = tables.given_zones[index, PINNED], tables.given_teu[index, PINNED]
        shares[index] = 0
        shares[index, zones[zones != NONE]] = teu[zones != NONE] / calls["load"][index]
    return shares
