"""A plan beside the other weeks as they are now: what is published, and stand-ins for the rest."""

from app.publishing.matching import MatchedWeek
from app.publishing.past import ROUNDING
from app.publishing.proposal import Proposal
from planner import Plan
from planner.model import Booking
from planner.replan import still_standing_in


def beside_neighbours(proposal: Proposal, matched: MatchedWeek) -> tuple[Plan, tuple[Booking, ...]]:
    """The plan as it is priced now, and the load that it is priced beside.

    A stand-in is only a guess. Where stand-ins alone would hold the plan back, they are left out.
    """
    constraints = proposal.assumptions.constraints
    if proposal.outdated:
        return proposal.plan, constraints.bookings
    published = matched.bookings(set(constraints.keys), proposal.plan)
    stand_ins = still_standing_in(proposal.problem, matched.surround(constraints.keys))
    plan = _priced(proposal, published + stand_ins)
    if stand_ins and any(trouble := _trouble(proposal, plan)):
        alone = _priced(proposal, published)
        if _trouble(proposal, alone) < trouble:
            return alone, published
    return plan, published + stand_ins


def upset(proposal: Proposal, plan: Plan) -> list[str]:
    """The calls that no longer sail as proposed. One that waited for a stand-in may go sooner."""
    guessed = any(one.stand_in for one in proposal.assumptions.constraints.bookings)
    departures = {call.key: call.departure for call in plan.calls}
    return [
        call.label
        for call in proposal.plan.calls
        if (later := departures[call.key] - call.departure) and (later > ROUNDING or not guessed)
    ]


def _trouble(proposal: Proposal, plan: Plan) -> tuple[int, int]:
    return len(plan.problems), len(upset(proposal, plan))


def _priced(proposal: Proposal, bookings: tuple[Booking, ...]) -> Plan:
    """A ship that waited for a stand-in keeps her time when it goes, since her window fits that."""
    before = proposal.assumptions.constraints.bookings
    if bookings == before:
        return proposal.plan
    plan = proposal.repriced_beside(bookings)
    if any(one.stand_in and one.berth and one not in bookings for one in before):
        berthings = {call.key: call.planned_berthing for call in plan.calls}
        sooner = [c for c in proposal.plan.calls if berthings[c.key] < c.planned_berthing]
        plan = proposal.repriced_beside(bookings, holding=sooner) if sooner else plan
    return plan.model_copy(update={"mode": proposal.plan.mode})
