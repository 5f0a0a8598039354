"""What a page says about work that consists of one or more jobs."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from django.utils import timezone

from dispersion.jobs import FAILURES, UNFINISHED, Job, Status, notice_lost_worker
from dispersion.stages import STAGE_NAMES

LONG_WAIT = timedelta(seconds=20)


@dataclass(frozen=True)
class JobState:
    status: str
    percent: int
    stage: str
    failure: str
    has_waited_long: bool

    @property
    def is_unfinished(self) -> bool:
        return self.status in UNFINISHED


def state_of(jobs: Sequence[Job]) -> JobState:
    for job in jobs:
        notice_lost_worker(job)
    statuses = {job.status for job in jobs}
    ended = (status for status in (Status.FAILED, Status.CANCELLED) if status in statuses)
    status = next(ended, jobs[0].status if len(statuses) == 1 else Status.RUNNING)
    failed = next((job for job in jobs if job.failure), None)
    detail = f" ({failed.failure_detail})" if failed and failed.failure_detail else ""
    return JobState(
        status=status,
        percent=int(100 * sum(job.progress for job in jobs) / len(jobs)),
        stage=next((str(STAGE_NAMES[job.stage]) for job in jobs if job.status == Status.RUNNING and job.stage), ""),
        failure=f"{FAILURES[failed.failure]}{detail}" if failed else "",
        has_waited_long=status == Status.WAITING and timezone.now() - jobs[0].created_at > LONG_WAIT,
    )
