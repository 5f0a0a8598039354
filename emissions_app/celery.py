"""The Celery application: `celery -A emissions_app worker`."""

import os
import threading
from pathlib import Path

from celery import Celery, signals
from django.db import connection

from emissions_app.cli import collect_seldom

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "emissions_app.settings")

app = Celery("zdg")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
app.autodiscover_tasks()


@signals.worker_init.connect
def _look_for_work_often(**_details: object) -> None:
    """The SQLite broker looks once a second, and hands an option to change that on to SQLAlchemy, which refuses it."""
    from kombu.transport import sqlalchemy  # It takes 0.4 s to import, which every other process is spared.

    sqlalchemy.Transport.polling_interval = 0.1


@signals.worker_ready.connect
def _take_up_waiting_jobs(**_details: object) -> None:
    from dispersion.jobs import recover
    from emissions_app.health import keep_pulsing

    threading.Thread(target=keep_pulsing, daemon=True).start()
    recover()
    connection.close()
    if ready_file := os.environ.get("ZDG_WORKER_READY_FILE"):
        Path(ready_file).touch()


@signals.worker_process_init.connect
def _collect_seldom(**_details: object) -> None:
    collect_seldom()


@signals.setup_logging.connect
def _keep_djangos_logging(**_details: object) -> None:
    """Having a receiver is what stops Celery from setting up its own."""
