"""The queue that stands in for Redis: a SQLite file, whose library only hides the messages that it has delivered."""

import sqlite3
from contextlib import closing
from pathlib import Path

from django.conf import settings

SCHEME = "sqla+sqlite:///"
WAIT_S = 30


def forget_delivered() -> None:
    """Each poll reads past all of them."""
    address = settings.CELERY_BROKER_URL
    if address.startswith(SCHEME) and (file := Path(address.removeprefix(SCHEME))).exists():
        with closing(sqlite3.connect(file, timeout=WAIT_S)) as queue, queue:
            queue.execute("DELETE FROM kombu_message WHERE NOT visible")
