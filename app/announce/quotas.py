"""A plan's export trucks as slots for an appointment system: by call and hour, in whole trucks."""

from collections.abc import Iterator
from datetime import datetime
from typing import Literal

from fastapi import Response
from pydantic import Field

from app.announce.download import plan_file
from app.announce.tables import Table, table_csv, table_xlsx
from planner import Plan
from planner.explain import hourly_quotas
from planner.model import Frozen, Moment, Problem, rare

QuotaExtension = Literal["csv", "xlsx", "json"]
COLUMNS = {
    "vessel": ("Vessel", 28),
    "voyage": ("Voyage", 12),
    "hour": ("Hour", 24),
    "trucks": ("Trucks", 10),
}


class Quota(Frozen):
    vessel: str
    voyage: str
    hour: Moment = Field(description="When the hour begins.")
    trucks: int
    call_id: str | None = rare(None, description="If the schedule has one.")


class Quotas(Frozen):
    terminal: str
    timezone: str
    quotas: tuple[Quota, ...] = Field(description="Call after call, by cut-off.")


def quotas_of(problem: Problem, plan: Plan) -> Quotas:
    def rows() -> Iterator[Quota]:
        for call, hours in hourly_quotas(problem, plan):
            who = call.model_dump(include={"vessel", "voyage", "call_id"})
            yield from (Quota(**who, hour=hour, trucks=trucks) for hour, trucks in hours)

    return Quotas(terminal=problem.terminal.name, timezone=plan.timezone, quotas=tuple(rows()))


def download_quotas(
    problem: Problem, plan: Plan, extension: QuotaExtension, edition: str, issued: datetime
) -> Response:
    """`edition` says which plan of the week it is: `Revision 2`."""
    listed = quotas_of(problem, plan)
    if extension == "json":
        body = listed.model_dump_json(indent=2).encode()
    else:
        table = _table(listed, issued)
        body = table_csv(table) if extension == "csv" else table_xlsx(table)
    return plan_file(
        body, extension, terminal=listed.terminal, kind="quotas", start=plan.start, edition=edition
    )


def _table(listed: Quotas, issued: datetime) -> Table:
    has_ids = any(quota.call_id for quota in listed.quotas)
    columns = COLUMNS | {"call_id": ("Call ID", 16)} if has_ids else COLUMNS
    records = [dict(quota, call_id=quota.call_id or "") for quota in listed.quotas]
    return Table("Export quotas", listed.terminal, listed.timezone, issued, columns, records)
