"""Steps 1, 2 and 5 of docs/programmer/model.md in plain Python: each start is found by trying
every moment at which something stops being in the way."""

import math
from collections import namedtuple
from functools import cache
from itertools import pairwise

from scipy.optimize import brentq

EPS = 1e-9
Stay = namedtuple("Stay", "index start worked departure")
Times = namedtuple("Times", "starts departures unsettled")


def overlap(one, other, gap=0):
    return one[0] < other[1] + gap - 1e-6 and other[0] < one[1] + gap - 1e-6


class PlainQuay:
    def __init__(self, model):
        self.model, self.calls, self.rules = model, model.calls, model.rules
        self.tide = None if model.repeating else model.terminal.tide
        self.windows, self.closures = cache(self._windows), cache(self._closures)

    def length(self, index):
        return self.calls[index].loa_m or self.rules.default_loa_m or 0

    def hull(self, index, name):
        if not self.model.berths[name].length_m:
            return -math.inf, math.inf
        position = self.model.places[index][0]
        return position, position + self.length(index)

    def cranes(self, index, name):
        return self.model.places[index][1] if self.model.berths[name].cranes else 0

    def most_cranes(self, index, name):
        call, berth = self.calls[index], self.model.berths[name]
        if not berth.cranes or not (call.discharge_teu + call.load_teu or name in call.hours):
            return 0
        by_length = max(1, int(self.length(index) // self.rules.crane_spacing_m))
        return min(call.max_cranes or by_length, berth.cranes)

    def fits(self, index, name):
        berth, hull = self.model.berths[name], self.hull(index, name)
        draft = self.calls[index].draft_m or 0
        shallow = [one for one in berth.sections if draft > (one.max_draft_m or math.inf)]
        on_it = not berth.length_m or -1e-6 <= hull[0] <= hull[1] <= berth.length_m + 1e-6
        return on_it and not any(overlap(hull, (one.from_m, one.to_m)) for one in shallow)

    def handling(self, index, name, zone, cranes):
        call, berth, rules = self.calls[index], self.model.berths[name], self.rules
        teu, most, ratio = call.discharge_teu + call.load_teu, self.most_cranes(index, name), 1
        if most:
            cranes, power = cranes or most, rules.crane_exponent
            work = teu / (berth.teu_per_crane_h * cranes**power)
            work = call.hours[name] * (most / cranes) ** power if name in call.hours else work
        else:
            work = call.hours.get(name, teu and teu / berth.teu_per_h)
        if zone:
            nearest = min(other.distance_m[name] for other in self.model.zones.values())
            metres = (
                teu * self.distance(index, name, self.model.zones[z]) for z, teu in zone.items()
            )
            ratio = sum(metres) / call.load_teu / nearest
        return rules.mooring_h + (1 + rules.distance_effect * (ratio - 1)) * work

    def distance(self, index, name, zone):
        low, high = self.hull(index, name)
        mark = zone.opposite_m.get(name, 0)
        return zone.distance_m[name] + abs(min(max(mark, low), high) - mark)

    def _windows(self, index):
        draft, hour = self.calls[index].draft_m, self.model.hour
        if not (self.tide and draft):
            return None
        needed = draft * (1 + self.tide.under_keel) - self.tide.depth_m
        if all(water.m >= needed for water in self.tide.heights):
            return None
        windows = []
        for one, other in pairwise(self.tide.heights):
            begins, ends = hour(one.at), hour(other.at)

            def spare(moment, one=one, other=other, begins=begins, ends=ends):
                risen = (1 - math.cos(math.pi * (moment - begins) / (ends - begins))) / 2
                return one.m + (other.m - one.m) * risen - needed

            if max(one.m, other.m) >= needed:
                turn = brentq(spare, begins, ends) if min(one.m, other.m) < needed else None
                windows.append(
                    (begins if one.m >= needed else turn, ends if other.m >= needed else turn)
                )
        return windows

    def passes(self, index, moment):
        """The first moment from this one that the tide allows, or None."""
        if (windows := self.windows(index)) is None:
            return moment
        return next((max(moment, begins) for begins, ends in windows if ends + EPS >= moment), None)

    def _closures(self, name):
        hour, periods = self.model.hour, self.model.berths[name].unavailable
        spans = [
            (hour(p.start), hour(p.end), (p.from_m or -math.inf, p.to_m or math.inf))
            for p in periods
        ]
        if not self.model.repeating:
            return spans
        weekly = [span for span in spans if span[0] < 168 and span[1] > 0]
        return [(a + 168 * week, b + 168 * week, m) for a, b, m in weekly for week in range(-2, 30)]

    def stay(self, index, name, handling, soonest, before):
        hull, rules = self.hull(index, name), self.rules
        closures = [span for span in self.closures(name) if overlap(hull, span[2])]
        for other in before:
            if overlap(hull, self.hull(other.index, name), rules.clearance_m):
                soonest = max(soonest, other.departure + rules.changeover_h)
        spare = (self.model.berths[name].cranes or 0) - self.cranes(index, name)

        def in_use(moment):
            working = (one for one in before if one.start - EPS <= moment < one.worked - EPS)
            return sum(self.cranes(one.index, name) for one in working)

        def after_the_tide(moment):
            return moment if (passes := self.passes(index, moment)) is None else passes

        moments = [soonest, *(span[1] for span in closures), *(one.worked for one in before)]
        moments += [begins for begins, _ in self.windows(index) or ()]
        for start in sorted(moment for moment in moments if moment >= soonest):
            worked = start + handling
            departure = after_the_tide(worked)
            rises = [start, *(one.start for one in before if start < one.start < worked - EPS)]
            if (
                after_the_tide(start) == start
                and not any(
                    start < ends and departure > begins + EPS for begins, ends, _ in closures
                )
                and (not self.cranes(index, name) or max(map(in_use, rises)) <= spare)
            ):
                return Stay(index, start, worked, departure)
        raise AssertionError("After everything else, a ship can always start.")

    def times(self, orders, zones, ready=None, planned=None):
        """Step 2, or with `ready` and `planned` step 5."""
        model, starts, departures, unsettled = self.model, {}, {}, False
        for name, order in orders.items():
            runs = [[]]
            for _ in range(3 if model.repeating else 1):
                before = [Stay(i, *(time - 168 for time in rest)) for i, *rest in runs[-1]]
                for index in order:
                    soonest = max(
                        model.hour(self.calls[index].eta),
                        model.not_before.get(index, -math.inf),
                        model.pinned_closes.get(index, -math.inf) + self.rules.cutoff_lead_h,
                        (ready or {}).get(index, -math.inf),
                        planned[index] if planned and model.berths[name].length_m else -math.inf,
                    )
                    handling = self.handling(
                        index, name, zones.get(index), self.cranes(index, name)
                    )
                    before.append(self.stay(index, name, handling, soonest, before))
                runs.append(before[len(runs[-1]) :])
            stays = runs[2 if model.repeating else 1]
            unsettled |= any(
                abs(a.start - b.start) > 1e-6 for a, b in zip(stays, runs[-1], strict=True)
            )
            for stay in stays:
                starts[stay.index], departures[stay.index] = stay.start, stay.departure
        return Times(starts, departures, unsettled)
