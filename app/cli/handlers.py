"""What a worker does with each kind of job."""

from collections.abc import Mapping

from app.core.jobs.attempt import Handler
from app.publishing.job import plan_run_and_open_draft
from app.runs.starting import KIND as RUN
from app.studies.jobs import HANDLERS as STUDY_HANDLERS

HANDLERS: Mapping[str, Handler] = {RUN: plan_run_and_open_draft, **STUDY_HANDLERS}
