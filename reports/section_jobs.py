"""A job that makes a large PDF offers its sections to the other workers, and typesets those that none has taken."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.db import Error
from django.utils import timezone

from dispersion import jobs
from dispersion.jobs import Job, Status
from reports.models import SectionJob
from reports.shared_work import offering_sections_to


@dataclass(frozen=True)
class _Offer:
    key: int

    def withdraw(self) -> bool:
        return bool(SectionJob.objects.filter(pk=self.key, status=Status.WAITING).update(status=Status.CANCELLED))

    def is_over(self, patience_s: float) -> bool:
        job = SectionJob.objects.filter(pk=self.key).only("status", "heartbeat_at").first()
        if job:
            jobs.notice_lost_worker(job)
        if job and job.status == Status.RUNNING:
            time.sleep(patience_s)
            return False
        return True

    def result(self) -> str | None:
        done = SectionJob.objects.filter(pk=self.key, status=Status.DONE)
        return done.values_list("proof_json", flat=True).first()


@contextmanager
def sharing_sections(job: Job) -> Iterator[None]:
    keys = []

    def offer(section_json: str) -> _Offer:
        keys.append(SectionJob.objects.create(asked_by_id=job.asked_by_id, section_json=section_json).pk)
        jobs.call_workers(1)
        return _Offer(keys[-1])

    try:
        with offering_sections_to(offer):
            yield
    finally:
        with suppress(Error):  # `forget_abandoned` sees to them then.
            SectionJob.objects.filter(pk__in=keys).delete()


def forget_abandoned() -> None:
    """Those of a job whose worker was killed."""
    since = timezone.now() - timedelta(seconds=settings.CELERY_TASK_TIME_LIMIT)
    SectionJob.objects.filter(created_at__lt=since).delete()
