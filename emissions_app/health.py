"""Whether the installation's parts are alive."""

import socket
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from celery import current_app
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.cache import cache
from django.db import Error, connection
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from dispersion.models import Pulse
from inventory.store._disk import has_room

SCHEDULER = "scheduler"
_FULL_DISK = "full-disk"


def worker_name() -> str:
    return f"worker@{socket.gethostname()}"


def beat_pulse(name: str) -> None:
    Pulse.objects.update_or_create(name=name, defaults={"at": timezone.now()})


def keep_pulsing() -> None:
    """In a worker's main process, so that a worker whose every slot is busy still counts as alive."""
    while True:
        with suppress(Error):
            beat_pulse(worker_name())
        connection.close()
        time.sleep(settings.ZDG_SILENT_SECONDS / 4)


def is_alive(name: str) -> bool:
    since = timezone.now() - timedelta(seconds=settings.ZDG_SILENT_SECONDS)
    return Pulse.objects.filter(name__startswith=name, at__gt=since).exists()


def _queue_answers() -> bool:
    with current_app.connection_for_write() as queue:
        return bool(queue.ensure_connection(max_retries=0))


def _note_full_disk() -> None:
    """Only a failed write shows that the disk of a database on another machine is full."""
    cache.set(_FULL_DISK, True, settings.ZDG_SILENT_SECONDS)


def _storage_has_room() -> bool:
    folders = {Path(settings.MEDIA_ROOT)}
    if connection.vendor == "sqlite" and (database := Path(connection.settings_dict["NAME"])).is_file():
        folders.add(database.parent)
    return all(map(has_room, folders)) and not cache.get(_FULL_DISK)


def _holds(test: Callable[[], bool]) -> bool:
    try:
        return test()
    except Exception:  # Each service has its own.
        return False


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """With ?web, only what the web server itself needs."""
    tests: dict[str, Callable[[], bool]] = {
        "database": lambda: Pulse.objects.count() >= 0,
        "storage": _storage_has_room,
    }
    if "web" not in request.GET:
        tests |= {"queue": _queue_answers, "worker": lambda: is_alive("worker@")}
    found = {name: _holds(test) for name, test in tests.items()}
    # Its pulse passes through the queue, and is late whenever the workers are busy. So it is told, and does not count.
    return JsonResponse(
        found | {SCHEDULER: found["database"] and is_alive(SCHEDULER)}, status=200 if all(found.values()) else 503
    )
