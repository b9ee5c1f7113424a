"""What publishing a plan would do, and the planner's answers on which call is which."""

from datetime import datetime

from pydantic import BaseModel, Field

from app.core.formats.bulletin import PublishedWindow
from app.core.formats.runs import FreePlan
from app.core.web.api import ModeName, api_router
from app.core.web.dependencies import Db
from app.publishing import publish
from app.publishing.doubts import doubts, rule
from app.publishing.matching import MatchedWeek, match_week
from app.publishing.proposal import of_run
from app.publishing.review import review
from app.publishing.waits import longer_waits
from app.weeks.queries import get_schedule
from planner.model import Frozen, Moment

router = api_router("publishing")


class SameCall(Frozen):
    key: str = Field(description="Of the week's call, as in its plans.")
    uid: str = Field(description="Of the published call.")
    same: bool = Field(description="True: they are one call. False: they are two.")


class CallInDoubt(SameCall):
    vessel: str
    voyage: str
    eta: datetime
    published_voyage: str
    published_eta: datetime
    published_by_schedule: int
    sailed: bool = Field(description="The published call has, by its plan.")
    ruled: bool = Field(description="`same` is the planner's word, and no guess.")


class SameCalls(Frozen):
    version: int = Field(description="The schedule's, as you read it; 409 if it has moved.")
    calls: tuple[SameCall, ...]
    now: Moment | None = Field(default=None, description="That of the replan, if it had one.")


class Ruled(BaseModel):
    version: int = Field(description="The schedule's. If it was raised, plan the week again.")
    doubts: list[CallInDoubt]


class LongerWait(BaseModel):
    key: str
    vessel: str
    voyage: str
    wait_h: float = Field(description="From the ETA until work starts.")
    published_wait_h: float | None = Field(description="Null for a new call.")


class PlanReview(BaseModel):
    replaces: int = Field(description="The week's newest revision, or 0.")
    refusals: list[str] = Field(description="Why it cannot be published. Empty if it can.")
    overfull_zones: list[str] = Field(description="To be accepted by name.")
    windows_kept: int
    changes: list[PublishedWindow]
    vessel_hours: float
    free_plan: FreePlan | None = Field(description="Of a replan that ran to its end.")
    as_of: datetime = Field(description="What lies before it counts as past.")
    doubts: list[CallInDoubt] = Field(description="Calls that may or may not be a published one.")
    longer_waits: list[LongerWait]


@router.get("/runs/{run_id}/plans/{mode}/review")
def review_plan(db: Db, run_id: int, mode: ModeName) -> PlanReview:
    """What publishing the plan would change for trucking firms, and what its promises cost."""
    found = review(db, of_run(db, run_id, mode))
    return PlanReview(
        replaces=found.matched.number,
        refusals=list(publish.refusals(found, accepted=found.overfull)),
        overfull_zones=list(found.overfull),
        windows_kept=found.kept,
        changes=list(found.notice.windows),
        vessel_hours=found.plan.vessel_hours,
        free_plan=found.proposal.assumptions.free,
        as_of=found.now,
        doubts=_doubts(found.matched),
        longer_waits=[
            LongerWait(
                **wait.call.model_dump(include={"key", "vessel", "voyage"}),
                wait_h=wait.hours,
                published_wait_h=wait.before_h,
            )
            for wait in longer_waits(found.plan, found.matched.published)
        ],
    )


@router.post("/schedules/{schedule_id}/same-calls")
def split_or_join(db: Db, schedule_id: int, given: SameCalls) -> Ruled:
    """Say of a review's `doubts` which are one call, and which are two."""
    schedule = get_schedule(db, schedule_id)
    same = {(one.key, one.uid): one.same for one in given.calls}
    rule(db, match_week(db, schedule, now=given.now), same, given.version)
    return Ruled(version=schedule.version, doubts=_doubts(match_week(db, schedule, now=given.now)))


def _doubts(matched: MatchedWeek) -> list[CallInDoubt]:
    local = matched.schedule.terminal.definition.local
    return [
        CallInDoubt(
            key=one.key,
            uid=one.row.uid,
            same=one.same,
            vessel=one.call.vessel,
            voyage=one.call.voyage,
            eta=local(one.call.eta),
            published_voyage=one.row.call.voyage,
            published_eta=local(one.row.call.eta),
            published_by_schedule=one.row.schedule_id,
            sailed=one.sailed,
            ruled=one.ruled,
        )
        for one in doubts(matched)
    ]
