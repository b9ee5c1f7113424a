"""What the comparison shows of the random weeks."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy.orm import Session

from app.core.tables.runs import RunRow
from app.learning.queries import learnt_keys
from app.runs import expected_summary as summary
from app.terminals.unconfirmed import unconfirmed
from planner import Plan
from planner.model import Mode, Problem


def expected_view(
    db: Session, run: RunRow, problem: Problem, plans: Mapping[Mode, Plan]
) -> dict[str, Any] | None:
    """None for a run that has only planned figures."""
    if not (expected := run.expected):
        return None
    ours, claims = plans["integrated"], summary.claims(problem, expected, plans)
    leading = claims.get("current" if "current" in plans else "sequential")
    accepted = learnt_keys(db, run.schedule.terminal)
    learnt = {key for key, at in accepted.items() if at <= run.created_at}
    starting = unconfirmed(run.terminal, learnt)
    if ours.stays == "file" and all(call.etb and call.etd for call in problem.calls):
        starting = starting._replace(quay=[n for n in starting.quay if n == "time between ships"])
    # With no claim against the leading rival, the next one is explained.
    explained = leading or next(iter(claims.values()), None)
    return {
        "figures": expected,
        "claims": claims,
        "leading": leading,
        "rests_on": list(summary.rests_on(explained, ours, starting)) if explained else [],
        "explained": explained,
        "weeks": summary.weeks_line(expected, learnt="spreads" in learnt),
        "choice": summary.choice_line(expected, ours),
    }
