"""Long work for a Celery worker.

The row is the truth. A message names no job: it only tells a worker to take the next one in turn, so it may be lost
or doubled, and one organisation's long queue does not hold up another's.
"""

import logging
import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any, ClassVar

from celery import current_app
from celery.exceptions import SoftTimeLimitExceeded
from django.apps import apps
from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist
from django.db import Error, connection, models, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, Owned
from dispersion.stages import StageProgress, job_progress
from inventory.findings import BadInput, refusal
from inventory.store._disk import is_disk_full

TASK = "zdg.take_turn"
PROGRESS_EVERY_S = 0.25
MOST_UNFINISHED_JOBS = 100
# From this many releases, a job may take minutes.
LARGE_FROM = 500
FAILURES = {
    "worker_lost": _("The worker process stopped while it was running this job."),
    "database": _("The worker process lost its connection to the database."),
    "time_limit": _("The job ran out of time. A coarser grid needs less time."),
    "memory": _("The worker process ran out of memory. A coarser grid needs less memory."),
    "storage": _("The worker process could not save the result. Its disk may be full."),
    "input": _("The input cannot be used."),
    "unexpected": _("The job failed because of an error in the program."),
}
_KINDS = {SoftTimeLimitExceeded: "time_limit", MemoryError: "memory", OSError: "storage", Error: "database"}

logger = logging.getLogger(__name__)


class Status(models.TextChoices):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (Status.WAITING, Status.RUNNING)


class Job(Owned):
    # The dotted name of a function of the job and a StageProgress, which returns the values to store in the row.
    work: ClassVar[str]
    # A part of another job does not count against its organisation's limit.
    is_part: ClassVar[bool] = False

    asked_by = models.ForeignKey(Organisation, models.CASCADE, null=True, related_name="+")
    is_large = models.BooleanField(default=False)
    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING, db_index=True)
    stage = models.CharField(max_length=20, blank=True)
    progress = models.FloatField(default=0)
    failure = models.CharField(max_length=20, blank=True)
    failure_detail = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True
        ordering = ["pk"]

    def row(self) -> QuerySet[Any]:
        return type(self)._default_manager.filter(pk=self.pk)

    def give_up(self) -> None:
        """Called once the job has failed."""


class Stopped(Exception):
    """The job was cancelled or deleted while it ran."""


def _all_jobs(**which: Any) -> list[QuerySet[Any]]:
    return [model._default_manager.filter(**which) for model in apps.get_models() if issubclass(model, Job)]


def queue(job: Job, parts: int = 0) -> None:
    """Call it in the transaction that creates the job and its parts."""
    unfinished = _all_jobs(status__in=UNFINISHED, asked_by=job.asked_by_id)
    if sum(rows.count() for rows in unfinished if not rows.model.is_part) > MOST_UNFINISHED_JOBS:
        message = _("Your organisation already has %(count)s jobs waiting. Try again when some of them have finished.")
        raise refusal("too_many_jobs", str(message), count=MOST_UNFINISHED_JOBS)
    transaction.on_commit(lambda: call_workers(1 + parts))


def call_workers(count: int) -> None:
    """While the queue is down the jobs wait, and `recover` calls again."""
    try:
        for _turn in range(count):
            current_app.send_task(TASK, [], ignore_result=True, retry=False)
    except Exception as problem:  # Each broker has its own.
        logger.warning("The queue cannot be reached: %s", type(problem).__name__)


def recover() -> None:
    """Fail the jobs of workers that fell silent, and call workers for those that wait."""
    for rows in _all_jobs(status=Status.RUNNING):
        for job in rows.only("status", "heartbeat_at"):
            notice_lost_worker(job)
    call_workers(min(sum(rows.count() for rows in _all_jobs(status=Status.WAITING)), 8))


def fail_running() -> None:
    """For when it is known that no worker is alive."""
    for rows in _all_jobs(status=Status.RUNNING):
        for job in rows.only("status"):
            _fail_as_lost(job)


def cancel(jobs: QuerySet[Any]) -> None:
    _finish(jobs.filter(status__in=UNFINISHED), Status.CANCELLED)


