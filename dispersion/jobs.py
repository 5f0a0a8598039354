"""Long work for a Celery worker. The row is the truth: a message only names a row, and may be lost or doubled."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any, ClassVar, TypeVar

from celery import current_app
from celery.exceptions import SoftTimeLimitExceeded
from django.apps import apps
from django.db import DatabaseError, connection, models, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Owned
from dispersion.stages import StageProgress, job_progress

HEARTBEAT_S = 5
SILENT_FOR = timedelta(seconds=45)
PROGRESS_EVERY_S = 0.25

FAILURES = {
    "no_queue": _("The job could not be handed to a worker, because the queue cannot be reached."),
    "worker_lost": _("The worker stopped while it was running this job."),
    "time_limit": _("The job ran out of time. A coarser grid takes less."),
    "memory": _("The worker ran out of memory. A coarser grid takes less."),
    "storage": _("The worker could not write its result. Its disk may be full."),
    "unexpected": _("The worker met a fault in the program."),
}

logger = logging.getLogger(__name__)
AnyJob = TypeVar("AnyJob", bound="Job")


class Status(models.TextChoices):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (Status.WAITING, Status.RUNNING)


class Job(Owned):
    task_name: ClassVar[str]

    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING, db_index=True)
    stage = models.CharField(max_length=20, blank=True)
    progress = models.FloatField(default=0)
    failure = models.CharField(max_length=20, blank=True)
    failure_detail = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True
        ordering = ["pk"]

    def row(self) -> QuerySet[Any]:
        return type(self)._default_manager.filter(pk=self.pk)


class Stopped(Exception):
    """The job was cancelled or deleted while it ran."""


def queue(job: Job) -> None:
    transaction.on_commit(lambda: _send(job))


def _send(job: Job) -> None:
    try:
        current_app.send_task(job.task_name, [job.pk], ignore_result=True)
    except Exception as problem:  # Each broker has its own.
        logger.exception("Could not queue %s", job)
        _finish(
            job.row().filter(status=Status.WAITING), Status.FAILED, failure="no_queue", failure_detail=_named(problem)
        )


def resend_waiting_jobs() -> None:
    for model in apps.get_models():
        if issubclass(model, Job):
            for job in model._default_manager.filter(status=Status.WAITING).only("pk"):
                _send(job)
    connection.close()


def cancel(jobs: QuerySet[Any]) -> None:
    _finish(jobs.filter(status__in=UNFINISHED), Status.CANCELLED)


def notice_lost_worker(job: Job) -> None:
    """Fail a running job whose worker has fallen silent."""
    since = timezone.now() - SILENT_FOR
    if job.status == Status.RUNNING and job.heartbeat_at and job.heartbeat_at < since:
        _finish(job.row().filter(status=Status.RUNNING, heartbeat_at__lt=since), Status.FAILED, failure="worker_lost")
        job.refresh_from_db(fields=["status", "failure"])


def _finish(jobs: QuerySet[Any], status: Status, **values: Any) -> int:
    return jobs.update(status=status, finished_at=timezone.now(), **values)


def _named(problem: BaseException) -> str:
    """Only its kind: its text may hold addresses and passwords, and is in the log."""
    return type(problem).__name__


def run(model: type[AnyJob], job_id: int, work: Callable[[AnyJob, StageProgress], dict[str, Any]]) -> bool:
    """Claim the job, do its work and store the values that it returns. Says whether they were stored."""
    rows: QuerySet[Any] = model._default_manager.filter(pk=job_id)
    if not rows.filter(status=Status.WAITING).update(status=Status.RUNNING, heartbeat_at=timezone.now()):
        return False
    running = rows.filter(status=Status.RUNNING)
    try:
        with _heartbeat(running):
            values = work(running.get(), _reporter(running))
        return bool(_finish(running, Status.DONE, progress=1, **values))
    except (Stopped, model.DoesNotExist):
        return False
    except Exception as problem:
        logger.exception("%s %s failed", model.__name__, job_id)
        kinds = {SoftTimeLimitExceeded: "time_limit", MemoryError: "memory", OSError: "storage"}
        failure = next((name for kind, name in kinds.items() if isinstance(problem, kind)), "unexpected")
        _finish(running, Status.FAILED, failure=failure, failure_detail=_named(problem))
        return False


def _reporter(running: QuerySet[Any]) -> StageProgress:
    told_at = 0.0

    def report(stage: str, done: float) -> None:
        nonlocal told_at
        if done == 0 or time.monotonic() - told_at > PROGRESS_EVERY_S:
            told_at = time.monotonic()
            if not running.update(stage=stage, progress=job_progress(stage, done), heartbeat_at=timezone.now()):
                raise Stopped

    return report


@contextmanager
def _heartbeat(running: QuerySet[Any]) -> Iterator[None]:
    stop = threading.Event()

    def beat() -> None:
        while not stop.wait(HEARTBEAT_S):
            with suppress(DatabaseError):  # The next beat tries again, on a new connection.
                running.update(heartbeat_at=timezone.now())
            connection.close()

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
