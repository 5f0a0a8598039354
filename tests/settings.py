"""The real settings, on a data folder of their own and a queue that no worker reads."""

import atexit
import os
import shutil
import tempfile

os.environ["ZDG_DATA_DIR"] = tempfile.mkdtemp(prefix="zdg-tests-")
atexit.register(shutil.rmtree, os.environ["ZDG_DATA_DIR"], ignore_errors=True)
# The tests must never reach a database or a queue that the environment names for real use.
os.environ.pop("REDIS_URL", None)
os.environ["DATABASE_URL"] = os.environ.get("ZDG_TEST_DATABASE_URL", "")

from emissions_app.settings import *  # noqa: E402, F403

CELERY_BROKER_URL = "memory://"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise each new test client lists all the static files.
WHITENOISE_AUTOREFRESH = True