def notice_lost_worker(job: Job) -> None:
    """Fail a running job whose worker has fallen silent."""
    since = timezone.now() - timedelta(seconds=settings.ZDG_SILENT_SECONDS)
    if job.status == Status.RUNNING and job.heartbeat_at and job.heartbeat_at < since:
        _fail_as_lost(job, heartbeat_at__lt=since)
        job.refresh_from_db(fields=["status", "failure"])


def _fail_as_lost(job: Job, **only_if: Any) -> None:
    if _finish(job.row().filter(status=Status.RUNNING, **only_if), Status.FAILED, failure="worker_lost"):
        job.give_up()


def _finish(jobs: QuerySet[Any], status: Status, **values: Any) -> int:
    return jobs.update(status=status, finished_at=timezone.now(), **values)


def take_turn() -> None:
    """Run the next job, if there is one."""
    if claimed := _claim():
        _run(*claimed)
        if any(rows.exists() for rows in _all_jobs(status=Status.WAITING)):
            call_workers(1)  # Its own message may have come while it was held back.


def _claim() -> tuple[QuerySet[Any], int] | None:
    """First the organisation that has the fewest jobs running; among those, the one with the fewest waiting."""
    jobs = [
        (rows.model, job)
        for rows in _all_jobs(status__in=UNFINISHED)
        for job in rows.values_list("pk", "status", "asked_by", "is_large", "created_at", named=True)
    ]
    running = Counter(job.asked_by for _model, job in jobs if job.status == Status.RUNNING)
    large = Counter(job.asked_by for _model, job in jobs if job.status == Status.RUNNING and job.is_large)
    unfinished = Counter(job.asked_by for _model, job in jobs)
    jobs.sort(key=lambda item: (running[item[1].asked_by], unfinished[item[1].asked_by], item[1].created_at))
    for model, job in jobs:
        if job.status == Status.WAITING and not (job.is_large and large[job.asked_by] >= settings.ZDG_LARGE_JOBS):
            row: QuerySet[Any] = model._default_manager.filter(pk=job.pk)
            if row.filter(status=Status.WAITING).update(status=Status.RUNNING, heartbeat_at=timezone.now()):
                return row, job.pk
            large[job.asked_by] += job.is_large  # Another worker has just taken it.
    return None


def _run(row: QuerySet[Any], key: int) -> None:
    running, facts = row.filter(status=Status.RUNNING), {"job": row.model.__name__, "id": key}
    try:
        with _heartbeat(running):
            values = import_string(row.model.work)(running.get(), _reporter(running))
        if _finish(running, Status.DONE, progress=1, **values):
            logger.info("job done", extra={"facts": facts})
    except Stopped:
        cancel(row)
    except BadInput as problem:
        if _finish(running, Status.FAILED, failure="input", failure_detail=problem.findings[0].message):
            row.get().give_up()
    except Exception as problem:
        if isinstance(problem, ObjectDoesNotExist) and not running.exists():
            return  # It was cancelled, or deleted with its project.
        logger.exception("job failed", extra={"facts": facts})
        failure = next((name for kind, name in _KINDS.items() if isinstance(problem, kind)), "unexpected")
        if is_disk_full(problem):
            failure = "storage"
        elif failure == "database":
            connection.close_if_unusable_or_obsolete()
        # Only its kind is shown: its text may hold addresses and passwords. If this fails too, `recover` sees to it.
        if _finish(running, Status.FAILED, failure=failure, failure_detail=type(problem).__name__):
            row.get().give_up()


def _reporter(running: QuerySet[Any]) -> StageProgress:
    told_at = 0.0
    deadline = time.monotonic() + settings.CELERY_TASK_SOFT_TIME_LIMIT

    def report(stage: str, done: float) -> None:
        nonlocal told_at
        if time.monotonic() > deadline:  # Celery's own signal comes once, and a library may have swallowed it.
            raise SoftTimeLimitExceeded
        if done == 0 or time.monotonic() - told_at > PROGRESS_EVERY_S:
            told_at = time.monotonic()
            if not running.update(stage=stage, progress=job_progress(stage, done), heartbeat_at=timezone.now()):
                raise Stopped

    return report


@contextmanager
def _heartbeat(running: QuerySet[Any]) -> Iterator[None]:
    stop = threading.Event()

    def beat() -> None:
        while not stop.wait(settings.ZDG_SILENT_SECONDS / 9):
            with suppress(Error):  # The next beat tries again, on a new connection.
                running.update(heartbeat_at=timezone.now())
            connection.close()

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
