"""For the browser's server."""

import time

from celery.signals import task_prerun

from emissions_app.settings import *  # noqa: F403
from emissions_app.settings import DATA_DIR

# The real hasher spends half a second on each sign-in, and test_upgrade.py tries it.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]


@task_prerun.connect
def wait_while_jobs_are_held(**_about):
    """See `Server.jobs_held`."""
    while (DATA_DIR / "jobs-held").exists():
        time.sleep(0.05)
